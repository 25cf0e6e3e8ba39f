import * as Effect from "effect/Effect"
import { type Linked, List } from "../List.js"
import { Signal } from "../Signal.js"
import type { Job } from "./Job.js"

interface Holder {
  hasSlot: boolean
}

/** A task whose waits are over, in line to get a slot back. */
interface Claim<T> extends Linked<Claim<T>> {
  readonly task: T
  readonly settled: Signal<true>
}

/** A task's slot is lent while one or more of its fibers waits for another task. */
interface Loan<T> {
  waits: number
  claim: Claim<T> | undefined
}

/** The concurrency limit. Tasks that lent their slot get one back before any new task starts. */
export class Slots<T extends Holder> {
  private used = 0
  private latest: T | undefined = undefined
  private readonly loans = new Map<T, Loan<T>>()
  private readonly claims = new List<Claim<T>>()

  constructor(public limit: number) {}

  /** How many running tasks are without a slot. */
  get lenders(): number {
    return this.loans.size
  }

  /** The task that every other must wait for, if there is only one slot. */
  get soleHolder(): T | undefined {
    return this.limit === 1 ? this.latest : undefined
  }

  hasFree(): boolean {
    return this.used < this.limit && this.claims.size === 0
  }

  take(task: T): void {
    this.used++
    task.hasSlot = true
    this.latest = task
  }

  release(task: T): void {
    if (!task.hasSlot) return
    this.used--
    task.hasSlot = false
    if (this.latest === task) this.latest = undefined
  }

  /** Frees the slot of a running job's task. Gives the function, safe to repeat, that ends this wait's share in that. */
  lend(job: Job<T>): () => void {
    const task = job.task!
    const loan = this.loans.get(task) ?? { waits: 0, claim: undefined }
    this.loans.set(task, loan)
    this.release(task)
    // To take a slot back now could starve the task that this new wait is for.
    this.dropClaim(loan)
    // A job that is only cleaning up goes on without a slot, or cancelling it would wait for unrelated tasks.
    job.onEnding = () => this.dropClaim(loan)
    loan.waits++
    let over = false
    return () => {
      if (over) return
      over = true
      if (--loan.waits > 0 || job.ending) return
      this.claims.push((loan.claim = { task, settled: new Signal(), previous: undefined, next: undefined }))
    }
  }

  /** Waits until the task may go on after a wait. */
  regained(task: T): Effect.Effect<unknown> {
    return this.loans.get(task)?.claim?.settled.await() ?? Effect.void
  }

  /** Gives free slots to the tasks in line. */
  repay(): void {
    while (this.claims.head !== undefined && this.used < this.limit) {
      const { task } = this.claims.head
      this.take(task)
      this.forget(task)
    }
  }

  /** Ends the task's loan, if it has one. */
  forget(task: T): void {
    const loan = this.loans.size === 0 ? undefined : this.loans.get(task)
    if (loan === undefined) return
    this.dropClaim(loan)
    this.loans.delete(task)
  }

  private dropClaim(loan: Loan<T>): void {
    if (loan.claim === undefined) return
    this.claims.remove(loan.claim)
    loan.claim.settled.done(true)
    loan.claim = undefined
  }
}
