import type * as Cause from "effect/Cause"
import type * as Effect from "effect/Effect"
import * as Result from "../../Result.js"
import { List } from "../collections/List.js"
import type { Origin } from "../fibers/Job.js"
import { Dedupe } from "../scheduling/Dedupe.js"
import { Scheduler } from "../scheduling/Scheduler.js"
import type { Again, Config } from "./Config.js"
import type { Meter } from "./Meter.js"
import type { Kind } from "./metrics.js"
import { PlainTasks } from "./PlainTasks.js"
import { StartWaits } from "./StartWaits.js"
import type { Task, Ticket } from "./Task.js"
import { UnreceivedFailures } from "./UnreceivedFailures.js"

/** The engine, as its tasks see it. */
export interface Host {
  /** The time, if the scheduler needs it. */
  now(): number
  report(what: string, cause: Cause.Cause<unknown>, origin: Origin): Effect.Effect<unknown>
  onKeyChange(key: unknown): void
  onIdAccepted(id: unknown): void
  /** A task did not succeed, and the Config says to abort. */
  onFailure(cause: Cause.Cause<unknown>, origin: Origin): void
}

const cancelled = Result.Interrupted()

/** Follows every task from its acceptance to its one Result, and on until it is integrated. Each method is one step. */
export class Tasks<I, A, E> {
  readonly scheduler: Scheduler<Task<I, A, E>>
  readonly startWaits: StartWaits<Task<I, A, E>>
  readonly unreceived: UnreceivedFailures | undefined
  readonly counts: Record<Kind, number> = { Success: 0, Failure: 0, Panic: 0, Interrupted: 0 }
  /** Tasks that have ended, in that order, and wait for `integrate`. */
  readonly ended = new List<Task<I, A, E>>()
  accepted = 0
  /** Tasks that were accepted and are not yet integrated. */
  outstanding = 0
  private integrates: boolean
  private readonly plain = new PlainTasks<I, A, E>()
  private readonly dedupe: Dedupe<Task<I, A, E>, Result.Result<A, E>> | undefined
  /** Whether a task needs nothing but its input, whatever the limits are now. */
  private readonly areSimple: boolean

  constructor(
    private readonly config: Config<I, A, E, unknown, unknown>,
    private readonly host: Host,
    private readonly meter: Meter | undefined
  ) {
    const { dedupe, isStored, onFailure } = config
    this.scheduler = new Scheduler(config, this.plain, {
      onKeyChange: (key) => host.onKeyChange(key),
      onUnfit: (task, defect) => this.settle(task, Result.Panic(defect))
    })
    this.startWaits = new StartWaits(this.scheduler.admitted)
    this.dedupe = dedupe && new Dedupe(dedupe.remember)
    this.integrates = config.integrate !== undefined
    this.areSimple = dedupe === undefined && isStored === undefined && meter === undefined
    this.unreceived = onFailure.startsWith("log")
      ? new UnreceivedFailures((what, cause, origin) => host.report(what, cause, origin), onFailure !== "log")
      : undefined
  }

  /** Accepts an input with no options in the one case where that changes nothing else: others are already waiting. */
  acceptPlain(input: I, origin: Origin, ticket: Ticket<I, A, E> | undefined): boolean {
    if (!this.areSimple || !this.scheduler.takesCompact) return false
    this.outstanding++
    this.scheduler.queued++
    this.plain.push(input, origin, this.accepted++, ticket)
    return true
  }

  needsRoom(task: Task<I, A, E>): boolean {
    return task.result === undefined && !this.dedupe?.has(task.id)
  }

  accept(task: Task<I, A, E>): void {
    const { dedupe, scheduler } = this
    if (task.tally !== undefined) task.tally.accepted++
    if (dedupe !== undefined && task.result === undefined && this.joins(task, dedupe)) return
    if (task.tally !== undefined) task.tally.pending++
    this.outstanding++
    task.index = this.accepted++
    this.meter?.accepted(task)
    if (task.result !== undefined) return this.settle(task, task.result)
    scheduler.usesTime ||= task.delay > 0
    this.enqueue(task, task.delay)
  }

  /** Takes the next task that has a slot, to run it now. There must be one. */
  start(): Task<I, A, E> {
    this.startWaits.leaving(this.scheduler.admitted.head!)
    const task = this.scheduler.start(this.host.now())
    this.meter?.started(task)
    return task
  }

  /** The batch of a task that has just started. */
  gather(first: Task<I, A, E>): Array<Task<I, A, E>> {
    const batch = this.scheduler.gather(first)
    if (this.meter !== undefined) for (const task of batch.slice(1)) this.meter.started(task)
    return batch
  }

  /** The task gives up its slot, keeps its key, and waits to start again. */
  requeue(task: Task<I, A, E>, { delay, isRetry }: Again): void {
    const { scheduler } = this
    if (task.cancelled) return this.settle(task, cancelled)
    try {
      scheduler.check(task)
    } catch (defect) {
      return this.settle(task, Result.Panic(defect))
    }
    scheduler.slots.finish(task)
    scheduler.slots.release(task)
    scheduler.usesTime ||= delay > 0
    this.meter?.requeued(task, isRetry)
    this.enqueue(task, delay)
  }

  /** The ticket's task, unless it has ended. The ticket must have been offered. */
  taskOf(ticket: Ticket<I, A, E>): Task<I, A, E> | undefined {
    while (ticket.task === undefined && ticket.value === undefined) this.scheduler.backlog.expand()
    return ticket.task
  }

  /** Cancels the ticket's call. Its task goes on if it has another caller. */
  withdraw(ticket: Ticket<I, A, E>): void {
    const task = this.taskOf(ticket)
    if (task === undefined || task.stage === "Offered") return
    if (task.leave(ticket)) ticket.settle(cancelled)
    else this.cancel(task)
  }

  /** Ends a task that has not started, or interrupts one that runs. */
  cancel(task: Task<I, A, E>): void {
    if (task.stage === "Ended") return
    if (task.stage === "Running") {
      task.cancelled = true
      this.dedupe?.end(task.id, task, undefined)
      return task.job!.interrupt()
    }
    if (task.stage === "Admitted") this.startWaits.leaving(task)
    this.scheduler.withdraw(task, this.host.now())
    this.settle(task, cancelled)
  }

  /** The tasks that have started and not ended. Of a batch, only the first. */
  running(): Array<Task<I, A, E>> {
    const { lenders, working } = this.scheduler.slots
    return working.toArray().concat([...lenders.keys()])
  }

  settle(task: Task<I, A, E>, result: Result.Result<A, E>): void {
    const { config } = this
    const started = task.stage === "Running"
    if (started) this.scheduler.slots.finish(task)
    this.meter?.ended(task, started, result._tag)
    this.counts[result._tag]++
    // One that panicked before it was accepted may have no id.
    if (task.stage !== "Offered") this.dedupe?.end(task.id, task, result._tag === "Interrupted" ? undefined : result)
    task.stage = "Ended"
    task.result = result
    task.ticket?.settle(result)
    task.joined?.forEach((ticket) => ticket.settle(result))
    if (result._tag !== "Success") {
      this.unreceived?.ended(task, result)
      if (config.onFailure === "abort") this.host.onFailure(result.cause, task.origin)
    }
    config.onResult?.(result, task.index, task.ticket !== undefined)
    if (this.integrates) this.ended.push(task)
    else this.discard(task)
  }

  /** Lets go of the tasks that wait for `integrate`, and of those that end from now on. */
  stopIntegrating(): void {
    this.integrates = false
    while (this.ended.size > 0) this.discard(this.ended.shift()!)
  }

  retire(task: Task<I, A, E>): void {
    const { tally } = task
    this.outstanding--
    this.scheduler.release(task, task.holdsKey ? this.host.now() : 0)
    if (tally !== undefined && --tally.pending === 0) tally.onNone?.()
  }

  private discard(task: Task<I, A, E>): void {
    const result = task.result!
    if (result._tag === "Panic" && this.config.integrate !== undefined) {
      void this.host.report("a task panicked and was not integrated", result.cause, task.origin)
    }
    this.retire(task)
  }

  private enqueue(task: Task<I, A, E>, delay: number): void {
    const now = this.host.now()
    this.scheduler.add(task, delay, now)
    this.scheduler.fill(now)
  }

  /** Hands the task's caller to another task with the same id. If there is none, this becomes the one. */
  private joins(task: Task<I, A, E>, dedupe: NonNullable<typeof this.dedupe>): boolean {
    const [other, known] = [dedupe.taskOf(task.id), dedupe.outcomeOf(task.id)]
    if (other === undefined && known === undefined) {
      dedupe.begin(task.id, task)
      this.host.onIdAccepted(task.id)
      return false
    }
    if (other === undefined) task.ticket?.settle(known!)
    else other.join(task)
    this.meter?.joined()
    return true
  }
}
