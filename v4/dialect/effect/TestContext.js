import { TestClock } from "effect/testing"

export const TestContext = TestClock.layer()
