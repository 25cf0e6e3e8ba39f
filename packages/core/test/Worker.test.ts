import { availableParallelism } from "node:os"
import { setFlagsFromString } from "node:v8"
import { runInNewContext } from "node:vm"
import { describe, expect, it } from "@effect/vitest"
import { ClosedError, InvalidOptionError, type Result, Runner, Worker } from "@parallelizer/core"
import { Config, ConfigProvider, Context, Effect, Exit, Fiber, Layer, Option, Stream, TestClock } from "effect"
import { brief, defectOf, gates, isPending, logsOf, onEffect4, range, recording, settle, start } from "./support.js"

const echo = Runner.collect(Effect.succeed<number>)

describe("limits", () => {
  it.scoped("keeps a slot until its task is integrated", () =>
    Effect.gen(function* () {
      const [tasks, integrations] = [gates<number>(), gates<number>()]
      const worker = yield* Worker.make(recording(tasks.run, integrations.run), { concurrency: 2 })
      yield* worker.callAll([1, 2, 3, 4])
      yield* tasks.open(2, 1)
      expect([tasks.started, integrations.started]).toEqual([[1, 2], [2]])
      yield* integrations.open(2)
      expect(tasks.started).toEqual([1, 2, 3])
      expect(yield* worker.stats).toMatchObject({ state: "open", queued: 1, running: 1, succeeded: 2 })
      yield* worker.stop
      yield* integrations.open(1, 3, 4)
    })
  )

  it.scoped("starts synchronous tasks in order, however many", () =>
    Effect.gen(function* () {
      const started: Array<number> = []
      yield* Worker.run(
        Runner.collect((n: number) => Effect.sync(() => started.push(n))),
        range(20_000),
        { concurrency: 7 }
      )
      expect(started).toEqual(range(20_000))
    })
  )

  it.scoped("lets callers wait for room in turn, and drops the one that is interrupted", () =>
    Effect.gen(function* () {
      const tasks = gates<number>()
      const worker = yield* Worker.make(recording(tasks.run), { concurrency: 1, capacity: 1 })
      expect(yield* Effect.forEach([1, 2, 9], (n) => worker.tryCall(n))).toEqual([true, true, false])
      const callers = yield* Effect.forEach([3, 4, 5, 6], (n) => start(worker.call(n)))
      yield* Fiber.interrupt(callers[1]!)
      yield* tasks.open(1, 2)
      expect(callers.map(isPending)).toEqual([false, false, false, true])
      const waiter = yield* start(worker.wait)
      expect(yield* Effect.flip(Fiber.join(callers[3]!))).toBeInstanceOf(ClosedError)
      yield* tasks.open(3, 5)
      expect((yield* Fiber.join(waiter)).map(([n]) => n)).toEqual([1, 2, 3, 5])
    })
  )

  it.scoped("pulls callAll lazily, returns with its last input, and closes an iterator it leaves", () =>
    Effect.gen(function* () {
      let [pulled, closed] = [0, false]
      function* endless() {
        try {
          for (;;) yield pulled++
        } finally {
          closed = true
        }
      }
      const tasks = gates<number>()
      const worker = yield* Worker.make(recording(tasks.run), { concurrency: 2, capacity: 1 })
      yield* worker.callAll([-1, -2, -3])
      const caller = yield* start(worker.callAll(endless()))
      yield* tasks.open(-1)
      yield* Fiber.interrupt(caller)
      expect([pulled, closed]).toEqual([2, true])
      yield* worker.stop
    })
  )

  it.scoped("reads each form of concurrency", () =>
    Effect.gen(function* () {
      const of = (concurrency: Worker.Options["concurrency"]) =>
        Effect.flatMap(Worker.make(echo, { concurrency }), (worker) => Effect.map(worker.stats, (s) => s.concurrency))
      const cores = availableParallelism()
      const all = yield* Effect.forEach([undefined, 0, -3, 5, "unbounded"] as const, of)
      expect(all).toEqual([cores, cores, cores, 5, Infinity])
      // Effect 4 has no concurrency to inherit.
      if (onEffect4) expect(yield* defectOf(of("inherit"))).toMatchObject({ option: "concurrency" })
      else expect(yield* Effect.withConcurrency(of("inherit"), 3)).toBe(3)
    })
  )

  it.scoped("runs thousands at once when unbounded", () =>
    Effect.gen(function* () {
      const runner = Runner.collect((_: number) => Effect.sleep("1 second"))
      const all = yield* Effect.fork(Worker.run(runner, range(1000), { concurrency: "unbounded" }))
      yield* TestClock.adjust(0)
      expect(yield* TestClock.sleeps()).toHaveLength(1000)
      yield* Fiber.interrupt(all)
    })
  )

  it.scoped.each([
    [
      { concurrency: 1.5 },
      `must be an integer${onEffect4 ? ' or "unbounded"' : ', "unbounded" or "inherit"'}, but was 1.5`
    ],
    [{ concurrency: NaN }, "but was NaN"],
    [{ concurrency: "4" }, 'but was "4"'],
    [{ capacity: -1 }, '"capacity" must be an integer of 0 or more, but was -1'],
    [{ gracePeriod: "soon" }, '"gracePeriod" must be a duration'],
    [{ gracePeriod: -5 }, "but was -5"],
    [{ key: "id" }, '"key" must be a function'],
    [{ name: "" }, '"name"'],
    [{ rateLimit: null }, '"rateLimit" must be { limit, interval }'],
    [{ rateLimit: { limit: 0, interval: 1 } }, '"rateLimit.limit"'],
    [{ rateLimit: { limit: 1, interval: 0 } }, '"rateLimit.interval"']
  ] as const)("refuses bad options %#", ([options, message]) =>
    Effect.gen(function* () {
      const defect = yield* defectOf(Worker.make(echo, options as never))
      expect(defect).toBeInstanceOf(InvalidOptionError)
      expect((defect as Error).message).toContain(message)
    })
  )

  it.scoped("refuses a callAll of what is no Iterable", () =>
    Effect.gen(function* () {
      const worker = yield* Worker.make(echo)
      expect(yield* defectOf(worker.callAll(5 as never))).toMatchObject({ option: "inputs", given: 5 })
    })
  )
})

describe("gracePeriod", () => {
  const closeWith = (seconds: number) =>
    Effect.gen(function* () {
      let finished = false
      const runner = recording((n: number) => Effect.delay(Effect.succeed(n), "1 second"))
      const options = { concurrency: 1, gracePeriod: seconds * 1000 }
      const made = Worker.make({ ...runner, result: Effect.sync(() => (finished = true)) }, options)
      const closing = yield* start(logsOf(Effect.scoped(Effect.flatMap(made, (worker) => worker.callAll([1, 2, 3])))))
      yield* TestClock.adjust(Math.min(seconds, 3) * 1000)
      return { logs: yield* Fiber.join(closing), integrated: runner.seen.length, finished }
    })

  it.effect("drains, and closes as soon as it has", () =>
    Effect.map(closeWith(60), (seen) => expect(seen).toEqual({ logs: [], integrated: 3, finished: true }))
  )

  it.effect("interrupts what is left at its end", () =>
    Effect.map(closeWith(1.5), (seen) =>
      expect(seen).toEqual({ logs: [expect.stringContaining("dropped 2")], integrated: 1, finished: false })
    )
  )

  it.effect("drains when the scope's fiber is interrupted", () =>
    Effect.gen(function* () {
      const runner = recording((n: number) => Effect.delay(Effect.succeed(n), "1 second"))
      const made = Worker.make(runner, { gracePeriod: "5 seconds" })
      const owner = yield* start(Effect.scoped(Effect.flatMap(made, (w) => Effect.zipRight(w.call(1), Effect.never))))
      yield* Fiber.interruptFork(owner)
      yield* TestClock.adjust("1 second")
      yield* Fiber.await(owner)
      expect(runner.seen).toEqual([[1, 1]])
    })
  )
})

describe("makeSynchronous", () => {
  it.scoped("returns from a call after its descendants, and lets callers take turns", () =>
    Effect.gen(function* () {
      const tasks = gates<string>()
      const runner = recording(tasks.run, (name, inner) => (name.length === 1 ? inner.call(`${name}'`) : Effect.void))
      const worker = yield* Worker.makeSynchronous(runner)
      const [a, b] = [yield* start(worker.call("a")), yield* start(worker.call("b"))]
      yield* tasks.open("a")
      expect([isPending(a), yield* worker.tryCall("c")]).toEqual([true, false])
      yield* tasks.open("a'")
      expect([isPending(a), isPending(b)]).toEqual([false, true])
      yield* tasks.open("b", "b'")
      expect([isPending(b), tasks.started]).toEqual([false, ["a", "a'", "b", "b'"]])
    })
  )
})

describe("a callAll that races wait", () => {
  it.scoped("succeeds on a synchronous worker that closes during its last input", () =>
    Effect.gen(function* () {
      const tasks = gates<number>()
      const worker = yield* Worker.makeSynchronous(recording(tasks.run))
      const caller = yield* start(worker.callAll([1]))
      yield* Effect.zipRight(start(worker.wait), tasks.open(1))
      expect(yield* Fiber.await(caller)).toEqual(Exit.void)
    })
  )

  // The counts are those at which the caller gives other fibers a turn.
  it.scoped.each([
    [1024, undefined],
    [256, 0]
  ] as const)("succeeds if all %i inputs were accepted", ([count, capacity]) =>
    Effect.gen(function* () {
      const worker = yield* Worker.make(echo, { concurrency: "unbounded", capacity })
      const caller = yield* Effect.fork(worker.callAll(range(count)))
      expect(yield* Fiber.join(yield* Effect.fork(worker.wait))).toHaveLength(count)
      expect(yield* Fiber.await(caller)).toEqual(Exit.void)
    })
  )
})

describe("run", () => {
  async function* asyncRange(count: number) {
    yield* range(count)
  }

  it.effect("takes an Iterable, an AsyncIterable or a Stream", () =>
    Effect.gen(function* () {
      for (const inputs of [range(50), asyncRange(50), Stream.range(0, 49, 7)]) {
        expect((yield* Worker.run(echo, inputs, { concurrency: 1 })).map(brief)).toEqual(range(50))
      }
      expect(yield* defectOf(Worker.run(echo, 5 as never))).toBeInstanceOf(InvalidOptionError)
    })
  )

  it.effect("ends with a stop, though its source is endless or silent", () =>
    Effect.gen(function* () {
      const closed: Array<string> = []
      function* endless() {
        try {
          for (let n = 0; ; n++) yield n
        } finally {
          closed.push("iterator")
        }
      }
      async function* silent() {
        yield 0
        await new Promise(() => {})
      }
      const stream = Stream.ensuring(
        Stream.concat(Stream.make(0), Stream.never),
        Effect.sync(() => closed.push("stream"))
      )
      for (const inputs of [endless(), silent(), stream]) {
        const runner = recording(Effect.succeed<number>, (_, inner) => inner.stop)
        expect((yield* Worker.run(runner, inputs, { concurrency: "unbounded" }))[0]).toEqual([0, 0])
      }
      expect(closed).toEqual(["iterator", "stream"])
    })
  )

  it.effect("fails with its source, after cleaning up", () =>
    Effect.gen(function* () {
      const tasks = gates<number>()
      const inputs = Stream.concat(Stream.make(1, 2), Stream.fail("source"))
      expect(yield* Effect.exit(Worker.run(recording(tasks.run), inputs, { concurrency: 4 }))).toEqual(
        Exit.fail("source")
      )
      expect(tasks.interrupted).toEqual([1, 2])
    })
  )

  it("works under runSync", () => {
    expect(Effect.runSync(Worker.run(echo, range(100_000)))).toHaveLength(100_000)
  })

  it.live("lets timers run beside tasks that never wait for one", () =>
    Effect.gen(function* () {
      let fired = false
      setTimeout(() => (fired = true), 1)
      const again = (_: unknown, n: number, inner: Runner.Inner<number>) => (fired ? Effect.void : inner.call(n))
      yield* Worker.run(
        { run: (n: number) => Effect.promise(async () => n), integrate: again, result: Effect.void },
        [1]
      )
      expect(fired).toBe(true)
    })
  )
})

describe("layers", () => {
  class Echo extends Context.Tag("Echo")<Echo, Worker.Worker<number, number, never, Array<Result.Result<number>>>>() {}
  const use = Effect.flatMap(Echo, (worker) => Effect.all([worker.call(1), worker.wait, worker.stats]))
  const fromConfig = Worker.layerConfig(Echo, echo, { concurrency: Config.integer("LANES") })

  it.effect("provide a worker under the user's tag, with fresh state each time", () =>
    Effect.gen(function* () {
      const provider = Layer.setConfigProvider(ConfigProvider.fromJson({ LANES: 7 }))
      const layers = [
        Worker.layer(Echo, echo, { concurrency: 3 }),
        Worker.layerSynchronous(Echo, echo),
        Layer.provide(fromConfig, provider)
      ]
      const seen = yield* Effect.forEach(layers, (layer) => Effect.provide(use, layer))
      expect(seen.map(([, results, stats]) => [results.length, stats.concurrency])).toEqual([
        [1, 3],
        [1, 1],
        [1, 7]
      ])
      expect(yield* Effect.flip(Effect.provide(use, fromConfig))).toMatchObject({ _tag: "ConfigError" })
    })
  )
})

describe("Runner.fold", () => {
  it.effect("takes a state or an Effect of one, Options included", () =>
    Effect.gen(function* () {
      const run = Effect.succeed<number>
      const plain = Runner.fold({ run, initial: 0, integrate: (sum, _, n) => sum + n })
      const effectful = Runner.fold({ run, initial: () => 0, integrate: (sum, _, n) => Effect.succeed(sum + n) })
      const last = Runner.fold({ run, initial: Option.none<number>(), integrate: (_, __, n) => Option.some(n) })
      const sums = yield* Effect.forEach([plain, plain, effectful], (runner) => Worker.run(runner, [1, 2, 3]))
      expect([sums, yield* Worker.run(last, [4])]).toEqual([[6, 6, 6], Option.some(4)])
    })
  )
})

it.scoped("lets go of finished inputs and values while it lives on", () =>
  Effect.gen(function* () {
    setFlagsFromString("--expose-gc")
    const references: Array<WeakRef<object>> = []
    const tracked = () => {
      const value = {}
      references.push(new WeakRef(value))
      return value
    }
    const runner = { run: (_: object) => Effect.sync(tracked), integrate: () => Effect.void, result: Effect.void }
    const worker = yield* Worker.make(runner, { concurrency: 4, capacity: 8, key: (input) => input, name: "held" })
    yield* Effect.repeatN(
      Effect.suspend(() => worker.call(tracked())),
      1999
    )
    yield* Effect.zipRight(worker.idle, settle)
    // A WeakRef keeps its target until the event loop turns, and V8 keeps a few objects while it compiles.
    const survivors = Effect.map(
      Effect.promise(() => new Promise(setImmediate)),
      () => {
        runInNewContext("gc")()
        return references.filter((reference) => reference.deref() !== undefined).length
      }
    )
    expect(yield* Effect.repeat(survivors, { until: (count) => count === 0, times: 50 })).toBe(0)
  })
)
