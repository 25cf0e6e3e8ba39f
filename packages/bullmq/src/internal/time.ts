/**
 * A database answers, and lets locks expire, in real time. So what keeps in touch with it uses real time too: a
 * `TestClock` that jumps would look like an outage, and one that stands still would let locks lapse. Effect's `Clock`
 * times only how long a caller or a shutdown waits.
 */
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import { fork, launcher } from "#effect/fibers"
import { realClock } from "#effect/names"
import type { Latch } from "./waking.js"

/** Sleeps in real time. */
export const pause = (millis: number): Effect.Effect<void> => realClock.sleep(Duration.millis(millis))

/** Runs a race so that it also works in a finalizer, where its loser could otherwise not be interrupted. */
export const shielded = (race: Effect.Effect<unknown>): Effect.Effect<void> =>
  race.pipe(Effect.interruptible, fork, Effect.flatMap(Fiber.await), Effect.asVoid)

/** Waits for `wait`, but no longer than `millis` on the Clock. */
export const within = (wait: Effect.Effect<unknown>, millis: number): Effect.Effect<void> =>
  shielded(Effect.timeoutOption(wait, millis))

/** Like `setTimeout`, on Effect's Clock. It gives the function that clears the timer. */
export type SetTimer = (millis: number, onTime: () => void) => () => void

/** Timers on the Clock of the fiber that runs this. */
export const timers: Effect.Effect<SetTimer> = Effect.map(launcher, ({ runFork }) => (millis, onTime) => {
  let cleared = false
  const interrupt = runFork(Effect.interruptible(Effect.map(Effect.sleep(millis), () => cleared || onTime())))
  return () => {
    cleared = true
    interrupt()
  }
})

/** Waits until `condition` holds. Whatever can make it true must open `changed`. */
export const until = (changed: Latch, condition: () => boolean): Effect.Effect<void> =>
  Effect.suspend(() => {
    if (condition()) return Effect.void
    changed.close()
    return Effect.andThen(changed.await, until(changed, condition))
  })
