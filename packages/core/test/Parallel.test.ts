import { describe, expect, it } from "@effect/vitest"
import { InvalidOptionError, Parallel } from "@parallelizer/core"
import { Cause, Chunk, Effect, Exit, FastCheck, Fiber, pipe, Stream, TestClock } from "effect"
import { brief, defectOf, gates, isPending, logsOf, range, settle, slowCleanup, start } from "./support.js"

const pair = (value: unknown, key: unknown) => Effect.succeed([value, key])

const counting = () => {
  const source = {
    pulled: 0,
    closed: false,
    *[Symbol.iterator]() {
      try {
        for (;;) yield source.pulled++
      } finally {
        source.closed = true
      }
    }
  }
  return source
}

describe("loops", () => {
  it.effect("give each kind of source its values and keys", () =>
    Effect.gen(function* () {
      const sources = [2, ["a"], new Set(["s"]), new Map([["k", "v"]]), { field: 1 }, 0]
      expect(yield* Effect.forEach(sources, (source) => Parallel.map(source, pair))).toEqual([
        [
          [0, 0],
          [1, 1]
        ],
        [["a", 0]],
        [["s", 0]],
        [["v", "k"]],
        [[1, "field"]],
        []
      ])
      expect(yield* pipe(["x"], Parallel.map(pair, { concurrency: 1 }))).toEqual([["x", 0]])
    })
  )

  it.effect.each([-1, 1.5, NaN, Infinity, null, Effect.succeed([1]), Promise.resolve([1])])(
    "refuse source %#",
    (source) =>
      Effect.gen(function* () {
        const defect = yield* defectOf(Parallel.forAll(source as number, pair))
        expect(defect).toBeInstanceOf(InvalidOptionError)
        expect(defect).toMatchObject({ option: typeof source === "number" ? "count" : "source" })
      })
  )

  it.effect("let the other lanes take all that a slow item leaves", () =>
    Effect.gen(function* () {
      const tasks = gates<number>()
      let quick = 0
      const all = yield* start(
        Parallel.forAll(100, (n) => (n === 0 ? tasks.run(n) : Effect.sync(() => ++quick)), { concurrency: 2 })
      )
      expect([quick, isPending(all)]).toEqual([99, true])
      yield* tasks.open(0)
      expect(yield* Fiber.join(all)).toBeUndefined()
    })
  )

  it.effect("run everything at once in parForAll and parBegin, and keep shapes in begin", () =>
    Effect.gen(function* () {
      const tasks = gates<number>()
      const fibers = [
        yield* start(Parallel.parForAll(50, tasks.run)),
        yield* start(Parallel.parBegin(range(50).map(tasks.run)))
      ]
      expect(tasks.running).toBe(100)
      yield* Fiber.interruptAll(fibers)
      expect(tasks.running).toBe(0)
      expect(yield* Parallel.begin({ a: Effect.succeed(1), concurrency: Effect.succeed(2) })).toEqual({
        a: 1,
        concurrency: 2
      })
      expect(yield* pipe([Effect.succeed(1), Effect.succeed("b")], Parallel.begin({ concurrency: 1 }))).toEqual([
        1,
        "b"
      ])
      expect(yield* pipe(new Map([["k", Effect.succeed(1)]]), Parallel.parBegin())).toEqual([1])
    })
  )

  it.effect("pull an endless source only as far as they get, and close it", () =>
    Effect.gen(function* () {
      const failAt5 = (n: number) => (n === 5 ? Effect.fail("five") : Effect.void)
      const [one, all] = [counting(), counting()]
      expect(yield* Effect.exit(Parallel.map(one, failAt5, { concurrency: 1 }))).toEqual(Exit.fail("five"))
      expect(yield* Effect.exit(Parallel.parForAll(all, failAt5))).toEqual(Exit.fail("five"))
      expect([one.pulled, one.closed, all.closed]).toEqual([6, true, true])
    })
  )

  it.effect("fail only after the other tasks have cleaned up, so a retry overlaps nothing", () =>
    Effect.gen(function* () {
      const events: Array<string> = []
      const task = (n: number) =>
        Effect.suspend(() => {
          events.push(`start ${n}`)
          return n === 1 ? Effect.fail("e") : slowCleanup(() => events.push(`clean ${n}`))
        })
      const twice = yield* start(Effect.flip(Effect.retry(Parallel.map(5, task, { concurrency: 2 }), { times: 1 })))
      yield* TestClock.adjust("2 seconds")
      expect(yield* Fiber.join(twice)).toBe("e")
      expect(events).toEqual(["start 0", "start 1", "clean 0", "start 0", "start 1", "clean 0"])
    })
  )

  it.effect("die with a source that throws, after cleaning up", () =>
    Effect.gen(function* () {
      function* broken() {
        yield* [1, 2]
        throw "source"
      }
      const tasks = gates<number>()
      expect(yield* defectOf(Parallel.settle(broken(), tasks.run, { concurrency: 4 }))).toBe("source")
      expect(tasks.interrupted).toEqual([1, 2])
    })
  )

  it.effect("lose no panic of a cleanup", () =>
    Effect.gen(function* () {
      const panicky = Effect.ensuring(Effect.never, Effect.die("cleanup"))
      const cause = yield* Effect.flip(Effect.sandbox(Parallel.parBegin([panicky, Effect.fail("first")])))
      expect([...Cause.failures(cause), ...Cause.defects(cause)]).toEqual(["first", "cleanup"])
      const logs = yield* logsOf(Effect.flatMap(start(Parallel.parBegin([panicky])), Fiber.interrupt))
      expect(logs).toEqual([expect.stringContaining("cleanup")])
    })
  )

  it.effect("settle every task at its own index", () =>
    Effect.gen(function* () {
      const task = (n: number) => Effect.delay(n === 2 ? Effect.fail("third") : Effect.succeed(n), 10 - n)
      const all = yield* start(Parallel.settle(10, task, { concurrency: 10 }))
      yield* TestClock.adjust(10)
      expect((yield* Fiber.join(all)).map(brief)).toEqual([0, 1, { error: "third" }, 3, 4, 5, 6, 7, 8, 9])
    })
  )
})

describe("stream", () => {
  const into = <A, E>(stream: Stream.Stream<A, E>, seen: Array<A>) =>
    start(Stream.runForEach(stream, (a) => Effect.sync(() => seen.push(a))))

  it.effect("fails with the error itself, and logs the panic of a task that is cleaned up", () =>
    Effect.gen(function* () {
      const task = (n: number) =>
        n === 0
          ? Effect.onInterrupt(Effect.never, () => Effect.die("late"))
          : Effect.zipRight(settle, Effect.fail("first"))
      const error = Effect.flip(Stream.runDrain(Parallel.stream(Stream.make(0, 1), task, { concurrency: 2 })))
      const logs = yield* logsOf(Effect.map(error, (error) => expect(error).toBe("first")))
      expect(logs).toEqual([expect.stringContaining("late")])
    })
  )

  it.effect.each([
    ["input", [0, 1]],
    ["completed", [1, 3, 0]]
  ] as const)("is concurrent over one-element chunks, and emits promptly in %s order", ([order, expected]) =>
    Effect.gen(function* () {
      const [tasks, seen] = [gates<number>(), [] as Array<number>]
      const consumer = yield* into(Parallel.stream(Stream.range(0, 3, 1), tasks.run, { concurrency: 4, order }), seen)
      expect(tasks.running).toBe(4)
      yield* tasks.open(1, 3, 0)
      expect(seen).toEqual(expected)
      yield* Effect.zipRight(tasks.open(2), Fiber.join(consumer))
      expect(seen).toHaveLength(4)
    })
  )

  it.effect("reads no further ahead of its consumer than its buffer", () =>
    Effect.gen(function* () {
      let read = 0
      const consumer = gates<number>()
      const source = Stream.repeatEffect(Effect.sync(() => read++))
      const fiber = yield* start(
        Stream.runForEach(Parallel.stream(source, Effect.succeed, { concurrency: 2, buffer: 5 }), consumer.run)
      )
      for (const n of range(12)) {
        expect(read - consumer.started.length).toBeLessThanOrEqual(5)
        yield* consumer.open(n)
      }
      expect(consumer.started).toEqual(range(13))
      yield* Fiber.interrupt(fiber)
    })
  )

  it.effect("never runs two at concurrency 1 behind a slow source", () =>
    Effect.gen(function* () {
      const tasks = gates<number>()
      const source = Stream.mapEffect(Stream.range(0, 3), (n) => Effect.delay(Effect.succeed(n), 10))
      const consumer = yield* into(Parallel.stream(source, tasks.run, { concurrency: 1, buffer: 2 }), [])
      for (const n of range(4)) yield* Effect.zipRight(TestClock.adjust(25), tasks.open(n))
      yield* Fiber.join(consumer)
      expect([tasks.started, tasks.peak]).toEqual([range(4), 1])
    })
  )

  it.effect("returns from an interruption after slow cleanups", () =>
    Effect.gen(function* () {
      let cleaned = 0
      const consumer = yield* into(
        Parallel.stream(Stream.range(0, 9), () => slowCleanup(() => cleaned++), { concurrency: 3 }),
        []
      )
      const interruption = yield* start(Fiber.interrupt(consumer))
      expect(isPending(interruption)).toBe(true)
      yield* Effect.zipRight(TestClock.adjust("1 second"), Fiber.join(interruption))
      expect(cleaned).toBe(3)
    })
  )

  it.effect("emits what was due, cleans up, then fails with a task", () =>
    Effect.gen(function* () {
      const tasks = gates<number>()
      const task = (n: number) => (n === 0 ? Effect.succeed(n) : n === 2 ? Effect.fail("bad") : tasks.run(n))
      const seen: Array<number> = []
      const source = Stream.concat(Stream.make(0, 1, 2), Stream.never)
      const exit = yield* Fiber.await(yield* into(Parallel.stream(source, task, { concurrency: 3 }), seen))
      expect([exit, seen, tasks.running, tasks.interrupted]).toEqual([Exit.fail("bad"), [0], 0, [1]])
    })
  )

  it.effect("ends early over an endless source with no limits, and quietly", () =>
    Effect.gen(function* () {
      const endless = pipe(
        Stream.iterate(0, (n) => n + 1),
        Parallel.stream(Effect.succeed<number>, { concurrency: "unbounded" })
      )
      const firstThree = Effect.map(Stream.runCollect(Stream.take(endless, 3)), (all) =>
        expect([...all]).toEqual([0, 1, 2])
      )
      expect(yield* logsOf(Effect.zipRight(firstThree, settle))).toEqual([])
    })
  )

  it.effect.each([{ buffer: 0 }, { order: "live" }, { concurrency: 0.5 }])("refuses %j", (options) =>
    Effect.map(defectOf(Stream.runDrain(Parallel.stream(Stream.make(1), Effect.succeed, options as never))), (defect) =>
      expect(defect).toMatchObject({ _tag: "InvalidOptionError", option: Object.keys(options)[0] })
    )
  )
})

describe("against Effect's own operators", () => {
  const scenario = {
    yields: FastCheck.array(FastCheck.nat(6), { maxLength: 40 }),
    failAt: FastCheck.nat(80),
    concurrency: FastCheck.integer({ min: 1, max: 8 }),
    chunkSize: FastCheck.integer({ min: 1, max: 9 }),
    buffer: FastCheck.integer({ min: 1, max: 12 })
  }
  const options = { fastCheck: { seed: 1, numRuns: 150 } }
  const taskOf = (yields: Array<number>, failAt: number) => (n: number) =>
    Effect.zipRight(
      Effect.repeatN(Effect.yieldNow(), yields[n]!),
      n === failAt ? Effect.fail(n) : Effect.succeed(`v${n}`)
    )

  it.effect.prop(
    "map agrees with Effect.forEach",
    scenario,
    ({ concurrency, failAt, yields }) =>
      Effect.gen(function* () {
        const [items, task] = [range(yields.length), taskOf(yields, failAt)]
        expect(yield* Effect.either(Parallel.map(items, task, { concurrency }))).toEqual(
          yield* Effect.either(Effect.forEach(items, task, { concurrency }))
        )
      }),
    options
  )

  it.effect.prop(
    "stream agrees with Stream.mapEffect",
    scenario,
    ({ buffer, chunkSize, concurrency, failAt, yields }) =>
      Effect.gen(function* () {
        const source = Stream.rechunk(Stream.fromIterable(range(yields.length)), chunkSize)
        const task = taskOf(yields, failAt)
        const collect = (stream: Stream.Stream<string, number>) =>
          Effect.either(Effect.map(Stream.runCollect(stream), Chunk.toArray))
        expect(yield* collect(Parallel.stream(source, task, { concurrency, buffer }))).toEqual(
          yield* collect(Stream.mapEffect(source, task, { concurrency }))
        )
      }),
    options
  )
})
