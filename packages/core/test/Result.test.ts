import { describe, expect, it } from "@effect/vitest"
import { Result } from "@parallelizer/core"
import { Cause, Exit, FiberId } from "effect"

const interrupt = Cause.interrupt(FiberId.none)
const kind = Result.match({
  onSuccess: (value) => ["value", value],
  onFailure: (error) => ["error", error],
  onPanic: (defect) => ["defect", defect],
  onInterrupted: () => ["interrupted"]
})

describe("Result", () => {
  it.each<[Exit.Exit<unknown, unknown>, unknown]>([
    [Exit.succeed(undefined), ["value", undefined]],
    [Exit.fail("e"), ["error", "e"]],
    [Exit.die(undefined), ["defect", undefined]],
    [Exit.failCause(interrupt), ["interrupted"]],
    [Exit.failCause(Cause.sequential(interrupt, Cause.fail("e"))), ["error", "e"]],
    [Exit.failCause(Cause.parallel(Cause.fail("e"), Cause.die("d"))), ["defect", "d"]]
  ])("classifies exit %# and gives it back whole", (exit, expected) => {
    const result = Result.fromExit(exit)
    expect(kind(result)).toEqual(expected)
    expect(Result.toExit(result)).toEqual(exit)
  })

  it("has one guard for each constructor", () => {
    const results = [Result.Success(1), Result.Failure("e"), Result.Panic("d"), Result.Interrupted()]
    const guards = [Result.isSuccess, Result.isFailure, Result.isPanic, Result.isInterrupted]
    expect(guards.map((guard) => results.filter((result) => guard(result)))).toEqual(results.map((result) => [result]))
  })
})
