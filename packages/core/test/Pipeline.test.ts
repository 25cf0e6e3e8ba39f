import { describe, expect, it } from "@effect/vitest"
import { Pipeline, Result, StepError } from "@parallelizer/core"
import { Cause, Data, Effect, Fiber, Option, Predicate, Stream, TestClock, type Tracer } from "effect"
import { brief, defectOf, gates, isPending, logsOf, range, slowCleanup, start } from "./support.js"

const numbers = Pipeline.make<number>()
const add = (amount: number) => Pipeline.step(`add ${amount}`, (n: number) => Effect.succeed(n + amount))
const fail = Pipeline.step("fail", (_: number): Effect.Effect<number, string> => Effect.fail("bad"))
const never = Pipeline.step("never", (_: number) => Effect.die("a later step ran"))
const isPositive = (n: number) => n > 0

const notes = () => {
  const seen: Array<unknown> = []
  const note = (value: unknown) => Effect.sync(() => void seen.push(value))
  return { seen, note, paths: Pipeline.beforeStep(({ path }) => note(path.join("/"))) }
}

describe("steps", () => {
  it.effect("hand on their values, keep the context when they give nothing, and can be run again", () =>
    Effect.gen(function* () {
      const base = numbers.pipe(
        add(1),
        Pipeline.step("look", () => Effect.void)
      )
      const longer = base.pipe(Pipeline.step("none", (n) => Effect.succeed(n > 5 ? null : Option.some(n))))
      const runs = [
        Pipeline.run(longer, 1),
        longer.pipe(Pipeline.run(9)),
        Pipeline.run(base, 1),
        Pipeline.run(numbers, 7)
      ]
      expect(yield* Effect.all(runs)).toEqual([Option.some(2), null, 2, 7])
    })
  )

  it.effect("stop at the first failure, which names the step and its path", () =>
    Effect.gen(function* () {
      const pipeline = numbers.pipe(
        Pipeline.nested("outer", numbers.pipe(Pipeline.nested("inner", numbers.pipe(fail, never)))),
        never
      )
      const error = yield* Effect.flip(Pipeline.run(pipeline, 0))
      expect(error).toBeInstanceOf(StepError)
      expect(error).toMatchObject({ step: "fail", path: ["outer", "inner", "fail"], error: "bad" })
      expect(error.message).toBe('Step "outer" > "inner" > "fail" failed: bad')
      expect(yield* Effect.flip(Pipeline.run(pipeline, 0, { wrapErrors: false }))).toBe("bad")
    })
  )

  it.effect("explain an error that has no message, and keep a panic that came with it", () =>
    Effect.gen(function* () {
      class Missing extends Data.TaggedError("Missing")<{ readonly id: number }> {}
      const both = (id: number) =>
        Effect.failCause(Cause.parallel(Cause.fail(new Missing({ id })), Cause.die("cleanup")))
      const step = Pipeline.step("load", both)
      const cause = yield* Effect.flip(Effect.sandbox(Pipeline.run(numbers.pipe(step), 7)))
      expect([...Cause.failures(cause)]).toMatchObject([
        { message: expect.stringMatching(/"id":7.*Missing|Missing.*"id":7/) }
      ])
      expect([...Cause.failures(cause)][0]!.cause).toBeInstanceOf(Missing)
      expect([...Cause.defects(cause)]).toEqual(["cleanup"])
    })
  )

  it.effect("are skipped or chosen by predicates", () =>
    Effect.gen(function* () {
      const pipeline = numbers.pipe(
        Pipeline.step("negate", (n) => Effect.succeed(-n), { when: Predicate.not(isPositive) }),
        Pipeline.nested("large", numbers.pipe(add(100)), { when: (n) => n > 10 }),
        Pipeline.ifElse(
          "parity",
          (n) => n % 2 === 0,
          (n) => Effect.succeed(n / 2),
          numbers.pipe(add(1))
        )
      )
      expect(yield* Effect.forEach([-4, 3, 20], (n) => Pipeline.run(pipeline, n))).toEqual([2, 4, 60])
      const failing = numbers.pipe(Pipeline.ifElse("sign", isPositive, () => Effect.fail("bad"), numbers.pipe(fail)))
      const errors = yield* Effect.forEach([1, -1], (n) => Effect.flip(Pipeline.run(failing, n)))
      expect(errors.map(({ path }) => path)).toEqual([["sign"], ["sign", "fail"]])
    })
  )

  it.effect("let a handler watch, clear or replace their outcome", () =>
    Effect.gen(function* () {
      const { note, seen } = notes()
      const run = (n: number) => {
        if (n === 0) throw "thrown"
        return n > 0 ? Effect.succeed(n * 2) : Effect.fail("bad")
      }
      const watched = numbers.pipe(Pipeline.step("s", run, { handler: (result, n) => note([brief(result), n]) }))
      expect(yield* Effect.forEach([1, -1, 0], (n) => Pipeline.run(watched, n))).toEqual([2, -1, 0])
      expect(seen).toEqual([
        [2, 1],
        [{ error: "bad" }, -1],
        [{ defect: "thrown" }, 0]
      ])
      const replaced = numbers.pipe(
        Pipeline.step("s", run, {
          handler: (result) => (Result.isSuccess(result) ? Effect.fail("worse") : Effect.succeed(5))
        })
      )
      expect(yield* Pipeline.run(replaced, -1)).toBe(5)
      expect(yield* Effect.flip(Pipeline.run(replaced, 1))).toMatchObject({ step: "s", error: "worse" })
    })
  )

  it.effect("abort only their own pipeline", () =>
    Effect.gen(function* () {
      const inner = numbers.pipe(Pipeline.abort("enough", { when: isPositive }), add(10))
      const outer = numbers.pipe(Pipeline.nested("inner", inner), add(100), Pipeline.abort("end"), never)
      expect(yield* Effect.forEach([1, 0], (n) => Pipeline.run(outer, n))).toEqual([101, 110])
    })
  )

  it.effect("each have a span, under that of the step around them", () =>
    Effect.gen(function* () {
      const names = (span: Tracer.AnySpan): Array<string> =>
        span._tag === "Span" ? [...Option.match(span.parent, { onNone: () => [], onSome: names }), span.name] : []
      const leaf = numbers.pipe(Pipeline.step("leaf", () => Effect.map(Effect.currentSpan, names)))
      const pool = numbers.pipe(
        Pipeline.fanOut(
          "pool",
          () => [Pipeline.run(leaf, 0)],
          (_, [one]) => Result.toEffect(one!)
        )
      )
      const all = Pipeline.run(numbers.pipe(add(1), Pipeline.nested("outer", pool)), 0)
      expect(yield* Effect.withSpan(all, "job")).toEqual(["job", "outer", "pool", "leaf"])
    })
  )

  it.effect("may be thousands", () =>
    Effect.gen(function* () {
      expect(
        yield* Pipeline.run(
          range(5000).reduce((pipeline) => pipeline.pipe(add(1)), numbers),
          0
        )
      ).toBe(5000)
    })
  )
})

describe("hooks and finalizers", () => {
  it.effect("hooks run before each step that runs, in nested pipelines and children too, outer ones first", () =>
    Effect.gen(function* () {
      const { note, paths, seen } = notes()
      const unrelated = Pipeline.step("plain", (n: number) => Pipeline.run(numbers.pipe(add(9)), n))
      const inner = numbers.pipe(
        add(2),
        Pipeline.beforeStep((_, context) => note(context))
      )
      const pipeline = numbers.pipe(
        add(1),
        paths,
        Pipeline.abort("skipped", { when: () => false }),
        Pipeline.nested("inner", inner),
        Pipeline.fanOut("pool", (n) => [Pipeline.run(numbers.pipe(unrelated), n)])
      )
      yield* Pipeline.run(pipeline, 0)
      expect(seen).toEqual(["add 1", "inner", "inner/add 2", 1, "pool", "pool/plain"])
    })
  )

  it.effect("a finalizer sees every outcome of the whole pipeline, and leaves it alone", () =>
    Effect.gen(function* () {
      const { note, seen } = notes()
      const outcomes = [Effect.succeed(9), Effect.fail("bad"), Effect.die("boom"), Effect.never]
      const pipeline = numbers.pipe(
        Pipeline.finalizer((result, n) => note([n, brief(result)])),
        Pipeline.abort("none", { when: (n) => n < 0 }),
        Pipeline.step("s", (n) => outcomes[n]!)
      )
      const exits = yield* Effect.forEach([-1, 0, 1, 2, 3], (n) =>
        Effect.flatMap(start(Pipeline.run(pipeline, n)), Fiber.interrupt)
      )
      const expected = [-1, 9, { error: expect.objectContaining({ error: "bad" }) }, { defect: "boom" }, "interrupted"]
      expect(exits.map((exit) => brief(Result.fromExit(exit)))).toEqual(expected)
      expect(seen).toEqual(expected.map((outcome, index) => [index - 1, outcome]))
    })
  )

  it.effect("finalizers all run once, inner and later ones first, though one panics", () =>
    Effect.gen(function* () {
      const { note, seen } = notes()
      const last = (name: string) => Pipeline.finalizer((_, __: number) => note(name))
      const panic = Pipeline.finalizer((_, __: number) => Effect.die("boom"))
      const pipeline = numbers.pipe(
        last("a"),
        panic,
        last("b"),
        Pipeline.nested("n", numbers.pipe(last("inner"), fail))
      )
      const cause = yield* Effect.flip(Effect.sandbox(Pipeline.run(pipeline, 0, { wrapErrors: false })))
      expect([seen, [...Cause.failures(cause)], [...Cause.defects(cause)]]).toEqual([
        ["inner", "b", "a"],
        ["bad"],
        ["boom"]
      ])
    })
  )
})

describe("children", () => {
  const briefs = (context: number, results: Array<Result.Result<unknown, unknown>>) =>
    Effect.succeed({ context, results: results.map(brief) })

  it.effect.each(["all", 2, 1] as const)("run %s at a time, and their Results come in supply order", (size) =>
    Effect.gen(function* () {
      const tasks = gates<number>()
      const child = numbers.pipe(Pipeline.step("wait", tasks.run), add(10))
      let pulled = 0
      function* supplier(count: number) {
        while (pulled < count) yield Pipeline.run(child, pulled++)
      }
      const step =
        size === "all" ? Pipeline.fanOut("all", supplier, briefs) : Pipeline.workerPool("all", size, supplier, briefs)
      const fiber = yield* start(Pipeline.run(numbers.pipe(step), 4))
      expect(pulled).toBe(size === "all" ? 4 : size)
      yield* tasks.open(3, 1, 2, 0)
      expect(yield* Fiber.join(fiber)).toEqual({ context: 4, results: [10, 11, 12, 13] })
      expect([tasks.peak, tasks.started]).toEqual([size === "all" ? 4 : size, range(4)])
    })
  )

  const mixed = [Pipeline.run(numbers.pipe(fail), 0), Effect.die("boom"), Effect.interrupt, Pipeline.run(numbers, 3)]

  it.effect("all run whatever fails, from any kind of supplier", () =>
    Effect.gen(function* () {
      async function* slowly() {
        yield* mixed
      }
      const error = expect.objectContaining({ path: ["all", "fail"], error: "bad" })
      for (const children of [mixed, Stream.fromIterable(mixed), Effect.succeed(mixed), slowly()]) {
        const supplier = (): Pipeline.Children<number, StepError, never> => children
        const { results } = yield* Pipeline.run(numbers.pipe(Pipeline.workerPool("all", 1, supplier, briefs)), 0)
        expect(results).toEqual([{ error }, { defect: "boom" }, "interrupted", 3])
      }
      const none = numbers.pipe(Pipeline.fanOut("all", () => [], briefs))
      expect(yield* Pipeline.run(none, 1)).toEqual({ context: 1, results: [] })
    })
  )

  it.effect("are logged when they fail and there is no handler", () =>
    Effect.gen(function* () {
      const { note, seen } = notes()
      const logs = yield* logsOf(
        Effect.tap(
          Pipeline.run(
            numbers.pipe(
              Pipeline.workerPool("all", 1, () => mixed),
              add(1)
            ),
            1
          ),
          note
        )
      )
      expect(seen).toEqual([2])
      expect(logs).toEqual(
        [/"all": child 0 failed.*bad/, /child 1 failed.*boom/, /child 2 failed/].map((text) =>
          expect.stringMatching(text)
        )
      )
    })
  )

  it.effect("fail the step through the handler", () =>
    Effect.gen(function* () {
      const pipeline = numbers.pipe(
        Pipeline.fanOut(
          "all",
          () => mixed,
          (_, { length }) => Effect.fail(length)
        ),
        never
      )
      expect(yield* Effect.flip(Pipeline.run(pipeline, 0))).toMatchObject({ step: "all", error: 4 })
    })
  )

  it.effect.each(["the supplier fails", "the run is interrupted"])("are interrupted and awaited when %s", (how) =>
    Effect.gen(function* () {
      const { note, seen } = notes()
      const child = numbers.pipe(
        Pipeline.step("slow", () => slowCleanup(() => seen.push("cleanup"))),
        Pipeline.finalizer(() => note("child"))
      )
      const rest = how === "the supplier fails" ? Stream.fail("bad") : Stream.never
      const pipeline = numbers.pipe(
        Pipeline.fanOut(
          "all",
          () => Stream.concat(Stream.succeed(Pipeline.run(child, 0)), rest),
          () => note("handler")
        ),
        Pipeline.finalizer(() => note("parent"))
      )
      const fiber = yield* start(Pipeline.run(pipeline, 0, { wrapErrors: false }))
      if (how === "the run is interrupted") yield* start(Fiber.interrupt(fiber))
      expect(isPending(fiber)).toBe(true)
      yield* TestClock.adjust("1 second")
      const exit = yield* Fiber.await(fiber)
      expect(brief(Result.fromExit(exit))).toEqual(how === "the supplier fails" ? { error: "bad" } : "interrupted")
      expect(seen).toEqual(["cleanup", "child", "parent"])
    })
  )
})

it.effect.each<[string, Pipeline.Step<number, unknown>]>([
  ["size", Pipeline.workerPool("p", 0, () => [])],
  ["size", Pipeline.workerPool("p", -1, () => [])],
  ["size", Pipeline.workerPool("p", undefined as never, () => [])],
  ["size", Pipeline.nested("n", numbers.pipe(Pipeline.workerPool("p", 1.5, () => [])))],
  ["name", Pipeline.step("", () => Effect.void)],
  ["run", Pipeline.step("s", Effect.void as never)],
  ["options", Pipeline.step("s", () => Effect.void, isPositive as never)],
  ["pipeline", Pipeline.nested("n", Effect.void as never)],
  ["supplier", Pipeline.fanOut("f", [] as never)]
])("refuses a bad argument before the first step: %#", ([option, step]) =>
  Effect.gen(function* () {
    const pipeline = numbers.pipe(
      Pipeline.step("first", (): Effect.Effect<void> => Effect.die("ran")),
      step
    )
    expect(yield* defectOf(Pipeline.run(pipeline, 0))).toMatchObject({ _tag: "InvalidOptionError", option })
  })
)
