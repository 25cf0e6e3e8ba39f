/** The future of one call. */
import type * as Effect from "effect/Effect"
import type * as Option from "effect/Option"
import type * as Stream from "effect/Stream"
import type * as Result from "./Result.js"

/** Settles once, however things end. Every member can be used any number of times, from any fiber. */
export interface CallResult<out A, out E = never> {
  /**
   * Waits for the Result. Interrupting the wait leaves the call alone. A `run` that waits for a call of its own Worker
   * lends its slot meanwhile. A wait that could never finish dies with `WouldDeadlockError`.
   */
  readonly wait: Effect.Effect<Result.Result<A, E>>
  /** The Result, if there is one yet. Never waits. */
  readonly tryWait: Effect.Effect<Option.Option<Result.Result<A, E>>>
  /** `wait` as a Stream of one element, to merge or race with others. */
  readonly channel: Stream.Stream<Result.Result<A, E>>
  /**
   * Takes a queued call out at once, or interrupts a running one and waits for its finalizers. The Result is then
   * `Interrupted`, unless the call ended first. Interrupting the wait does not take the cancellation back.
   */
  readonly cancel: Effect.Effect<void>
}
