/** Making a Stream, on Effect 3. */
import * as Chunk from "effect/Chunk"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Stream from "effect/Stream"

export { unwrapScoped } from "effect/Stream"

/** A Stream of what is pulled, until that is nothing. */
export const fromPull = <A, E>(pull: Effect.Effect<ReadonlyArray<A>, E>): Stream.Stream<A, E> =>
  Stream.repeatEffectChunkOption(
    Effect.flatMap(Effect.asSomeError(pull), (values) =>
      values.length === 0 ? Effect.fail(Option.none()) : Effect.succeed(Chunk.unsafeFromArray(values))
    )
  )

/** Whether a Stream would take this error for its end. */
export const isEnd = (_error: unknown): boolean => false
