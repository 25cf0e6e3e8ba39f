// A user's test, which installs.ts runs under the line's own @effect/vitest.
import { expect, it } from "@effect/vitest"
import { Parallel, Result } from "@parallelizer/core"
import { Interleave, MockWorker } from "@parallelizer/testing"
import { Effect } from "effect"

it.effect("gets a mock's answers in order, under any schedule", () =>
  Effect.gen(function* () {
    const worker = yield* MockWorker.make({ run: (name: string) => Result.Success(name.length) })
    expect(yield* Parallel.map(["a", "bb", "ccc"], (name) => worker.submit(name))).toEqual([1, 2, 3])
  }).pipe(Interleave.explore({ runs: 10 }))
)
