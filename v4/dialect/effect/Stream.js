import * as Effect from "effect/Effect"
import { dual } from "effect/Function"
import * as Stream from "effect/Stream"

export * from "effect/Stream"
export {
  catch as catchAll,
  catchCause as catchAllCause,
  fromEffectRepeat as repeatEffect,
  runForEachArray as runForEachChunk,
  unwrap as unwrapScoped
} from "effect/Stream"

export const repeatValue = (value) => Stream.fromEffectRepeat(Effect.succeed(value))
export const scoped = (effect) => Stream.scoped(Stream.fromEffect(effect))
export const acquireRelease = (acquire, release) => scoped(Effect.acquireRelease(acquire, release))
export const runFold = dual(3, (stream, initial, f) => Stream.runFold(stream, () => initial, f))
