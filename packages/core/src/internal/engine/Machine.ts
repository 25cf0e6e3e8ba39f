import type * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Inspectable from "effect/Inspectable"
import { Fibers, type Home } from "#fibers/Fibers"
import type { ClosedError } from "../../Errors.js"
import * as Result from "../../Result.js"
import { checkEffect } from "../checks/options.js"
import { Condition } from "../fibers/Condition.js"
import { BURST, type Origin, type Work } from "../fibers/Job.js"
import { NOT_YET, NOW } from "../scheduling/Limit.js"
import type { Scheduler } from "../scheduling/Scheduler.js"
import { Alarm } from "./Alarm.js"
import { Again, type Config } from "./Config.js"
import { Ending } from "./Ending.js"
import { currentJob, Job, type Owner } from "./Job.js"
import { Meter } from "./Meter.js"
import { Sweep } from "./Sweep.js"
import type { Task } from "./Task.js"
import { Tasks } from "./Tasks.js"
import { SLICE, WaitingCallers } from "./WaitingCallers.js"

/**
 * Joins the callers, the tasks and the fibers of one engine, and moves its lifecycle on.
 *
 * Every method is one synchronous step, so none can be interrupted half way, and whatever changes state ends in
 * `advance`. What waits is in calls.ts, futures.ts and lifecycle.ts.
 */
export class Machine<I, A, E> implements Owner, Work<Job<Task<I, A, E>>> {
  readonly parent: Job | undefined
  readonly lends: boolean
  readonly fibers: Fibers<Job<Task<I, A, E>>>
  readonly tasks: Tasks<I, A, E>
  readonly scheduler: Scheduler<Task<I, A, E>>
  readonly callers: WaitingCallers<Task<I, A, E>>
  readonly ending: Ending
  readonly alarm: Alarm
  /** Notified whenever no task is outstanding, and whenever none is running. */
  readonly quiet = new Condition()
  readonly rest = new Condition()
  /** The origin of the latest call. */
  origin: Origin
  /** The `integrate` or `result` that is running. */
  integration: Job<Task<I, A, E>> | undefined = undefined
  /** The end of the grace period, once it has begun. */
  private deadline: { readonly at: number; readonly onPassed: () => void } | undefined = undefined
  private advancing = false
  private willAdvance = false
  private readonly meter: Meter | undefined

  constructor(
    readonly config: Config<I, A, E, unknown, unknown>,
    home: Home
  ) {
    const { name, subject } = config
    this.parent = currentJob(home.fiber)
    this.lends = config.slots === "lend" || config.slots === "take turns"
    this.fibers = new Fibers(this, home, config.slots === "exclusive")
    this.origin = this.fibers.origin
    this.ending = new Ending(subject, name)
    this.meter = name === undefined ? undefined : new Meter(name, home.fiber, this.fibers.pacer.time)
    this.tasks = new Tasks(config, this, this.meter)
    this.scheduler = this.tasks.scheduler
    this.callers = new WaitingCallers(this, config.dedupe !== undefined)
    this.alarm = new Alarm(
      this.fibers.pacer.time,
      (timer) => this.fibers.fork(timer),
      () => this.ring()
    )
  }

  now(): number {
    return this.scheduler.usesTime ? this.alarm.now() : 0
  }

  /** Does everything that has become possible. */
  advance(): void {
    // A user's iterator runs below, and may call back in. The loop that runs it looks at the state afresh.
    if (this.advancing) return
    const { callers, scheduler, tasks } = this
    const now = this.now()
    this.advancing = true
    scheduler.fill(now)
    if (tasks.outstanding === 0 && this.config.slots === "take turns") this.quiet.notify()
    if (callers.size > 0) callers.admit(now)
    this.advancing = false
    this.meter?.holding(scheduler.isHolding || callers.nextAt < NOT_YET)
    if (tasks.outstanding === 0) this.drained()
    if (this.rest.isAwaited && this.isAtRest()) this.rest.notify()
    if (scheduler.usesTime) this.setAlarm()
    this.fibers.summon()
  }

  advanceSoon(): void {
    if (this.willAdvance) return
    this.willAdvance = true
    const turn = Effect.suspend(() => this.fibers.pacer.overdue() ?? Effect.void)
    this.fibers.fork(
      Effect.map(turn, () => {
        this.willAdvance = false
        this.advance()
      })
    )
  }

  /** Whether no task has a slot, or cleans up without one. One that only waits for another does not count. */
  isAtRest(): boolean {
    const { lenders, used } = this.scheduler.slots
    return used === 0 && [...lenders.keys()].every((task) => !task.job!.ending)
  }

  /** Logs a cause that nobody can receive, with the maker's loggers, and gives the wait for them. */
  report(what: string, cause: Cause.Cause<unknown>, origin: Origin = this.fibers.origin): Effect.Effect<unknown> {
    return this.fibers.log(Effect.logError(`${this.ending.label}: ${what}`, cause), origin)
  }

  nameOf(job: Job): string | undefined {
    const task = job.task as Task<I, A, E> | undefined
    return task && this.config.dedupe && Inspectable.toStringUnknown(task.id, 0)
  }

  // What the waiting callers and the tasks ask of it.

  refusal(inner: boolean): ClosedError | undefined {
    return this.ending.refusal(inner)
  }

  roomAt(task: Task<I, A, E> | undefined, now: number): number {
    if (this.config.slots === "take turns") return this.tasks.outstanding === 0 ? NOW : NOT_YET
    return this.scheduler.capacity.allowsAt(task, now)
  }

  needsRoom(task: Task<I, A, E>): boolean {
    return this.tasks.needsRoom(task)
  }

  // A source finds room for ever if concurrency is unbounded, or its inputs panic before they take a slot.
  isCrowded(): boolean {
    return this.scheduler.admitted.size >= BURST || this.tasks.ended.size >= this.scheduler.slots.used + SLICE
  }

  accept(task: Task<I, A, E>): void {
    this.tasks.accept(task)
  }

  onKeyChange(key: unknown): void {
    this.callers.keyChanged(key)
  }

  onIdAccepted(id: unknown): void {
    this.callers.idAccepted(id)
  }

  onFailure(cause: Cause.Cause<unknown>, origin: Origin): void {
    if (this.ending.state._tag !== "Aborting") this.abort(cause)
    else if (!this.ending.failures.add(cause)) void this.report("a panic while closing", cause, origin)
  }

  // The lifecycle. Call `advance` after each.

  /** Closes to outside calls. `result` runs once everything is integrated. */
  drain(): void {
    if (this.ending.state._tag !== "Open") return
    this.closeTo("Draining")
    this.scheduler.flush()
  }

  /** Closes to all calls and cancels every task. `result` runs once they are integrated. */
  stop(): Effect.Effect<void> {
    if (!this.ending.isRunning) return Effect.void
    this.closeTo("Stopping")
    return this.cancelAll()
  }

  /** Interrupts everything and integrates nothing more. Unless something has failed before, `cause` is the outcome. */
  abort(cause: Cause.Cause<unknown>): void {
    if (this.ending.state._tag === "Aborting" || this.ending.state._tag === "Closed") return
    this.ending.failures.add(cause)
    this.closeTo("Aborting")
    this.tasks.stopIntegrating()
    this.integration?.interrupt()
    void this.cancelAll()
  }

  /** `abort`, for a failure that is logged at once if nobody is waiting to hear of it. */
  fail(cause: Cause.Cause<unknown>): void {
    const { ending } = this
    if (ending.waiters === 0 && !ending.delivered && ending.state._tag !== "Aborting") {
      ending.delivered = true
      void this.report("failed, and nobody waited for it", cause)
    }
    this.abort(cause)
  }

  /** Calls back after `millis`, unless the engine has closed by then. */
  setDeadline(millis: number, onPassed: () => void): void {
    this.scheduler.usesTime = true
    this.deadline ??= { at: this.now() + millis, onPassed }
  }

  /** As `cancelQueued`, for every task. */
  cancelAll(): Effect.Effect<void> {
    for (const task of this.tasks.running().concat(this.scheduler.admitted.toArray())) this.tasks.cancel(task)
    return this.cancelQueued()
  }

  /** Cancels what is queued now. A long backlog takes many steps, which go on whether or not what this gives is run. */
  cancelQueued(): Effect.Effect<void> {
    const { scheduler, tasks } = this
    if (scheduler.queued === 0) return Effect.void
    const sweep = new Sweep(scheduler.queuedBefore(tasks.accepted), (task) => tasks.cancel(task), scheduler.pause())
    sweep.slice()
    if (sweep.isDone) return Effect.void
    const rest = sweep.finish(this.fibers.pacer, () => this.advance())
    this.fibers.fork(rest)
    return rest
  }

  // What the fibers ask of it.

  available(): number {
    const { state } = this.ending
    if (state._tag === "Finishing") return state.taken ? 0 : 1
    return this.scheduler.admitted.size + (this.tasks.ended.size > 0 && this.integration === undefined ? 1 : 0)
  }

  expectsMore(): boolean {
    return this.ending.state._tag === "Open" || this.config.integrate !== undefined || this.scheduler.queued > 0
  }

  outstanding(): number {
    return this.tasks.outstanding
  }

  take(now: number): Job<Task<I, A, E>> {
    const { config, ending, tasks } = this
    if (tasks.ended.size > 0 && this.integration === undefined) {
      const task = tasks.ended.shift()!
      return (this.integration = task.job = new Job(this, "integrate", task.origin, task, false, now))
    }
    if (ending.state._tag === "Finishing") {
      ending.state.taken = true
      return (this.integration = new Job<Task<I, A, E>>(this, "result", this.fibers.origin, undefined, false, now))
    }
    const task = tasks.start()
    const isBatch = config.batching !== undefined
    const origin = isBatch ? this.fibers.origin : task.origin
    const job = (task.job = new Job(this, "run", origin, task, config.ownScope === true, now))
    if (isBatch) for (const member of (job.batch = tasks.gather(task))) member.job = job
    return job
  }

  begin({ batch, kind, task }: Job<Task<I, A, E>>): Effect.Effect<unknown, unknown> {
    const { config, scheduler } = this
    if (task === undefined) return config.result!
    if (kind === "integrate") return checked("integrate(…)", config.integrate!(task.result!, task.input))
    // A start can make room for a source that was held back, dates a rate's window, and lets the next batch form.
    if (scheduler.admitted.size === BURST - 1 || scheduler.usesTime || batch !== undefined) this.advance()
    const { body } = config
    if (body._tag === "Once") return checked("a task", body.run(task.input, task.index))
    return body._tag === "Tries" ? body.run(task.input, task) : body.run(batch!.map(({ input }) => input))
  }

  end(job: Job<Task<I, A, E>>, value: unknown, cause: Cause.Cause<unknown> | undefined): void {
    const { batch, task } = job
    const { tasks } = this
    const failure = cause && Result.fromCause(cause as Cause.Cause<E>)
    job.active = false
    job.task = job.batch = undefined
    if (task !== undefined) task.job = undefined
    if (job.kind !== "run") this.integrated(job, task, value, failure)
    else if (batch !== undefined) {
      batch.forEach((member, index) => tasks.settle(member, failure ?? Result.Success((value as Array<A>)[index]!)))
    } else if (this.config.body._tag === "Tries" && value instanceof Again && !failure) tasks.requeue(task!, value)
    else tasks.settle(task!, failure ?? Result.Success(value as A))
    this.advance()
    if (this.callers.size > 0 && this.scheduler.keys !== undefined && areAllWaiting(this.scheduler))
      this.callers.recheck()
  }

  private integrated(
    job: Job<Task<I, A, E>>,
    task: Task<I, A, E> | undefined,
    value: unknown,
    failure: Result.Result<never, E> | undefined
  ): void {
    this.integration = undefined
    if (task !== undefined) this.tasks.retire(task)
    if (this.ending.state._tag === "Aborting") {
      if (failure?._tag === "Panic") void this.report("a panic while closing", failure.cause, job.origin)
    } else if (failure === undefined || failure._tag === "Success") {
      if (task === undefined) this.close(Exit.succeed(value))
    } else if (task === undefined || !this.ending.isHarmless(failure.cause, task.result!._tag === "Interrupted")) {
      this.fail(failure.cause)
    }
  }

  private setAlarm(): void {
    const at = Math.min(this.scheduler.nextAt, this.callers.nextAt, this.deadline?.at ?? NOT_YET)
    this.alarm.set(this.ending.state._tag === "Closed" ? NOT_YET : at)
  }

  private ring(): void {
    const { deadline } = this
    if (deadline !== undefined && deadline.at <= this.now()) {
      this.deadline = { ...deadline, at: NOT_YET }
      deadline.onPassed()
    }
    this.advance()
  }

  private drained(): void {
    const { failures, state } = this.ending
    this.quiet.notify()
    if (state._tag === "Open" || state._tag === "Closed" || this.integration !== undefined) return
    if (failures.cause !== undefined) this.close(Exit.failCause(failures.cause))
    else if (this.config.result === undefined) this.close(Exit.void)
    else if (state._tag !== "Finishing") this.ending.moveTo({ _tag: "Finishing", taken: false })
  }

  private closeTo(_tag: "Draining" | "Stopping" | "Aborting"): void {
    this.ending.moveTo({ _tag })
    if (this.callers.size > 0) this.callers.close()
  }

  private close(exit: Exit.Exit<unknown, unknown>): void {
    this.ending.moveTo({ _tag: "Closed" })
    this.alarm.set(NOT_YET)
    this.fibers.close(() => {
      this.ending.outcome.done(exit)
      this.config.onOutcome?.()
    })
  }
}

const areAllWaiting = <I, A, E>({ admitted, slots }: Scheduler<Task<I, A, E>>): boolean => {
  let task = slots.working.head
  if (task === undefined || admitted.size > 0) return false
  while (task?.job!.waits?.size) task = task.next
  return task === undefined
}

const checked = <X>(what: string, effect: X): X => {
  checkEffect(what, effect)
  return effect
}
