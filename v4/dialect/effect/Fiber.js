import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Fiber from "effect/Fiber"

export * from "effect/Fiber"

export const interruptFork = (fiber) => Effect.sync(() => fiber.interruptUnsafe())
export const poll = (fiber) => Effect.sync(() => Option.fromUndefinedOr(fiber.pollUnsafe()))
export const interrupt = (fiber) => Effect.andThen(Fiber.interrupt(fiber), Fiber.await(fiber))

const roots = new Set()

/** Every test runs under this, since Effect 4 keeps no list of the fibers that have no parent. */
export const rootKeeper = {
  onStart: (fiber, parent) => parent ?? roots.add(fiber),
  onEnd: (fiber) => roots.delete(fiber),
  onBlock: () => {},
  onUnblock: () => {}
}
export const unsafeRoots = () => [...roots]
