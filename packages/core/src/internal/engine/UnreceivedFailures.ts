import type * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import type * as Result from "../../Result.js"
import type { Origin } from "../fibers/Job.js"
import type { Task } from "./Task.js"

/** Logs now, and gives the wait for the loggers. */
type Report = (what: string, cause: Cause.Cause<unknown>, origin: Origin) => Effect.Effect<unknown>

/** It must not hold on to the Result. */
type Log = () => Effect.Effect<unknown>

const logOf =
  (report: Report, cause: Cause.Cause<unknown>, origin: Origin, verb: string): Log =>
  () =>
    report(`a call ${verb}, and nobody read its future`, cause, origin)

/**
 * Logs the failures and panics that no caller receives, each once, however many calls share it. One in a future may yet
 * be read, so it is logged when the future is collected, or else by `logRest`.
 */
export class UnreceivedFailures {
  private readonly logged = new WeakSet<object>()
  private readonly unread = new Set<Log>()
  private readonly byResult = new WeakMap<object, Log>()
  private readonly collected = new FinalizationRegistry<Log>((log) => {
    if (this.unread.delete(log)) void log()
  })

  constructor(
    private readonly report: Report,
    /** Whether a typed failure in a future that nobody reads is left alone. */
    private readonly quietFutures: boolean
  ) {}

  readonly logRest: Effect.Effect<void> = Effect.suspend(() => {
    const rest = [...this.unread]
    this.unread.clear()
    return Effect.forEach(rest, (log) => log(), { discard: true })
  })

  ended<I, A, E>({ origin, tickets }: Task<I, A, E>, result: Result.Result<A, E>): void {
    if (result._tag !== "Failure" && result._tag !== "Panic") return
    if (tickets.every(({ holder }) => holder === "gone")) return this.missed(result, origin)
    if (tickets.some(({ holder }) => holder === "waiting") || (this.quietFutures && result._tag === "Failure")) return
    const log = logOf(this.report, result.cause, origin, result._tag === "Panic" ? "panicked" : "failed")
    this.unread.add(log)
    this.byResult.set(result, log)
    this.collected.register(result, log, result)
  }

  /** The Result has nobody to go to. */
  missed(result: Result.Result<unknown, unknown>, origin: Origin): void {
    if ((result._tag !== "Failure" && result._tag !== "Panic") || this.logged.has(result)) return
    this.logged.add(result)
    void this.report("a call failed, and nobody waits for its Result", result.cause, origin)
  }

  /** Somebody was given the Result by a future. */
  read(result: object): void {
    const log = this.byResult.get(result)
    if (log !== undefined && this.unread.delete(log)) this.collected.unregister(result)
  }
}
