import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as FiberRef from "effect/FiberRef"
import type * as FiberRefs from "effect/FiberRefs"
import { constVoid } from "effect/Function"
import type { Job, Origin, Work } from "../Job.js"
import type { Pacer } from "../Pacer.js"
import type { AnyFiber } from "./current.js"
import { Isolation } from "./Isolation.js"

/** What a lane needs from the pool that it is in. */
export interface Pool<J extends Job> extends Pick<Work<J>, "take" | "begin" | "end"> {
  readonly origin: Origin
  readonly pacer: Pacer
  /** How many more milliseconds lanes may keep the event loop from turning. */
  readonly grace: number
  hasWork(): boolean
  expectsMore(): boolean
  /** Whether so many lanes look for a job that one should rest, not wait. */
  hasSurplus(): boolean
}

/**
 * A long-lived fiber that runs one job after another.
 *
 * The inner loop is interruptible and puts no frame of its own around a job: all bookkeeping happens in its synchronous
 * callbacks, which nothing can interrupt. Whatever is rare (a failure, an interruption, something to clean up, a pause)
 * leaves that loop for the outer one, which is uninterruptible. A job is interrupted by interrupting the lane, which is
 * then spent: it reports that job and takes no other, so a late signal never reaches the wrong one.
 */
export class Lane<J extends Job> {
  spent = false
  private job: J | undefined = undefined
  private fiber!: AnyFiber
  private isolation!: Isolation
  private opBudget = 0
  /** How `job` ended, while its fibers and Scope are still to be cleaned up. */
  private exit: Exit.Exit<unknown, unknown> | undefined = undefined
  private pause: Effect.Effect<unknown> | undefined = undefined
  private lingered = false
  private busy = false

  private readonly rounds: Effect.Effect<void>

  constructor(private readonly pool: Pool<J>) {
    const jobs = Effect.whileLoop({
      while: () => this.pick(),
      body: () => this.begin(this.job!),
      step: (value) => this.ended(value, undefined)
    })
    const round = Effect.matchCauseEffect(Effect.interruptible(jobs), {
      onSuccess: () => this.between(),
      onFailure: (cause) => {
        if (!Cause.isEmpty(this.fiber.getFiberRef(FiberRef.interruptedCause))) this.spent = true
        if (this.job !== undefined && this.exit === undefined) this.ended(undefined, cause)
        return this.between()
      }
    })
    this.rounds = Effect.whileLoop({ while: () => this.busy, body: () => round, step: constVoid })
  }

  /** Call this before the fiber begins, with the FiberRefs that it was made with. */
  attach(fiber: AnyFiber, refs: FiberRefs.FiberRefs): void {
    this.fiber = fiber
    this.isolation = new Isolation(fiber, refs, this.pool.origin)
    this.opBudget = fiber.getFiberRef(FiberRef.currentMaxOpsBeforeYield) / 2
  }

  /** Runs jobs until there are none, or the lane is spent. Must be run uninterruptibly. */
  work(): Effect.Effect<void> {
    this.busy = true
    return this.rounds
  }

  /** Lets go of what the last job left on the fiber, before a rest. */
  clear(): Effect.Effect<void> | undefined {
    return this.isolation.clear()
  }

  interrupt(): void {
    this.spent = true
    this.fiber.unsafeInterruptAsFork(this.fiber.id())
  }

  private pick(): boolean {
    const { pool } = this
    if (this.job !== undefined || this.spent || !pool.hasWork()) return false
    // Yielding here, well before Effect would force it, keeps a later job from overtaking one that was just taken.
    const mustYield = !this.lingered && this.fiber.currentOpCount > this.opBudget
    this.pause = mustYield ? Effect.yieldNow() : pool.pacer.overdue(pool.grace)
    this.lingered = mustYield
    if (this.pause !== undefined) return false
    this.job = pool.take(pool.pacer.lastSeen)
    this.job.fiber = this
    return true
  }

  private begin(job: J): Effect.Effect<unknown, unknown> {
    const restore = this.isolation.enter(job)
    let effect: Effect.Effect<unknown, unknown>
    try {
      effect = this.pool.begin(job)
    } catch (defect) {
      // A defect takes the span that is current where it is raised, so it has to wait for `restore` too.
      effect = Effect.die(defect)
    }
    return restore === undefined ? effect : Effect.flatMap(restore, () => effect)
  }

  private ended(value: unknown, cause: Cause.Cause<unknown> | undefined): void {
    const job = this.job!
    job.markEnding()
    if (!job.forked && !this.isolation.hasScope) this.report(job, value, cause)
    else this.exit = cause === undefined ? Exit.succeed(value) : Exit.failCause(cause)
  }

  private report(job: J, value: unknown, cause: Cause.Cause<unknown> | undefined): void {
    this.job = this.exit = job.fiber = undefined
    this.isolation.leave()
    this.pool.end(job, value, cause)
  }

  /** Ends the job's fibers, then closes its Scope, whose finalizers may fork again. */
  private cleanUp(job: J, exit: Exit.Exit<unknown, unknown>): Effect.Effect<void> {
    const { isolation } = this
    const reap = Effect.suspend(() => {
      const { forked } = job
      job.forked = false
      return forked ? isolation.reap() : Effect.void
    })
    const finish = (cause: Cause.Cause<unknown> | undefined) =>
      Effect.map(reap, () => this.report(job, exit._tag === "Success" ? exit.value : undefined, cause))
    return Effect.matchCauseEffect(Effect.zipRight(reap, isolation.closeScope(exit)), {
      onSuccess: () => finish(exit._tag === "Success" ? undefined : exit.cause),
      onFailure: (cause) => finish(exit._tag === "Success" ? cause : Cause.sequential(exit.cause, cause))
    })
  }

  /** What to do before the inner loop runs again. */
  private between(): Effect.Effect<unknown> {
    const { exit, job, pause } = this
    this.pause = undefined
    if (job !== undefined) return this.cleanUp(job, exit!)
    if (this.spent || this.pool.hasSurplus()) this.busy = this.lingered = false
    else if (pause !== undefined) return pause
    else if (this.lingered || !this.pool.expectsMore()) this.busy = this.lingered = false
    else {
      // A caller that was just released often calls again at once, and one yield is far cheaper than a rest.
      this.lingered = true
      return Effect.yieldNow()
    }
    return Effect.void
  }
}
