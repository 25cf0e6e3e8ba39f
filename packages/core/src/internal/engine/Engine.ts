import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as FiberRef from "effect/FiberRef"
import { ClosedError } from "../../Errors.js"
import * as Result from "../../Result.js"
import { List } from "../List.js"
import * as metrics from "../metrics.js"
import { Condition, Signal } from "../Signal.js"
import { Backlog } from "./Backlog.js"
import type { Config } from "./Config.js"
import { Dispatch } from "./Dispatch.js"
import { Entrance, type Host } from "./Entrance.js"
import { type AnyFiber, currentJob, Job, type Origin, type Owner } from "./Job.js"
import type { Outcome } from "./Lane.js"
import { BURST, type Home, Lanes, type Work } from "./Lanes.js"
import { Meter } from "./Meter.js"
import { RateWindow } from "./RateWindow.js"
import type { Task } from "./Task.js"

/** The lifecycle, which only moves down this list. */
type State<EB> =
  | { readonly _tag: "Open" }
  /** Takes inner calls only. */
  | { readonly _tag: "Draining" }
  /** Takes no calls; every task was cancelled, and is still integrated. */
  | { readonly _tag: "Stopping" }
  /** Every task is integrated, and `result` is due or running. */
  | { readonly _tag: "Finishing"; taken: boolean }
  /** `integrate` failed or the scope closed: everything was interrupted, and nothing more is integrated. */
  | { readonly _tag: "Aborting"; readonly cause: Cause.Cause<EB> }
  /** No user code runs. The outcome is given out once the lanes have ended. */
  | { readonly _tag: "Closed" }

/**
 * Takes tasks from the entrance through dispatch and the lanes to their integration, and keeps the lifecycle.
 *
 * Every method is one synchronous step, so none can be interrupted half way, and whatever changes state ends in
 * `advance`. What waits is in calls.ts, futures.ts and lifecycle.ts.
 */
export class Engine<I, A, E, B = void, EB = never> implements Owner, Host<Task<I, A, E>>, Work<Task<I, A, E>> {
  readonly parent: Job | undefined
  readonly lanes: Lanes<Task<I, A, E>>
  readonly dispatch: Dispatch<I, A, E>
  readonly entrance: Entrance<Task<I, A, E>> = new Entrance(this)
  readonly counts: Record<metrics.Kind, number> = { Success: 0, Failure: 0, Panic: 0, Interrupted: 0 }
  /** Notified whenever no task is outstanding. */
  readonly quiet = new Condition()
  readonly outcome = new Signal<Exit.Exit<B, EB>>()
  /** Whether anyone was given the outcome. */
  delivered = false
  state: State<EB> = { _tag: "Open" }
  /** Tasks that were accepted and are not yet integrated. */
  outstanding = 0
  acceptedCount = 0
  /** The origin of the latest call. */
  origin: Origin
  /** Tasks that have ended, in that order, and wait for `integrate`. */
  private readonly ended = new List<Task<I, A, E>>()
  /** Whether `integrate` or `result` is running. */
  private integrating = false
  private advancing = false
  private readonly meter: Meter | undefined

  constructor(
    readonly config: Config<I, A, E, B, EB>,
    home: Home
  ) {
    const { concurrency, key, name, permit, rate } = config
    this.parent = home.fiber.getFiberRef(currentJob)
    this.lanes = new Lanes(this, home, permit)
    this.origin = this.lanes.origin
    const window = rate && new RateWindow(rate, this.lanes, () => this.advance())
    this.dispatch = new Dispatch(concurrency, new Backlog(key !== undefined, name !== undefined), window)
    const labels = home.fiber.getFiberRef(FiberRef.currentMetricLabels)
    this.meter = name === undefined ? undefined : new Meter(metrics.named(name, labels), this.lanes.clock)
  }

  refusal(inner: boolean): ClosedError | undefined {
    const { _tag } = this.state
    if (_tag === "Open" || (inner && _tag === "Draining")) return undefined
    return new ClosedError({ subject: this.config.subject })
  }

  hasRoom(task: Task<I, A, E> | undefined): boolean {
    if (this.config.takeTurns) return this.outstanding === 0
    const { dispatch } = this
    return dispatch.backlog.size < this.config.capacity || dispatch.wouldStart(task)
  }

  // With no limit on concurrency, this is all that holds an endless source back.
  isCrowded(): boolean {
    return this.dispatch.admitted.size >= BURST
  }

  accept(task: Task<I, A, E>): void {
    this.outstanding++
    task.index = this.acceptedCount++
    this.meter?.accepted(task)
    this.dispatch.add(task)
  }

  accepted(): Effect.Effect<void> {
    return this.config.takeTurns ? Effect.asVoid(this.quiet.next().await()) : Effect.void
  }

  /** Does everything that has become possible. */
  advance(): void {
    // A user's iterator runs below, and may call back in. The loop that runs it looks at the state afresh.
    if (this.advancing) return
    this.advancing = true
    this.dispatch.fill()
    if (this.outstanding === 0 && this.config.takeTurns) this.quiet.notify()
    if (!this.entrance.isEmpty) this.entrance.admit()
    this.advancing = false
    if (this.outstanding === 0) this.drained()
    this.lanes.summon()
  }

  /** Ends a task that has not started, or interrupts one that runs. Call `advance` afterwards. */
  cancel(task: Task<I, A, E>): void {
    if (task.stage === "Running") task.job!.interrupt()
    else if (task.stage === "Queued" || task.stage === "Admitted") {
      this.dispatch.withdraw(task)
      this.settle(task, cancelled)
    }
  }

  /** Cancels every task, and gives those that are still cleaning up. Call `advance` afterwards. */
  cancelAll(): Array<Task<I, A, E>> {
    const running = [...this.lanes.jobs()].filter((job) => job.kind === "run").map((job) => job.task!)
    const { admitted, backlog } = this.dispatch
    for (const task of [...running, ...admitted.toArray(), ...backlog.toArray()]) this.cancel(task)
    return running
  }

  /** Closes to outside calls. `result` runs once everything is integrated. */
  drain(): void {
    if (this.state._tag !== "Open") return
    this.moveTo({ _tag: "Draining" })
    this.advance()
  }

  /** Closes to all calls and cancels every task. `result` runs once they are integrated. */
  stop(): void {
    if (this.state._tag !== "Open" && this.state._tag !== "Draining") return
    this.moveTo({ _tag: "Stopping" })
    this.cancelAll()
    this.advance()
  }

  /** Interrupts everything and integrates nothing more. Answers whether `cause` becomes the outcome. */
  abort(cause: Cause.Cause<EB>): boolean {
    if (this.state._tag === "Aborting" || this.state._tag === "Closed") return false
    this.moveTo({ _tag: "Aborting", cause })
    this.cancelAll()
    for (const job of this.lanes.jobs()) job.interrupt()
    while (this.ended.size > 0) this.discard(this.ended.shift()!)
    this.advance()
    return true
  }

  /** Logs a cause that nobody can receive, with the maker's loggers. */
  report(what: string, cause: Cause.Cause<unknown>, origin: Origin = this.lanes.origin): AnyFiber {
    const log = Effect.logError(`${this.label}: ${what}`, cause)
    return this.lanes.fork(Effect.locally(log, FiberRef.currentLogAnnotations, origin.annotations))
  }

  /** How logs name this engine. */
  get label(): string {
    const { name, subject } = this.config
    return name === undefined ? subject : `${subject} "${name}"`
  }

  available(): number {
    const { state } = this
    if (state._tag === "Finishing") return state.taken ? 0 : 1
    return this.dispatch.admitted.size + (this.ended.size > 0 && !this.integrating ? 1 : 0)
  }

  expectsMore(): boolean {
    return this.state._tag === "Open" || this.config.integrate !== undefined
  }

  take(): Job<Task<I, A, E>> | undefined {
    if (this.ended.size > 0 && !this.integrating) {
      const task = this.ended.shift()!
      this.integrating = true
      return (task.job = new Job(this, "integrate", task.origin, task))
    }
    if (this.state._tag === "Finishing") {
      this.state.taken = this.integrating = true
      return new Job<Task<I, A, E>>(this, "result", this.lanes.origin, undefined)
    }
    const task = this.dispatch.start()
    if (task === undefined) return undefined
    this.meter?.started(task)
    return (task.job = new Job(this, "run", task.origin, task))
  }

  begin({ kind, task }: Job<Task<I, A, E>>): Effect.Effect<unknown, unknown> {
    if (task === undefined) return this.config.result!
    if (kind === "integrate") return this.config.integrate!(task.result!, task.input)
    // A start can make room for a source that was held back, and tells the rate window when to look again.
    const { admitted, rate } = this.dispatch
    if (admitted.size === BURST - 1 || rate !== undefined) this.advance()
    return this.config.run(task.input, task.index)
  }

  end(job: Job<Task<I, A, E>>, outcome: Outcome): void {
    const { task } = job
    if (task !== undefined) job.task = task.job = undefined
    if (job.kind === "run") this.settle(task!, outcome as Result.Result<A, E>)
    else {
      this.integrating = false
      if (task !== undefined) this.retire(task)
      if (this.state._tag === "Aborting") {
        if (outcome._tag === "Panic") this.report("a panic while closing", outcome.cause, job.origin)
      } else if (task === undefined) this.close(Result.toExit(outcome as Result.Result<B, EB>))
      else if (outcome._tag !== "Success" && !this.isLateCall(outcome.cause))
        this.abort(outcome.cause as Cause.Cause<EB>)
    }
    this.advance()
  }

  // An `integrate` that submits more work must not turn a `stop` into a failure.
  private isLateCall(cause: Cause.Cause<unknown>): boolean {
    const errors = [...Cause.failures(cause), ...Cause.defects(cause)]
    return this.state._tag === "Stopping" && errors.length > 0 && errors.every((error) => error instanceof ClosedError)
  }

  private settle(task: Task<I, A, E>, result: Result.Result<A, E>): void {
    this.meter?.ended(task, task.stage === "Running", result._tag)
    this.counts[result._tag]++
    task.stage = "Ended"
    task.result = result
    if (task.ticket !== undefined) {
      task.ticket.task = undefined
      task.ticket.done(result)
    }
    task.onEnded?.forEach((callback) => callback())
    this.dispatch.slots.forget(task)
    this.config.onResult?.(result, task)
    if (this.config.integrate === undefined) this.retire(task)
    else if (this.state._tag === "Aborting") this.discard(task)
    else this.ended.push(task)
  }

  private discard(task: Task<I, A, E>): void {
    const result = task.result!
    if (result._tag === "Panic") this.report("a task panicked and was not integrated", result.cause, task.origin)
    this.retire(task)
  }

  private retire(task: Task<I, A, E>): void {
    this.outstanding--
    this.dispatch.release(task)
  }

  private drained(): void {
    const { state } = this
    this.quiet.notify()
    if (state._tag === "Aborting") {
      if (!this.integrating) this.close(Exit.failCause(state.cause))
    } else if (state._tag === "Draining" || state._tag === "Stopping") {
      if (this.config.result === undefined) this.close(Exit.void as Exit.Exit<B>)
      else this.state = { _tag: "Finishing", taken: false }
    }
  }

  private moveTo(state: State<EB>): void {
    this.state = state
    this.entrance.close()
  }

  private close(exit: Exit.Exit<B, EB>): void {
    this.state = { _tag: "Closed" }
    this.lanes.close(() => {
      this.outcome.done(exit)
      this.config.onOutcome?.()
    })
  }
}

const cancelled = Result.Interrupted()
