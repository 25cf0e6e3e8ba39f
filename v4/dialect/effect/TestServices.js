import { TestClock } from "effect/testing"

export const provideLive = TestClock.withLive
