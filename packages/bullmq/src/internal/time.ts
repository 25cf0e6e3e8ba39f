/**
 * A database answers, and lets locks expire, in real time. So what keeps in touch with it uses real time too: a
 * `TestClock` that jumps would look like an outage, and one that stands still would let locks lapse. Effect's `Clock`
 * times only how long a caller or a shutdown waits.
 */
import * as Clock from "effect/Clock"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"

const real = Clock.make()

/** Sleeps in real time. */
export const pause = (millis: number): Effect.Effect<void> => real.sleep(Duration.millis(millis))

/** Waits for `wait`, but no longer than `millis`. Unlike a plain timeout, it also works in a finalizer. */
export const within = (wait: Effect.Effect<unknown>, millis: number): Effect.Effect<void> =>
  Effect.timeoutOption(wait, millis).pipe(Effect.interruptible, Effect.fork, Effect.flatMap(Fiber.await), Effect.asVoid)
