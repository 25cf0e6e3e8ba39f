/** What a Serializer does: one call at a time, then a last step. */
import type * as Effect from "effect/Effect"

/**
 * Any object of this shape is a Doer. `I` is the input, `A` and `E` are the value and error of `do`, `B` and `EB` those
 * of `finish`, and `R` the services of both. `RB` lets those of `finish` be inferred on their own.
 */
export interface Doer<I, A, E, B, EB = never, R = never, RB = R> {
  /** Runs for one input at a time, in the order they were accepted. */
  readonly do: (input: I) => Effect.Effect<A, E, R>
  /** Runs once, after the last call. */
  readonly finish: Effect.Effect<B, EB, RB>
}

/** Gives the Doer back, with its types inferred. */
export const make = <I, A, E, B, EB = never, R = never, RB = never>(
  doer: Doer<I, A, E, B, EB, R, RB>
): Doer<I, A, E, B, EB, R | RB> => doer
