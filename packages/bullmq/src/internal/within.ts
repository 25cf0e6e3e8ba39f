import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"

/** Waits for `wait`, but no longer than `millis`. Unlike a plain timeout, it also works in a finalizer. */
export const within = (wait: Effect.Effect<unknown>, millis: number): Effect.Effect<void> =>
  Effect.timeoutOption(wait, millis).pipe(Effect.interruptible, Effect.fork, Effect.flatMap(Fiber.await), Effect.asVoid)
