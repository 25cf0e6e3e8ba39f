import * as Data from "effect/Data"
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { count } from "./gates.js"

export { hasEffect } from "./plain.js"

class TooBig extends Data.TaggedError("TooBig") {
  get message() {
    return `${this.n} is too big`
  }
}

export default (n) => (n > 100 ? Effect.fail(new TooBig({ n })) : Effect.succeed(n + 1))
export const traced = (n) => Effect.withSpan(Effect.fail(new TooBig({ n })), "span")
export const failWith = (error) => Effect.fail(error)
export const die = () => Effect.ensuring(Effect.fail("first"), Effect.die(new RangeError("second")))
export const counted = (n) => Stream.toAsyncIterable(Stream.range(1, n))
export const interrupt = () => Effect.interrupt
export const never = (cells) =>
  Effect.sync(() => count(cells, 0)).pipe(
    Effect.zipRight(Effect.never),
    Effect.onInterrupt(() => Effect.sync(() => count(cells, 1)))
  )
