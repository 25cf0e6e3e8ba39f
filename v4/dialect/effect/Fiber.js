import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Fiber from "effect/Fiber"

export * from "effect/Fiber"

export const interruptFork = (fiber) => Effect.sync(() => fiber.interruptUnsafe())
export const poll = (fiber) => Effect.sync(() => Option.fromUndefinedOr(fiber.pollUnsafe()))
export const interrupt = (fiber) => Effect.andThen(Fiber.interrupt(fiber), Fiber.await(fiber))
