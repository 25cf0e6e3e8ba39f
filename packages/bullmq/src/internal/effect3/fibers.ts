/** Starting and waking fibers from outside one. A fiber that is woken runs later, never inside the call that woke it. */
import * as Effect from "effect/Effect"
import * as Runtime from "effect/Runtime"
import type { Launcher, Latch } from "../waking.js"

export { async as callback, fork } from "effect/Effect"

export const makeLatch = (isOpen = false): Latch => {
  const latch = Effect.unsafeMakeLatch(isOpen)
  return { await: latch.await, open: () => latch.unsafeOpen(), close: () => latch.unsafeClose() }
}

/** Lets a task that has just been handed to a Worker start. If it ends at once, it leaves its fiber to the next. */
export const letTaskStart: Effect.Effect<void> = Effect.yieldNow()

export const launcher: Effect.Effect<Launcher> = Effect.map(Effect.runtime<never>(), (runtime) => ({
  runPromise: Runtime.runPromise(runtime),
  runFork: (effect) => {
    const fiber = Runtime.runFork(runtime, effect)
    return () => fiber.unsafeInterruptAsFork(fiber.id())
  }
}))
