/** Making a Stream, on Effect 4. */
import { isReadonlyArrayNonEmpty } from "effect/Array"
import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"

export { isDone as isEnd } from "effect/Cause"
export { unwrap as unwrapScoped } from "effect/Stream"

/** A Stream of what is pulled, until that is nothing. */
export const fromPull = <A, E>(pull: Effect.Effect<ReadonlyArray<A>, E>): Stream.Stream<A, E> => {
  const next = Effect.flatMap(pull, (values) =>
    isReadonlyArrayNonEmpty(values) ? Effect.succeed(values) : Cause.done()
  )
  return Stream.fromPull(Effect.succeed(next)) as Stream.Stream<A, E>
}
