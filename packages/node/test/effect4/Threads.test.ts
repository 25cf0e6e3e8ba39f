// For Effect 4 only: where code that is right on Effect 3 would compile and then misbehave.
import { expect, it } from "@effect/vitest"
import { Threads } from "@parallelizer/node"
import { Cause, Duration, Effect, Exit, Fiber, Option, Result, Stream } from "effect"
import { makeCells, makePool, range, reached, warmUp } from "../threads/support.js"

const pool = (options: Threads.Options = {}) =>
  Threads.make(new URL("tasks.js", import.meta.url), { size: 1, ...options })

const reasonsOf = <A, E, R>(effect: Effect.Effect<A, E, R>) =>
  Effect.map(Effect.flip(Effect.sandbox(effect)), ({ reasons }) =>
    reasons.map((reason) => [reason._tag, reason._tag === "Fail" ? reason.error : Reflect.get(reason, "defect")])
  )

it.live("resumes no caller while it is still closing the pool", () =>
  Effect.gen(function* () {
    const cells = makeCells()
    const callers = yield* Effect.scoped(
      Effect.gen(function* () {
        const { stats, task } = yield* makePool()
        const call = (step: object) =>
          Effect.forkDetach(Effect.andThen(Effect.exit(task("perform").run(step)), stats), { startImmediately: true })
        yield* call({ cells, mark: 0, act: "poll" })
        yield* reached(cells, 0)
        return yield* Effect.forEach(range(3), () => call({}))
      })
    )
    expect((yield* Fiber.joinAll(callers)).map(({ queued }) => queued)).toEqual([0, 0, 0])
  })
)

it.effect("kills a thread at once for a killAfter of zero, under TestClock's own scheduler", () =>
  Effect.gen(function* () {
    const cells = makeCells()
    const perform = (yield* makePool({ killAfter: 0 })).task("perform")
    yield* warmUp(perform)
    const before = yield* perform.run({})
    const loop = yield* Effect.forkChild(perform.run({ cells, mark: 0, act: "loop" }))
    yield* reached(cells, 0)
    yield* Fiber.interrupt(loop)
    expect(yield* perform.run({})).not.toBe(before)
  })
)

it.effect("gives the flat Cause that the task had, with its like reasons", () =>
  Effect.gen(function* () {
    const { task } = yield* pool()
    const reasons = ["Fail", "Die", "Die", "Fail"].map((tag) => [tag, "alike"])
    expect(yield* reasonsOf(task("failWith").run(reasons))).toEqual(reasons)
    const here = Effect.ensuring(Effect.fail("first"), Effect.die("second"))
    expect(yield* reasonsOf(task("failThenDie").run(0))).toEqual(yield* reasonsOf(here))
  })
)

it.effect("keeps two like panics of one map", () =>
  Effect.gen(function* () {
    const cells = makeCells()
    const both = (yield* pool({ size: 2 })).task("panic").map([cells, cells])
    expect(yield* reasonsOf(both)).toEqual(range(2).map(() => ["Die", "alike"]))
  })
)

it.effect("compares keys by their structure", () =>
  Effect.gen(function* () {
    const where = (yield* pool({ size: 2 })).task("where")
    const threads = yield* Effect.forEach([1, 2, 2, 1], (user) => where.run(0, { key: { user } }))
    expect(threads.map((thread) => thread === threads[0])).toEqual([true, false, false, true])
  })
)

it.effect("tells an Effect from data that has its mark", () =>
  Effect.gen(function* () {
    const { run, task } = yield* pool()
    expect(yield* run({ "~effect/Effect": 1 })).toEqual({ "~effect/Effect": 1 })
    const handled = Effect.catchTag(task("refuse").run(3), "Refused", (error) => error)
    expect(yield* Effect.flip(handled)).toMatchObject({ _tag: "Refused", n: 3 })
  })
)

it.effect("does not end a Stream as a success for a task that fails with Done", () =>
  Effect.gen(function* () {
    const done = (yield* pool()).task("done")
    expect(Cause.isDone(yield* Effect.flip(done.run(0)))).toBe(true)
    expect(yield* reasonsOf(Stream.runCollect(done.stream(0)))).toMatchObject([
      ["Die", { message: expect.stringContaining("Cause.Done") }]
    ])
  })
)

it.effect("takes an Option or a Result for a value, which is cloned, and not for an Effect", () =>
  Effect.gen(function* () {
    const { task } = yield* pool()
    expect(yield* task("option").run(1)).toStrictEqual(structuredClone(Option.some(1)))
    expect(yield* task("result").run(1)).toStrictEqual(structuredClone(Result.fail(1)))
    expect(yield* task("unwrap").run(1)).toBe(1)
  })
)

it.effect.each([{}, { second: 1 }, { seconds: -1 }, { seconds: NaN }, Duration.millis(-1), "-Infinity", [-1, 0]])(
  "refuses the duration %o",
  (killAfter) =>
    Effect.map(reasonsOf(pool({ killAfter })), (reasons) =>
      expect(reasons).toMatchObject([["Die", { _tag: "InvalidOptionError", option: "killAfter" }]])
    )
)

it.effect.each([{ seconds: 1, milliseconds: 0 }, Duration.infinity, "Infinity"])(
  "takes the duration %o",
  (idleTimeout) =>
    Effect.map(Effect.exit(Effect.flatMap(pool({ idleTimeout }), ({ run }) => run(1))), (exit) =>
      expect(exit).toEqual(Exit.succeed(1))
    )
)
