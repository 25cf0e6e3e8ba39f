import * as Effect from "effect/Effect"
import type { AnyFiber } from "./engine/Job.js"

/** Logs one panic, on the fiber that it gives. It must not hold on to the future. */
type Log = () => AnyFiber

/** Panics in futures that nobody has read. Each is logged when its future is collected, or else by `logRest`. */
export class Unread {
  private readonly logs = new Set<Log>()
  private readonly byFuture = new WeakMap<object, Log>()
  private readonly collected = new FinalizationRegistry<Log>((log) => {
    if (this.logs.delete(log)) log()
  })

  readonly logRest: Effect.Effect<void> = Effect.suspend(() => {
    const rest = [...this.logs]
    this.logs.clear()
    return Effect.forEach(rest, (log) => log().await, { discard: true })
  })

  add(future: object, log: Log): void {
    this.logs.add(log)
    this.byFuture.set(future, log)
    this.collected.register(future, log, future)
  }

  remove(future: object): void {
    const log = this.byFuture.get(future)
    if (log !== undefined) this.logs.delete(log)
    this.collected.unregister(future)
  }
}
