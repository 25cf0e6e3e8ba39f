import * as Clock from "effect/Clock"
import * as Effect from "effect/Effect"
import type * as Schedule from "effect/Schedule"
import * as ScheduleIntervals from "effect/ScheduleIntervals"

/** Feeds a schedule one error, and gives how many milliseconds to wait, or nothing once the schedule has ended. */
export type Step<E> = (error: E) => Effect.Effect<number | undefined>

/** One pass through a schedule, without the sleeps that Effect's own driver would add. */
export const stepper = <E>(schedule: Schedule.Schedule<unknown, E>): Step<E> => {
  let state: unknown = schedule.initial
  return (error) =>
    Effect.flatMap(Clock.currentTimeMillis, (now) =>
      Effect.map(schedule.step(now, error, state), ([next, , decision]) => {
        state = next
        return decision._tag === "Done" ? undefined : Math.max(ScheduleIntervals.start(decision.intervals) - now, 0)
      })
    )
}
