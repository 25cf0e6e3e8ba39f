import * as Effect from "effect/Effect"
import { TestClock } from "effect/testing"

/** Effect 3's clock first waits until every fiber is suspended. Effect 4's waits for two turns. */
const untilQuiet = Effect.replicateEffect(Effect.yieldNow, 20, { discard: true })

export const adjust = (duration) => Effect.andThen(untilQuiet, Effect.andThen(TestClock.adjust(duration), untilQuiet))
export const setTime = (time) => Effect.andThen(untilQuiet, Effect.andThen(TestClock.setTime(time), untilQuiet))
export const sleeps = () =>
  TestClock.testClockWith((clock) => Effect.succeed(clock.stateUnsafe().sleeps.map(([time]) => time)))
