/**
 * Starting and waking fibers from outside one. Effect 4 runs a fiber inside the call that wakes it, where it would find
 * a ledger or a link half changed. So every wait here ends in a later microtask.
 */
import * as Effect from "effect/Effect"
import * as Latches from "effect/Latch"
import type { Launcher, Latch } from "../waking.js"

export { forkChild as fork } from "effect/Effect"

const settled = Promise.resolve()

export const callback = <A, E = never>(
  register: (resume: (effect: Effect.Effect<A, E>) => void) => Effect.Effect<void> | void
): Effect.Effect<A, E> => Effect.callback((resume) => register((effect) => void settled.then(() => resume(effect))))

const nextMicrotask = callback<void>((resume) => resume(Effect.void))

export const makeLatch = (isOpen = false): Latch => {
  const latch = Latches.makeUnsafe(isOpen)
  const opened = Effect.andThen(latch.await, nextMicrotask)
  return { await: opened, open: () => latch.openUnsafe(), close: () => latch.closeUnsafe() }
}

/** Each task has a fiber of its own here, so there is nothing to gain by waiting for one to start. */
export const letTaskStart: Effect.Effect<void> = Effect.void

export const launcher: Effect.Effect<Launcher> = Effect.map(Effect.context<never>(), (context) => ({
  runPromise: Effect.runPromiseWith(context),
  runFork: (effect) => {
    const fiber = Effect.runForkWith(context)(effect)
    return () => fiber.interruptUnsafe()
  }
}))
