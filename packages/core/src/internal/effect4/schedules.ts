import * as Clock from "effect/Clock"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Pull from "effect/Pull"
import * as Schedule from "effect/Schedule"

/** Feeds a schedule one error, and gives how many milliseconds to wait, or nothing once the schedule has ended. */
export type Step<E> = (error: E) => Effect.Effect<number | undefined>

/** One pass through a schedule, without the sleeps that Effect's own `retry` would add. */
export const stepper = <E>(schedule: Schedule.Schedule<unknown, E>): Step<E> => {
  let step: ((now: number, error: E) => Pull.Pull<[unknown, Duration.Duration], never, unknown>) | undefined
  return (error) =>
    Effect.gen(function* () {
      step ??= yield* Schedule.toStep(schedule)
      const [, delay] = yield* step(yield* Clock.currentTimeMillis, error)
      return Math.max(Duration.toMillis(delay), 0)
    }).pipe(Pull.catchDone(() => Effect.succeed(undefined)))
}
