// Races that need one particular schedule, each by itself.
import { expect, it } from "@effect/vitest"
import { Group } from "@parallelizer/core"
import { Interleave } from "@parallelizer/testing"
import { Effect, Exit, Fiber } from "effect"

const afterYields = (count: number) => Effect.replicateEffect(Effect.yieldNow(), count)

it.effect.each([0, 2, 6])("a Group.wait that succeeds lets its timeout cancel nothing (%i)", (yields) =>
  Effect.gen(function* () {
    const group = yield* Group.make()
    let ran = false
    const waiter = yield* Effect.fork(group.wait({ timeout: 0 }))
    yield* afterYields(yields)
    yield* group.add(Effect.map(afterYields(3), () => (ran = true)))
    const exit = yield* Fiber.await(waiter)
    yield* group.wait()
    expect(ran || Exit.isFailure(exit)).toBe(true)
  }).pipe(Interleave.explore())
)

it.effect("a Group.wait that succeeds leaves a failure to the next one", () =>
  Effect.gen(function* () {
    const group = yield* Group.make()
    const waiter = yield* Effect.fork(Effect.isFailure(group.wait({ timeout: "1 hour" })))
    yield* group.add(Effect.fail("bad"))
    expect([yield* Fiber.join(waiter), yield* Effect.isFailure(group.wait())]).toContain(true)
  }).pipe(Interleave.explore())
)
