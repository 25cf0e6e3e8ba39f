// A real Worker with a journal, across runs.
import { expect, it } from "@effect/vitest"
import { JournalError, Result, Runner, Worker } from "@parallelizer/core"
import { Interleave, TestJournal } from "@parallelizer/testing"
import { Cause, Clock, Effect, Exit, Fiber, Logger, LogLevel, Random, Schema, TestClock } from "effect"

const numbers = (stored: Record<string, unknown> = {}) =>
  TestJournal.make({ id: (n: number) => String(n), success: Schema.Number, stored: Object.entries(stored) })

/** Doubles a number, and keeps the inputs that it ran for. */
const doubling = (run = (n: number): Effect.Effect<number, string> => Effect.succeed(n * 2)) => {
  const ran: Array<number> = []
  return { ran, run: (n: number) => Effect.suspend(() => (ran.push(n), run(n))) }
}

const quietly = Logger.withMinimumLogLevel(LogLevel.None)

it.scoped("gives stored values to every form of call and to integrate, and runs the rest", () =>
  Effect.gen(function* () {
    const store = yield* numbers({ 1: -1, 2: -2, 3: -3, 4: -4 })
    const { ran, run } = doubling()
    const worker = yield* Worker.make(Runner.collect(run), { concurrency: 1, journal: yield* store.open })
    expect([yield* worker.submit(1), yield* (yield* worker.callAsync(2)).wait]).toEqual([-1, Result.Success(-2)])
    yield* Effect.zipRight(worker.call(3), worker.callAll([4, 5]))
    expect([yield* worker.wait, ran]).toEqual([[-1, -2, -3, -4, 10].map(Result.Success), [5]])
    expect((yield* store.stored).get("5")).toBe(10)
  })
)

it.scoped("stores only the success that ends the tries, so that a rerun tries the failures again", () =>
  Effect.gen(function* () {
    const store = yield* numbers()
    const outcomes = [Effect.fail("once"), Effect.succeed(2), Effect.fail("a"), Effect.fail("b"), Effect.die("c")]
    const [first, second] = [doubling(() => outcomes.shift()!), doubling()]
    for (const { run } of [first, second]) {
      yield* Effect.scoped(
        Effect.gen(function* () {
          const worker = yield* Worker.make(run, { journal: yield* store.open, retry: { times: 1 } })
          for (const n of [1, 2, 3]) yield* Effect.exit(worker.submit(n))
        })
      )
    }
    expect([first.ran.join(), second.ran.join()]).toEqual(["1,1,2,2,3", "2,3"])
  })
)

it.scoped("stores nothing of a task whose finalizer panics", () =>
  Effect.gen(function* () {
    const store = yield* numbers()
    const run = (n: number) =>
      Effect.as(
        Effect.addFinalizer(() => Effect.die("not flushed")),
        n
      )
    const worker = yield* Worker.make(run, { journal: yield* store.open })
    expect([yield* Effect.exit(worker.submit(1)), (yield* store.stored).size]).toEqual([Exit.die("not flushed"), 0])
  })
)

it.scoped("uses no rate for a stored value, but does for one that no longer fits its Schema", () =>
  Effect.gen(function* () {
    const store = yield* numbers({ 1: -1, 2: -2, 3: "old", 4: "old", 5: -5 })
    const options = { concurrency: 1, rateLimit: { limit: 1, interval: 100 }, journal: yield* store.open }
    const worker = yield* Worker.make((_: number) => Clock.currentTimeMillis, options)
    const caller = yield* Effect.fork(Effect.forEach([1, 2, 3, 5, 4], worker.submit))
    yield* TestClock.adjust(100)
    expect(yield* Fiber.join(caller)).toEqual([-1, -2, 0, -5, 100])
  }).pipe(quietly)
)

it.scoped("keeps a key's order around a value that no longer fits", () =>
  Effect.gen(function* () {
    const store = yield* numbers({ 1: "old", 2: 4 })
    const options = { key: () => "one", journal: yield* store.open }
    expect(yield* Worker.run(Runner.collect(doubling().run), [1, 2, 3], options)).toEqual([2, 4, 6].map(Result.Success))
  }).pipe(quietly)
)

it.scoped("gives calls that join one task its stored value, and integrates that once", () =>
  Effect.gen(function* () {
    const { ran, run } = doubling()
    const journal = yield* (yield* numbers({ 1: -1 })).open
    const worker = yield* Worker.make(Runner.collect(run), { journal, dedupe: { id: String, remember: true } })
    expect(yield* Effect.forEach([1, 1, 2, 2], worker.submit, { concurrency: 4 })).toEqual([-1, -1, 4, 4])
    expect([(yield* worker.wait).length, ran]).toEqual([2, [2]])
  })
)

it.scoped("resumes a build graph from the nodes that had finished", () =>
  Effect.gen(function* () {
    const fibonacci = doubling((n) =>
      n < 2
        ? Effect.succeed(n)
        : Effect.orDie(Effect.zipWith(worker.submit(n - 1), worker.submit(n - 2), (a, b) => a + b))
    )
    const journal = yield* (yield* numbers({ 9: 34, 10: 55 })).open
    const worker: Worker.Worker<number, number, string> = yield* Worker.make(fibonacci.run, {
      concurrency: 1,
      dedupe: { id: String, remember: true },
      journal
    })
    expect([yield* worker.submit(13), fibonacci.ran]).toEqual([233, [13, 12, 11]])
  })
)

it.scoped("fails the worker when a write fails, and gives that value to nobody", () =>
  Effect.gen(function* () {
    const store = yield* numbers()
    const seen: Array<string> = []
    const integrate = ({ _tag }: Result.Result<number, string>) => Effect.sync(() => seen.push(_tag))
    const runner = { run: doubling().run, integrate, result: Effect.void }
    const worker = yield* Worker.make(runner, { journal: yield* store.open })
    yield* Effect.all([worker.submit(1), worker.idle, store.fail()])
    expect(yield* Effect.flip(worker.submit(2))).toMatchObject({ _tag: "ClosedError", cause: { reason: "io" } })
    const defects = Cause.defects(yield* Effect.flip(Effect.sandbox(worker.wait)))
    expect([[...defects], seen]).toEqual([[expect.any(JournalError)], ["Success"]])
  }).pipe(quietly)
)

it.scoped("ends only the input whose id throws", () =>
  Effect.gen(function* () {
    const store = yield* TestJournal.make({ id: (n: number) => n.toFixed(n), success: Schema.Number })
    const results = yield* Worker.run(Runner.collect(doubling().run), [-1, 1], { journal: yield* store.open })
    expect(results.map(({ _tag }) => _tag).sort()).toEqual(["Panic", "Success"])
  })
)

it.effect("repeats nothing that was integrated, whenever a recursive run is interrupted", () =>
  Effect.gen(function* () {
    const store = yield* numbers()
    const integrated = new Set<number>()
    const repeated: Array<number> = []
    const runner = Runner.fold({
      run: (n: number) => Effect.promise(async () => (integrated.has(n) && repeated.push(n), n * 2)),
      initial: 0,
      integrate: (sum, result, n, worker) => {
        if (!Result.isSuccess(result)) return sum
        integrated.add(n)
        return Effect.as(worker.callAll(n < 8 ? [result.value, result.value + 1] : []), sum + n)
      }
    })
    const run = Effect.scoped(
      Effect.flatMap(store.open, (journal) => Worker.run(runner, [1], { concurrency: 3, journal }))
    )
    for (const count of [2, 6, 10]) {
      const fiber = yield* Effect.fork(run)
      yield* Effect.repeat(Effect.yieldNow(), { until: () => integrated.size >= count })
      yield* Effect.replicateEffect(Effect.yieldNow(), yield* Random.nextIntBetween(0, 5))
      yield* Fiber.interrupt(fiber)
    }
    expect([yield* run, repeated]).toEqual([120, []])
  }).pipe(Interleave.explore({ runs: 30 }))
)
