/** What the engine and its fibers know of each other: start this job, interrupt it, tell me when it has ended. */
import type * as Cause from "effect/Cause"
import type * as Effect from "effect/Effect"
import type * as Tracer from "effect/Tracer"

/** At most this many fibers are called up at once, or rest with no task in sight. Each one that takes a job calls up the next. */
export const BURST = 256

/** What a task takes from the fiber that submitted it. */
export interface Origin {
  readonly span: Tracer.AnySpan | undefined
  /** Of its logs, in whatever form Effect keeps them. */
  readonly annotations: unknown
  /** Through how many tasks `span` holds on to its ancestors. */
  readonly depth: number
}

/** A fiber's Clock. */
export interface Time {
  /** Whether it is the real one. */
  readonly isLive: boolean
  millis(): number
  nanos(): bigint
}

/** Starts an uninterruptible fiber, which runs, and later is interrupted, only once the present step is over. */
export type Spawn = (effect: Effect.Effect<void>) => { readonly ended: Effect.Effect<unknown>; interrupt(): void }

/** One execution of a user's code. */
export interface Job {
  readonly origin: Origin
  /** Whether it gets a Scope of its own, which is closed before it counts as ended. */
  readonly ownsScope: boolean
  /** Whether it can lend its slot. If not, `markEnding` may wait until its fibers have ended. */
  readonly mayLend: boolean
  /** Set by whatever runs it: whether it has forked a fiber, and how to interrupt it. */
  forked: boolean
  fiber: { interrupt(): void } | undefined
  /** Called when its effect has ended, and only its fibers and Scope are left to clean up. */
  markEnding(): void
}

/** Where fibers get their jobs. Each method is one synchronous step. */
export interface Work<J extends Job> {
  /** How many jobs could be taken now. */
  available(): number
  /** Whether it is worth a fiber's while to rest. If this is wrong, another is started. */
  expectsMore(): boolean
  /** How many tasks have not been dealt with, and so how many more fibers could be wanted soon. */
  outstanding(): number
  /** There must be one. `now` is the time on the Clock. */
  take(now: number): J
  /** Calls the user's function. What this throws is the job's defect. */
  begin(job: J): Effect.Effect<unknown, unknown>
  /** With no cause, the job succeeded with `value`. */
  end(job: J, value: unknown, cause: Cause.Cause<unknown> | undefined): void
}
