import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Scope from "effect/Scope"
import { home } from "#fibers/Fibers"
import { afterInterrupts, type AnyFiber, withFiber } from "#fibers/current"
import { yieldNow } from "#effect/names"
import type { CallResult } from "../../CallResult.js"
import type { ClosedError, FullError } from "../../Errors.js"
import * as Result from "../../Result.js"
import type { Condition } from "../fibers/Condition.js"
import type { Rate } from "../scheduling/RateLimit.js"
import * as blockers from "./blockers.js"
import * as calls from "./calls.js"
import type { Attempt, Config } from "./Config.js"
import * as futures from "./futures.js"
import { enclosingJob } from "./Job.js"
import * as lifecycle from "./lifecycle.js"
import { Machine } from "./Machine.js"
import { type Stats, statsOf } from "./stats.js"
import { type Task, Ticket } from "./Task.js"

/**
 * Builds a Config on the fiber that makes the engine. `self` gives that engine to the Config's callbacks, later. What
 * this throws, such as a bad option, is a defect.
 */
export type Configure<I, A, E, B, EB> = (fiber: AnyFiber, self: () => Engine<I, A, E, B, EB>) => Config<I, A, E, B, EB>

/** All that a module can do with its engine. Methods that give no Effect are one step, and do not wait. */
export class Engine<I, A, E, B = void, EB = never> {
  private resumeStarts: (() => void) | undefined = undefined

  private constructor(private readonly machine: Machine<I, A, E>) {}

  /** An engine that has to be closed. Its tasks have the services of this fiber. */
  static open<I, A, E, B, EB>(configure: Configure<I, A, E, B, EB>): Effect.Effect<Engine<I, A, E, B, EB>> {
    return Effect.map(home, (home) => {
      const config = configure(home.fiber, () => engine)
      const engine: Engine<I, A, E, B, EB> = new Engine(new Machine(config, home))
      return engine
    })
  }

  /**
   * An engine that ends with the scope. What its tasks acquire goes into a Scope of its own, which is closed after they
   * have ended. If the scope succeeds and drops accepted inputs, that is logged.
   */
  static make<I, A, E, B = void, EB = never>(
    configure: Configure<I, A, E, B, EB>
  ): Effect.Effect<Engine<I, A, E, B, EB>, never, Scope.Scope> {
    // Not `acquireRelease`, which closes with the maker's FiberRefs and so hides that a task is closing its own scope.
    return Effect.gen(function* () {
      const [scope, acquired] = [yield* Effect.scope, yield* Scope.make()]
      const engine = yield* Effect.provideService(Engine.open(configure), Scope.Scope, acquired)
      yield* Scope.addFinalizerExit(scope, (exit) =>
        lifecycle.close(engine.machine, Exit.isSuccess(exit), Scope.close(acquired, exit))
      )
      return engine
    }).pipe(Effect.uninterruptible)
  }

  /** An engine that ends with `body`, which waits for its outcome. */
  static use<I, A, E, B, EB, X, EX, RX>(
    configure: Configure<I, A, E, B, EB>,
    body: (engine: Engine<I, A, E, B, EB>) => Effect.Effect<X, EX, RX>
  ): Effect.Effect<X, EX, RX> {
    const awaited = Effect.map(Engine.open(configure), (engine) => {
      engine.machine.ending.waiters++
      return engine
    })
    return Effect.acquireUseRelease(awaited, body, (engine) => engine.close())
  }

  // Calls. An `inner` one counts as made from the engine's own job, wherever it is run.

  call(input: I, options?: calls.CallOptions, inner = false): Effect.Effect<void, ClosedError> {
    return calls.call(this.machine, input, options, inner)
  }

  tryCall(input: I, options?: calls.CallOptions): Effect.Effect<boolean, ClosedError> {
    return calls.tryCall(this.machine, input, options)
  }

  callAsync(input: I, options?: calls.CallOptions): Effect.Effect<CallResult<A, E>, ClosedError> {
    return futures.callAsync(this.machine, input, options)
  }

  callAll(cursor: calls.Cursor<I>, many: calls.Many = {}): Effect.Effect<void, ClosedError> {
    return calls.callAll(this.machine, cursor, many)
  }

  /** Gives the function that submits an input and gives its Result. If the caller is interrupted, the task runs on. */
  resulter(): (input: I) => Effect.Effect<Result.Result<A, E>, ClosedError> {
    return this.requester("call", true, "leave", (result) => Effect.succeed(result))
  }

  /** Gives the function that submits an input and ends as its task does. */
  submitter(
    onInterrupt: "cancel" | "withdraw"
  ): (input: I, options?: calls.CallOptions) => Effect.Effect<A, E | ClosedError> {
    return this.requester("submit", true, onInterrupt, (result) => this.unwrap(result))
  }

  /** `submitter`, without waiting for room. */
  trySubmitter(): (input: I, options?: calls.CallOptions) => Effect.Effect<A, E | ClosedError | FullError> {
    return this.requester("trySubmit", false, "cancel", (result) => this.unwrap(result))
  }

  /** Calls back, now or later, once this fiber's calls are refused. Gives the function that takes the callback back. */
  whenRefused(fiber: AnyFiber, inner: boolean, callback: (error: ClosedError) => void): () => void {
    const { ending } = this.machine
    const isInner = inner || enclosingJob(fiber, this.machine) !== undefined
    const check = () => {
      const refusal = ending.refusal(isInner)
      if (refusal !== undefined) callback(refusal)
    }
    ending.onRefusing.add(check)
    check()
    return () => ending.onRefusing.delete(check)
  }

  // Steering.

  /** Tasks that have a slot have started when this returns. */
  pause(): Effect.Effect<void> {
    return this.steer(() => (this.resumeStarts ??= this.machine.scheduler.pause()))
  }

  resume(): void {
    this.resumeStarts?.()
    this.resumeStarts = undefined
    this.machine.advance()
  }

  /** Waits even when the limit grows: tasks may have their slots from a still higher one before the last change. */
  resize(concurrency: number): Effect.Effect<void> {
    const { config, scheduler } = this.machine
    return this.steer(() => config.slots === "take turns" || (scheduler.slots.limit = concurrency))
  }

  setRates(rates: ReadonlyArray<Rate>): Effect.Effect<void> {
    return this.steer(() => this.machine.scheduler.setRates(rates, this.machine.alarm.now()))
  }

  /** Lets nothing start for a time: in the key of a running task, or with none at all. */
  hold(millis: number, attempt: Attempt | undefined): void {
    const { alarm, scheduler } = this.machine
    const now = alarm.now()
    scheduler.usesTime = true
    scheduler.holdUntil(now + millis, attempt as Task<I, A, E> | undefined, now)
    this.machine.advance()
  }

  /** Cancels what is queued. Interrupting it does not take that back. */
  clear(): Effect.Effect<void> {
    return Effect.suspend(() => this.advanced(this.machine.cancelQueued()))
  }

  /** Cancels every task, and stays open. Gives a wait for the Result of each that is still cleaning up. */
  cancelAll(): Array<Effect.Effect<Result.Result<A, E>>> {
    const tickets = this.machine.tasks.running().map((task) => (task.ticket ??= new Ticket()))
    void this.advanced(this.machine.cancelAll())
    return tickets.map((ticket) => ticket.await())
  }

  // Looking and waiting. Interrupting a wait disturbs nothing else.

  /** How logs name it. */
  label(): string {
    return this.machine.ending.label
  }

  /** How many tasks were accepted and are not yet integrated. */
  outstanding(): number {
    return this.machine.tasks.outstanding
  }

  hasOutcome(): boolean {
    return this.machine.ending.outcome.value !== undefined
  }

  stats(): Stats {
    // With no timer running, this is a chance to forget keys whose window has passed.
    if (this.machine.scheduler.usesTime) this.machine.advance()
    return statsOf(this.machine, this.resumeStarts !== undefined)
  }

  /** The tasks that have a slot or have lent it, from the oldest on. */
  running(): Array<{ readonly input: I; readonly since: number }> {
    const { fibers, scheduler, tasks } = this.machine
    const now = fibers.pacer.time.millis()
    return [...tasks.running(), ...scheduler.admitted.toArray()]
      .map(({ input, job }) => ({ input, since: job?.since ?? now }))
      .sort((a, b) => a.since - b.since)
  }

  /** Waits until no task is outstanding. */
  idle(): Effect.Effect<void> {
    const { machine } = this
    const isIdle = () => machine.tasks.outstanding === 0
    return lifecycle.until(machine, "idle", machine.quiet, isIdle, () => blockers.ofAll(machine))
  }

  /** Waits until no task has a slot. */
  awaitRunning(): Effect.Effect<void> {
    const { machine } = this
    const jobs = () => blockers.ofRunning(machine)
    return lifecycle.until(machine, "awaitRunning", machine.rest, () => machine.isAtRest(), jobs)
  }

  /** Runs `effect`, which waits for all the tasks, unless the caller is what holds them up. */
  awaiting<X, EX>(member: string, effect: Effect.Effect<X, EX>): Effect.Effect<X, EX> {
    return withFiber((fiber) => lifecycle.awaitJobs(this.machine, fiber, member, effect))
  }

  /** Lets whatever else is ready run first, or until the condition is notified. It must always be the same one. */
  linger(condition: Condition): Effect.Effect<unknown> {
    return this.machine.fibers.pacer.nextTurnOr(condition) ?? yieldNow
  }

  /** Waits for the outcome, without asking for it. */
  outcome(): Effect.Effect<B, EB> {
    return lifecycle.outcome(this.machine, false) as Effect.Effect<B, EB>
  }

  // Ending.

  /** Closes to outside calls, and gives the outcome. */
  wait(): Effect.Effect<B, EB> {
    return this.awaiting("wait", lifecycle.outcome(this.machine, true) as Effect.Effect<B, EB>)
  }

  /** Closes to outside calls. */
  drain(): void {
    this.advanced(this.machine.drain())
  }

  /** Closes, and cancels every task. What this gives need not be run: it returns once no task is queued. */
  stop(): Effect.Effect<void> {
    return Effect.andThen(this.advanced(this.machine.stop()), afterInterrupts)
  }

  /** Ends with the cause at once, and logs it unless somebody waits for the outcome. */
  fail(cause: Cause.Cause<EB>): void {
    this.advanced(this.machine.fail(cause))
  }

  /**
   * Ends with the cause of a source, once the tasks that have a slot have started, since their inputs were taken. Answers
   * false, and does nothing, if the engine is ending already.
   */
  failAfterStarts(cause: Cause.Cause<EB>): Effect.Effect<boolean> {
    return Effect.suspend(() => {
      const { machine } = this
      if (machine.ending.state._tag !== "Open") return Effect.succeed(false)
      machine.ending.failures.add(cause)
      return Effect.map(this.started(), () => {
        machine.abort(Cause.empty)
        return this.advanced(true)
      })
    })
  }

  /** As the end of its scope does, but what the tasks acquired stays. With `warn`, inputs that are dropped are logged. */
  close(warn = false): Effect.Effect<void> {
    return lifecycle.close(this.machine, warn)
  }

  /** Runs an effect, uninterruptibly, that the outcome waits for. The engine must still have a task. */
  fork(effect: Effect.Effect<unknown>): void {
    this.machine.fibers.fork(effect)
  }

  /** Logs a cause that nobody can receive, with the maker's loggers. What this gives need not be run: it awaits them. */
  report(what: string, cause: Cause.Cause<unknown>): Effect.Effect<unknown> {
    return this.machine.report(what, cause)
  }

  private requester<X, EX>(
    member: string,
    waitsForRoom: boolean,
    onInterrupt: futures.Form<A, E, X, EX>["onInterrupt"],
    give: futures.Form<A, E, X, EX>["give"]
  ): (input: I, options?: calls.CallOptions) => Effect.Effect<X, EX | ClosedError> {
    const form = { member, waitsForRoom, onInterrupt, give }
    // Only `trySubmitter` can meet a FullError, and its own type names it.
    return (input, options) => futures.request(this.machine, input, options, form) as Effect.Effect<X, EX | ClosedError>
  }

  private unwrap(result: Result.Result<A, E>): Effect.Effect<A, E | ClosedError> {
    return result._tag === "Interrupted"
      ? Effect.fail(this.machine.ending.closedError("cancelled"))
      : Result.toExit(result)
  }

  private steer(change: () => unknown): Effect.Effect<void> {
    return Effect.suspend(() => {
      change()
      this.machine.advance()
      return this.started()
    })
  }

  private started(): Effect.Effect<void> {
    return Effect.asVoid(this.machine.tasks.startWaits.signal()?.await() ?? Effect.void)
  }

  private advanced<X>(value: X): X {
    this.machine.advance()
    return value
  }
}
