import { describe, expect, it } from "@effect/vitest"
import { Batcher, InvalidOptionError, Metrics, WouldDeadlockError } from "@parallelizer/core"
import { Context, Effect, Exit, Fiber, Metric, Scope, Stream, TestClock } from "effect"
import { defectOf, logsOf, range } from "./support.js"
import { begin, finish, inTime, rest, type Time } from "./virtual.js"

/** A Batcher whose batches are noted as they start, take 100 ms, and give each input's negative or fail on a 13. */
const noting = (time: Time, options: Batcher.Options) =>
  Effect.gen(function* () {
    const starts: Array<string> = []
    const run = (batch: ReadonlyArray<number>) => {
      starts.push(`${batch.join()}@${time.now}`)
      return Effect.delay(batch.includes(13) ? Effect.fail(`of ${batch.join()}`) : Effect.succeed(batch.map(neg)), 100)
    }
    const batcher = yield* Batcher.make(run, options)
    return { ...batcher, starts: () => starts.join(" ") }
  })

const neg = (n: number) => -n
const together = <A, E>(inputs: Array<number>, f: (input: number) => Effect.Effect<A, E>) =>
  Effect.forEach(inputs, f, { concurrency: "unbounded" })

const withBatcher =
  (
    options: Batcher.Options,
    test: (batcher: Effect.Effect.Success<ReturnType<typeof noting>>, time: Time) => Effect.Effect<unknown, unknown>
  ) =>
  () =>
    inTime((time) => Effect.flatMap(noting(time, options), (batcher) => test(batcher, time)))

describe("a batch", () => {
  it.effect(
    "takes what gathered while the last ran, up to its size, and gives each caller its own value",
    withBatcher({ size: 3 }, ({ starts, submit }, time) =>
      Effect.gen(function* () {
        const first = yield* begin(submit(1))
        expect(yield* finish(time, together([2, 3, 4, 5], submit))).toEqual([-2, -3, -4, -5])
        expect([first.exit, starts()]).toEqual([Exit.succeed(-1), "1@0 2,3,4@100 5@200"])
      })
    )
  )

  it.effect(
    "takes callers who come in the same instant together",
    withBatcher({ size: 50 }, ({ starts, submit }, time) =>
      Effect.gen(function* () {
        yield* finish(time, together(range(10), submit))
        expect(starts()).toBe(`${range(10).join()}@0`)
      })
    )
  )

  it.effect(
    "goes when it is full, or when its oldest input has waited",
    withBatcher({ size: 3, within: 500 }, ({ call, callAll, starts }, time) =>
      Effect.gen(function* () {
        yield* Effect.all([call(1), time.pass(300), call(2), time.pass(400)])
        yield* Effect.all([callAll([3, 4]), time.pass(50), callAll([5, 6]), time.pass(1000)])
        expect([starts(), time.timers.size]).toEqual(["1,2@500 3,4,5@750 6@1250", 0])
      })
    )
  )

  it.effect(
    "runs beside others up to the concurrency, and stats count inputs",
    withBatcher({ size: 2, concurrency: 2 }, ({ callAll, starts, stats, wait }, time) =>
      Effect.gen(function* () {
        yield* Effect.all([callAll([1, 2, 3, 4, 5]), rest])
        expect(yield* stats).toMatchObject({ state: "open", concurrency: 2, running: 4, queued: 1 })
        yield* finish(time, wait)
        expect([starts(), yield* stats]).toMatchObject(["1,2@0 3,4@0 5@100", { state: "closed", succeeded: 5 }])
      })
    )
  )

  it.effect(
    "that fails, fails all its inputs and no others",
    withBatcher({ size: 2, within: 10 }, ({ stats, submit, wait }, time) =>
      Effect.gen(function* () {
        const all = together([1, 2, 13, 4, 5], (n) => Effect.merge(submit(n)))
        expect(yield* finish(time, all)).toEqual([-1, -2, "of 13,4", "of 13,4", -5])
        expect([yield* wait, yield* stats]).toMatchObject([undefined, { succeeded: 3, failed: 2 }])
      })
    )
  )

  it.scoped("may give nothing, and any other count is a defect of that batch alone", () =>
    Effect.gen(function* () {
      const answers: Array<unknown> = [undefined, [1], [1, 2, 3], "ab", null, ["a", "b"]]
      const { submit } = yield* Batcher.make(() => Effect.succeed(answers.shift() as Array<string>), {
        size: 2,
        within: "1 hour"
      })
      expect(yield* together([1, 2], submit)).toEqual([undefined, undefined])
      while (answers.length > 1) {
        const defects = yield* together([1, 2], (n) => defectOf(submit(n)))
        expect(defects).toEqual([expect.any(InvalidOptionError), defects[0]])
      }
      expect(yield* together([1, 2], submit)).toEqual(["a", "b"])
    })
  )

  it.scoped("has a Scope of its own, and an array that it may empty", () =>
    Effect.gen(function* () {
      let open = 0
      const connection = Effect.acquireRelease(
        Effect.sync(() => open++),
        () => Effect.map(rest, () => open--)
      )
      const run = (batch: ReadonlyArray<number>) => Effect.as(connection, (batch as Array<number>).splice(0))
      const { submit } = yield* Batcher.make(run, { size: 2, within: "1 hour" })
      expect([yield* together([1, 2], submit), open]).toEqual([[1, 2], 0])
    })
  )

  it.scoped("that submits to its own Batcher, with no slot left, is a WouldDeadlockError", () =>
    Effect.gen(function* () {
      const run = (batch: ReadonlyArray<number>): Effect.Effect<void, unknown> => batcher.submit(batch[0]! + 1)
      const batcher: Batcher.Batcher<number, void, unknown> = yield* Batcher.make(run, { size: 2 })
      expect(yield* defectOf(batcher.submit(1))).toBeInstanceOf(WouldDeadlockError)
    })
  )
})

describe("an interrupted submit", () => {
  it.effect(
    "leaves a batch that has not started, whose time then counts from the next oldest",
    withBatcher({ size: 3, within: 500 }, ({ starts, submit }, time) =>
      Effect.gen(function* () {
        const first = yield* begin(submit(1))
        yield* time.pass(200)
        const second = yield* begin(submit(2))
        yield* Effect.all([Fiber.interrupt(first.fiber), finish(time, Fiber.join(second.fiber))])
        yield* Effect.all([Fiber.interrupt((yield* begin(submit(3))).fiber), rest])
        expect([starts(), time.timers.size]).toEqual(["2@700", 0])
      })
    )
  )

  it.effect(
    "returns at once from one that has, which runs to its end",
    withBatcher({ size: 2, within: 500 }, ({ stats, submit }, time) =>
      Effect.gen(function* () {
        const [first, second] = [yield* begin(submit(1)), yield* begin(submit(2))]
        yield* Effect.all([Fiber.interrupt(first.fiber), time.pass(100)])
        expect([second.exit, yield* stats]).toMatchObject([Exit.succeed(-2), { succeeded: 2 }])
      })
    )
  )

  it.effect(
    "is not accepted if it waited for room, and the others keep their turn",
    withBatcher({ size: 2, capacity: 2 }, ({ callAll, starts, stats, submit }, time) =>
      Effect.gen(function* () {
        yield* callAll([1, 2, 3, 4])
        const waiting = yield* Effect.forEach([5, 6, 7], (n) => begin(submit(n)))
        expect(yield* stats).toMatchObject({ running: 2, queued: 2 })
        yield* Effect.all([Fiber.interrupt(waiting[1]!.fiber), time.pass(300)])
        expect([starts(), yield* stats]).toMatchObject(["1,2@0 3,4@100 5,7@200", { interrupted: 0 }])
      })
    )
  )
})

describe("the end", () => {
  it.effect(
    "by wait sends what is left at once, can be interrupted, and refuses later calls",
    withBatcher({ size: 9, within: Infinity }, ({ callAll, starts, submit, wait }, time) =>
      Effect.gen(function* () {
        yield* Effect.all([callAll(Stream.make(1, 2)), time.pass(5000)])
        yield* Effect.all([Fiber.interrupt((yield* begin(wait)).fiber), finish(time, wait)])
        expect([starts(), time.now]).toEqual(["1,2@5000", 5100])
        expect(yield* Effect.flip(submit(3))).toMatchObject({ subject: "Batcher", reason: "closed" })
      })
    )
  )

  it.effect("by wait is the first failure of a call, and each failed batch is logged once, as it happens", () =>
    Effect.gen(function* () {
      const program = withBatcher({ size: 2, within: 10 }, ({ callAll, starts, wait }, time) =>
        Effect.gen(function* () {
          yield* Effect.all([callAll([1, 13, 2, 13, 3]), time.pass(100), Effect.logInfo("later")])
          expect([yield* Effect.flip(finish(time, wait)), yield* Effect.flip(wait)]).toEqual(["of 1,13", "of 1,13"])
          expect(starts()).toBe("1,13@0 2,13@100 3@200")
        })
      )
      expect(yield* logsOf(program())).toEqual(["of 1,13", "later", "of 2,13"].map((it) => expect.stringContaining(it)))
    })
  )

  it.scoped("by wait is an interruption if a batch interrupted itself, unless another failed", () =>
    Effect.gen(function* () {
      const endOf = (...batches: Array<Effect.Effect<void, string>>) =>
        Effect.flatMap(
          Batcher.make(() => batches.shift()!, { size: 1 }),
          ({ callAll, wait }) => Effect.exit(Effect.zipRight(callAll([1, 2]), wait))
        )
      expect(Exit.isInterrupted(yield* endOf(Effect.interrupt, Effect.void))).toBe(true)
      expect(yield* Effect.flip(yield* endOf(Effect.interrupt, Effect.fail("lost")))).toBe("lost")
    })
  )

  it.effect.each([
    [undefined, "cancelled cancelled cancelled closed"],
    [150, "-1 cancelled cancelled closed"],
    [900, "-1 -2 -3 closed"]
  ] as const)("of the scope releases every caller, after a grace period: %j", ([gracePeriod, outcomes]) =>
    inTime((time) =>
      Effect.gen(function* () {
        const scope = yield* Scope.make()
        const { submit } = yield* Scope.extend(noting(time, { size: 2, capacity: 2, gracePeriod }), scope)
        const outcome = (n: number) =>
          Effect.catchAll(submit(n), (error) => Effect.succeed(typeof error === "string" ? error : error.reason))
        const callers = yield* Effect.forEach([1, 2, 3, 4], (n) => begin(outcome(n)))
        yield* finish(time, Scope.close(scope, Exit.void))
        const seen = yield* Effect.forEach(callers, ({ fiber }) => Fiber.join(fiber))
        expect([seen.join(" "), time.timers.size]).toEqual([outcomes, 0])
      })
    )
  )
})

it.effect(
  "metrics count inputs",
  withBatcher({ size: 2, name: "batched" }, ({ callAll, wait }, time) =>
    Effect.gen(function* () {
      const { queued, results, running } = Metrics.named("batched")
      yield* Effect.all([callAll([1, 2, 13]), rest])
      expect(yield* Effect.forEach([running, queued], Metric.value)).toMatchObject([{ value: 2 }, { value: 1 }])
      yield* Effect.flip(finish(time, wait))
      const counts = yield* Effect.forEach([results.Success, results.Failure], Metric.value)
      expect(counts).toMatchObject([{ count: 2 }, { count: 1 }])
    })
  )
)

it.effect("TestClock drives it, and runSync can run it", () =>
  Effect.gen(function* () {
    const sizes = (within: number) =>
      Effect.flatMap(
        Batcher.make((batch: ReadonlyArray<number>) => Effect.succeed(batch.map(() => batch.length)), {
          size: 5,
          within
        }),
        ({ submit }) => together([1, 2], submit)
      ).pipe(Effect.scoped)
    const { fiber } = yield* begin(sizes(60_000))
    expect(yield* Effect.zipRight(TestClock.adjust(60_000), Fiber.join(fiber))).toEqual([2, 2])
    expect(Effect.runSync(sizes(0))).toEqual([2, 2])
  })
)

it.effect("comes as a Layer, whose batches have the services of its maker", () =>
  Effect.gen(function* () {
    class Factor extends Context.Tag("Factor")<Factor, number>() {}
    class Scaled extends Context.Tag("Scaled")<Scaled, Batcher.Batcher<number, number>>() {}
    const layer = Batcher.layer(Scaled, (batch) => Effect.map(Factor, (by) => batch.map((n) => by * n)), { size: 4 })
    const use = Effect.flatMap(Scaled, ({ submit }) => Effect.provideService(submit(2), Factor, 100))
    expect(yield* use.pipe(Effect.provide(layer), Effect.provideService(Factor, 3))).toBe(6)
  })
)

it.scoped.each<[string, object | undefined]>([
  ["size", undefined],
  ["size", { size: 0 }],
  ["size", { size: Infinity }],
  ["within", { size: 1, within: -1 }],
  ["within", { size: 1, within: "soon" }],
  ["capacity", { size: 5, capacity: 4 }],
  ["concurrency", { size: 1, concurrency: 1.5 }],
  ["gracePeriod", { size: 1, gracePeriod: NaN }],
  ["name", { size: 1, name: "" }]
])("a bad option is refused by name: %j", ([option, options]) =>
  Effect.gen(function* () {
    const defect = yield* defectOf(Batcher.make(() => Effect.void, options as Batcher.Options))
    expect(defect).toMatchObject({ _tag: "InvalidOptionError", option })
  })
)
