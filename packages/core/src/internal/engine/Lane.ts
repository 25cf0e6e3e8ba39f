import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as FiberRef from "effect/FiberRef"
import { constVoid } from "effect/Function"
import * as Result from "../../Result.js"
import { Isolation } from "./Isolation.js"
import type { AnyFiber, Job, Origin } from "./Job.js"
import type { Pacer } from "./Pacer.js"

export type Outcome = Result.Result<unknown, unknown>

/** What a lane needs from the pool that it is in. */
export interface Pool<T> {
  readonly origin: Origin
  readonly pacer: Pacer
  hasWork(): boolean
  /** Whether so many lanes are without a job that one should end, not wait. */
  hasSurplus(): boolean
  take(): Job<T> | undefined
  begin(job: Job<T>): Effect.Effect<unknown, unknown>
  end(job: Job<T>, outcome: Outcome): void
}

/**
 * A long-lived fiber that runs one job after another.
 *
 * The inner loop is interruptible and puts no frame of its own around a job: all bookkeeping happens in its synchronous
 * callbacks, which nothing can interrupt. Whatever is rare (a failure, an interruption, forked fibers, a pause) leaves
 * that loop for the outer one, which is uninterruptible. A job is interrupted by interrupting the lane, which is then
 * spent: it reports that job and takes no other, so a late signal never reaches the wrong one.
 */
export class Lane<T> {
  job: Job<T> | undefined = undefined
  spent = false
  private readonly isolation: Isolation
  private readonly opBudget: number
  /** The outcome of `job`, while the fibers that it forked are still to be reaped. */
  private outcome: Outcome | undefined = undefined
  private pause: Effect.Effect<unknown> | undefined = undefined
  private lingered = false
  private busy = false

  constructor(
    private readonly pool: Pool<T>,
    private readonly fiber: AnyFiber
  ) {
    this.isolation = new Isolation(fiber, pool.origin)
    this.opBudget = fiber.getFiberRef(FiberRef.currentMaxOpsBeforeYield) / 2
  }

  /** Runs jobs until there are none, or the lane is spent. Must be run uninterruptibly. */
  work(): Effect.Effect<void> {
    const jobs = Effect.whileLoop({
      while: () => this.pick(),
      body: () => this.begin(this.job!),
      step: (value) => this.ended(Result.Success(value))
    })
    const round = Effect.matchCauseEffect(Effect.interruptible(jobs), {
      onSuccess: () => this.between(),
      onFailure: (cause) => {
        if (!Cause.isEmpty(this.fiber.getFiberRef(FiberRef.interruptedCause))) this.spent = true
        if (this.job !== undefined && this.outcome === undefined) this.ended(Result.fromCause(cause))
        return this.between()
      }
    })
    this.busy = true
    return Effect.whileLoop({ while: () => this.busy, body: () => round, step: constVoid })
  }

  /** Lets go of what the last job left on the fiber, before a rest. */
  clear(): Effect.Effect<void> {
    return this.isolation.clear()
  }

  interrupt(): void {
    this.spent = true
    this.fiber.unsafeInterruptAsFork(this.fiber.id())
  }

  private pick(): boolean {
    if (this.job !== undefined || this.spent || !this.pool.hasWork()) return false
    // Yielding here, well before Effect would force it, keeps a later job from overtaking one that was just taken.
    const mustYield = !this.lingered && this.fiber.currentOpCount > this.opBudget
    this.pause = mustYield ? Effect.yieldNow() : this.pool.pacer.overdue()
    this.lingered = mustYield
    if (this.pause !== undefined) return false
    const job = (this.job = this.pool.take())
    if (job !== undefined) job.lane = this
    return job !== undefined
  }

  private begin(job: Job<T>): Effect.Effect<unknown, unknown> {
    const restore = this.isolation.enter(job)
    const effect = this.pool.begin(job)
    return restore === undefined ? effect : Effect.flatMap(restore, () => effect)
  }

  private ended(outcome: Outcome): void {
    const job = this.job!
    job.markEnding()
    if (job.forked) this.outcome = outcome
    else this.report(job, outcome)
  }

  private report(job: Job<T>, outcome: Outcome): void {
    this.job = this.outcome = job.lane = undefined
    job.active = false
    this.pool.end(job, outcome)
  }

  /** What to do before the inner loop runs again. */
  private between(): Effect.Effect<unknown> {
    const { job, outcome, pause } = this
    this.pause = undefined
    if (job !== undefined) return Effect.map(this.isolation.reap(), () => this.report(job, outcome!))
    if (this.spent || (this.spent = this.pool.hasSurplus())) this.busy = false
    else if (pause !== undefined) return pause
    else if (this.lingered) this.busy = this.lingered = false
    else {
      // A caller that was just released often calls again at once, and one yield is far cheaper than a rest.
      this.lingered = true
      return Effect.yieldNow()
    }
    return Effect.void
  }
}
