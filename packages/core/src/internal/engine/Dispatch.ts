import { List } from "../List.js"
import { Condition } from "../Signal.js"
import type { Backlog } from "./Backlog.js"
import type { RateWindow } from "./RateWindow.js"
import { Slots } from "./Slots.js"
import type { Task } from "./Task.js"

/**
 * Decides which accepted task starts when. A task is given its slot in the step that makes that possible, not when a
 * lane gets round to it, so limits and order never depend on how fibers are scheduled.
 */
export class Dispatch<I, A, E> {
  readonly slots: Slots<Task<I, A, E>>
  /** Tasks that have a slot and wait only for a lane. */
  readonly admitted = new List<Task<I, A, E>>()
  /** Notified when a task leaves `admitted`. */
  readonly left = new Condition()
  paused = false

  constructor(
    concurrency: number,
    readonly backlog: Backlog<I, A, E>,
    readonly rate: RateWindow | undefined
  ) {
    this.slots = new Slots(concurrency)
  }

  /** Whether the task, or with none a task whose key is free, would be given a slot without waiting. */
  wouldStart(task: Task<I, A, E> | undefined): boolean {
    return !this.backlog.hasNext() && this.mayStart() && !(task !== undefined && this.backlog.isKeyHeld(task))
  }

  add(task: Task<I, A, E>): void {
    task.stage = "Queued"
    this.backlog.push(task)
    this.fill()
  }

  /** Hands out every free slot. */
  fill(): void {
    this.slots.repay()
    while (this.backlog.hasNext() && this.mayStart()) {
      const task = this.backlog.shift()
      task.stage = "Admitted"
      this.slots.take(task)
      if (this.rate !== undefined) this.rate.reserved++
      this.admitted.push(task)
    }
  }

  /** Takes the next task that has a slot, to run it now. */
  start(): Task<I, A, E> | undefined {
    const task = this.admitted.shift()
    if (task === undefined) return undefined
    task.stage = "Running"
    this.rate?.start()
    this.left.notify()
    return task
  }

  /** Takes out a task that has not started. */
  withdraw(task: Task<I, A, E>): void {
    if (task.stage === "Queued") return this.backlog.remove(task)
    this.admitted.remove(task)
    if (this.rate !== undefined) this.rate.reserved--
    this.left.notify()
  }

  /** Gives back the slot and key of a task that is done with. */
  release(task: Task<I, A, E>): void {
    this.slots.release(task)
    this.backlog.releaseKey(task)
  }

  private mayStart(): boolean {
    return !this.paused && this.slots.hasFree() && (this.rate === undefined || this.rate.hasRoom())
  }
}
