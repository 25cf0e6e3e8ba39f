import * as Context from "effect/Context"
import * as Effect from "effect/Effect"

export { CurrentLogAnnotations as currentLogAnnotations, CurrentLoggers as currentLoggers } from "effect/References"

let count = 0

export const unsafeMake = (initial) => Context.Reference(`FiberRef/${count++}`, { defaultValue: () => initial })
export const make = (initial) => Effect.sync(() => unsafeMake(initial))
export const get = (ref) => ref
export const set = (ref, value) =>
  Effect.withFiber((fiber) => Effect.succeed(fiber.setContext(Context.add(fiber.context, ref, value))))
export const getAndSet = (ref, value) => Effect.tap(ref, set(ref, value))
