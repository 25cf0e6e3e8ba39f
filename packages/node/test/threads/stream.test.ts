import { describe, expect, it } from "@effect/vitest"
import { Cause, Effect, Exit, Fiber, Scope, Stream, TestClock } from "effect"
import { defect, defectOf, makeCells, makePool, open, range, reached, withLogs } from "./support.js"

const pool = makePool({}, "more.js")
const collect = <A, E>(stream: Stream.Stream<A, E>) => Effect.map(Stream.runCollect(stream), (chunk) => [...chunk])

describe.each(["upTo", "upToLater"])("the generator %s", (name) => {
  it.scoped("gives what it yields, in order, each time that the Stream is run", () =>
    Effect.gen(function* () {
      const task = (yield* pool).task(name)
      for (const end of [0, 1, 16, 17, 500]) {
        const values = collect(task.stream({ end }))
        expect(yield* Effect.all([values, values], { concurrency: 2 })).toEqual([range(end), range(end)])
      }
    })
  )

  it.scoped("stays a bounded way ahead of its reader, and has run its finally when the Stream has ended", () =>
    Effect.gen(function* () {
      const threads = yield* pool
      const [cells, thread] = [makeCells(), yield* threads.run(0)]
      let furthest = 0
      yield* threads
        .task(name)
        .stream({ cells })
        .pipe(
          Stream.tap((n) => reached(cells, 0, Number(n) + 16)),
          Stream.tap((n) => Effect.sync(() => (furthest = Math.max(furthest, cells[0]! - Number(n))))),
          Stream.take(200),
          Stream.runDrain
        )
      expect(furthest).toBeLessThanOrEqual(32)
      expect(cells[1]).toBe(1)
      expect(yield* threads.run(0)).toBe(thread)
    })
  )

  it.scoped.each([
    ["throw", { message: "after the values" }],
    ["exit", { reason: "Crash" }],
    ["function", { reason: "Clone" }],
    ["deep", { reason: "Clone" }]
  ] as const)("gives all its values before the fault %s, and does not run again", ([last, expected]) =>
    withLogs((lines) =>
      Effect.gen(function* () {
        const threads = yield* makePool({ resourceLimits: { stackSizeMb: 64 } }, "more.js")
        const [cells, values] = [makeCells(), [] as Array<unknown>]
        const stream = threads.task(name).stream({ cells, end: 40, last })
        const error = yield* defect(Stream.runForEach(stream, (n) => Effect.sync(() => values.push(n))))
        expect(error).toMatchObject(expected)
        expect([values, cells[0], lines]).toEqual([range(40), 40, []])
        expect(yield* threads.task("echo").run(1)).toBe(1)
      })
    )
  )
})

it.scoped("a value arrives while the generator computes, and other calls go to another thread", () =>
  Effect.gen(function* () {
    const threads = yield* makePool({ size: 2 }, "more.js")
    const cells = makeCells()
    const others = Effect.forEach(range(100), threads.task("echo").run, { concurrency: 100 })
    const stream = threads.task("upTo").stream({ cells, end: 1, last: "block" })
    expect(yield* collect(Stream.mapEffect(stream, () => Effect.zipLeft(others, open(cells, 2))))).toEqual([range(100)])
  })
)

it.scoped("ending the Stream aborts the signal, and logs a cleanup that throws", () =>
  withLogs((lines) =>
    Effect.gen(function* () {
      expect(yield* collect(Stream.take((yield* pool).task("untilAborted").stream(0), 1))).toHaveLength(1)
      expect(lines).toEqual([expect.stringContaining("cleanup failed")])
    })
  )
)

it.scoped("a generator that will not stop loses its thread after killAfter", () =>
  Effect.gen(function* () {
    const threads = yield* pool
    const [cells, thread] = [makeCells(), yield* threads.run(0)]
    const fiber = yield* Effect.fork(Stream.runDrain(threads.task("perform").stream({ cells, mark: 0, act: "loop" })))
    yield* reached(cells, 0)
    yield* Fiber.interruptFork(fiber)
    yield* Effect.repeat(TestClock.sleeps(), { until: (sleeps) => sleeps.length > 0 })
    yield* TestClock.adjust("1 second")
    expect(Exit.isInterrupted(yield* Fiber.await(fiber))).toBe(true)
    expect(yield* threads.run(0)).not.toBe(thread)
  })
)

it.scoped("closing the pool ends a generator whose reader has stopped pulling, and interrupts the Stream", () =>
  Effect.gen(function* () {
    const [scope, cells] = [yield* Scope.make(), makeCells()]
    const stream = (yield* Scope.extend(pool, scope)).task("upTo").stream({ cells })
    const fiber = yield* Effect.fork(Stream.runForEach(stream, () => reached(cells, 3)))
    yield* reached(cells, 0, 16)
    yield* Scope.close(scope, Exit.void)
    expect(cells[1]).toBe(1)
    yield* open(cells, 3)
    const exit = yield* Fiber.await(fiber)
    expect(Exit.isFailure(exit) && Cause.isInterruptedOnly(exit.cause)).toBe(true)
    expect(defectOf(yield* Effect.exit(collect(stream)))).toMatchObject({ _tag: "ClosedError" })
  })
)

it.scoped("each value may be transferred", () =>
  Effect.gen(function* () {
    const moved = yield* collect((yield* pool).task("moveEach").stream(3))
    expect(moved).toEqual(range(3).map((n) => Uint8Array.of(n, 0)))
  })
)

it.scoped("a task that is no generator is a defect, unless it returns an iterable or fails", () =>
  Effect.gen(function* () {
    const echo = (yield* pool).task("echo")
    for (const value of [1, "text", null, {}]) {
      expect((yield* defect(collect(echo.stream(value)))).message).toContain("has to be a generator")
    }
    expect(yield* collect(echo.stream([1, 2]))).toEqual([1, 2])
    const failWith = (yield* makePool({}, "effects.js")).task("failWith")
    expect(yield* Effect.flip(collect(failWith.stream("typed")))).toBe("typed")
  })
)

it.scoped("a task gives an Effect Stream through toAsyncIterable", () =>
  Effect.gen(function* () {
    const counted = (yield* makePool({}, "effects.js")).task("counted")
    expect(yield* collect(counted.stream(3))).toEqual([1, 2, 3])
  })
)
