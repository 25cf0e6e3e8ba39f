import { describe, expect, it } from "@effect/vitest"
import {
  type CallResult,
  InvalidOptionError,
  Parallel,
  Result,
  Runner,
  Worker,
  WouldDeadlockError
} from "@parallelizer/core"
import { Clock, Data, Effect, Exit, Fiber, Option, Scope, TestClock } from "effect"
import { brief, defectOf, gates, isPending, range, recording, settle, slowCleanup, start } from "./support.js"

const briefly = (future: CallResult.CallResult<unknown, unknown>) => Effect.map(future.wait, brief)

describe("callAsync", () => {
  it.scoped("settles when run ends, before integrate does", () =>
    Effect.gen(function* () {
      const integrations = gates<number>()
      const worker = yield* Worker.make(recording(Effect.succeed<number>, integrations.run))
      expect(yield* briefly(yield* worker.callAsync(1))).toBe(1)
      yield* integrations.open(1)
      expect(yield* worker.wait).toEqual([[1, 1]])
    })
  )

  it.scoped("cancels at each stage, integrates that, and has all its slots afterwards", () =>
    Effect.gen(function* () {
      const tasks = gates<number>()
      const worker = yield* Worker.make(
        recording((n: number) => (n === 1 ? slowCleanup(() => {}) : tasks.run(n))),
        { concurrency: 1 }
      )
      yield* (yield* worker.callAsync(0)).cancel
      const [running, queued] = [yield* worker.callAsync(1), yield* worker.callAsync(2)]
      yield* Effect.zipRight(worker.call(3), settle)
      yield* queued.cancel
      const cancels = [yield* start(running.cancel), yield* start(running.cancel)]
      expect([cancels.map(isPending), tasks.started]).toEqual([[true, true], []])
      yield* TestClock.adjust("1 second")
      yield* Effect.zipRight(Fiber.joinAll(cancels), tasks.open(3))
      expect(yield* worker.wait).toEqual([
        [0, "interrupted"],
        [2, "interrupted"],
        [1, "interrupted"],
        [3, 3]
      ])
    })
  )

  it.effect("settles a running and a queued future when the scope closes", () =>
    Effect.gen(function* () {
      const scope = yield* Scope.make()
      const worker = yield* Scope.extend(
        Worker.make(
          recording(() => Effect.never),
          { concurrency: 1 }
        ),
        scope
      )
      const futures = [yield* worker.callAsync(1), yield* worker.callAsync(2)]
      yield* Effect.zipRight(settle, Scope.close(scope, Exit.fail("over")))
      expect(yield* Effect.forEach(futures, briefly)).toEqual(["interrupted", "interrupted"])
    })
  )
})

describe("fork and join", () => {
  type Job = Effect.Effect<unknown, unknown>
  const jobs = (options: Worker.Options<Job>) =>
    Worker.make(
      Runner.collect((job: Job) => job),
      options
    )
  const join = (worker: Worker.Worker<Job, unknown, unknown, unknown>, job: Job) =>
    Effect.flatMap(worker.callAsync(job), (future) => Effect.flatMap(future.wait, Result.toEffect))

  it.scoped.each([1, 2, 5])("computes a tree within a concurrency of %i", (concurrency) =>
    Effect.gen(function* () {
      const worker = yield* jobs({ concurrency, capacity: 0 })
      let [busy, peak] = [0, 0]
      const work = Effect.sync(() => (peak = Math.max(peak, ++busy))).pipe(
        Effect.zipRight(Effect.yieldNow()),
        Effect.map(() => busy--)
      )
      const fib = (n: number): Job =>
        Effect.gen(function* () {
          yield* work
          if (n < 2) return n
          const parts = [join(worker, fib(n - 1)), join(worker, fib(n - 2))]
          const [a, b] = yield* n % 2 === 0 ? Effect.all(parts, { concurrency: 2 }) : Parallel.parBegin(parts)
          yield* work
          return Number(a) + Number(b)
        })
      expect(yield* join(worker, fib(11))).toBe(89)
      expect(peak).toBeLessThanOrEqual(concurrency)
    })
  )

  it.scoped("joins a chain 5,000 deep", () =>
    Effect.gen(function* () {
      const worker = yield* jobs({ concurrency: 1 })
      const down = (n: number): Job =>
        n === 0 ? Effect.succeed("end") : Effect.suspend(() => join(worker, down(n - 1)))
      expect(yield* join(worker, down(5000))).toBe("end")
    })
  )

  it.scoped("takes its slot back before queued tasks start", () =>
    Effect.gen(function* () {
      const tasks = gates<string>()
      const worker = yield* jobs({ concurrency: 1 })
      yield* worker.call(Effect.zipRight(join(worker, tasks.run("child")), tasks.run("parent")))
      yield* Effect.zipRight(settle, worker.call(tasks.run("other")))
      expect(yield* worker.stats).toMatchObject({ queued: 1, running: 1, lending: 1 })
      yield* tasks.open("child", "parent", "other")
      expect([tasks.started, tasks.peak]).toEqual([["child", "parent", "other"], 1])
    })
  )

  it.scoped("waits for a slot after a wait that timed out, but not when it is cancelled", () =>
    Effect.gen(function* () {
      const tasks = gates<string>()
      const worker = yield* jobs({ concurrency: 1 })
      const impatient = Effect.timeoutOption(join(worker, tasks.run("child")), "1 second")
      const parent = yield* worker.callAsync(Effect.zipRight(impatient, tasks.run("parent")))
      yield* TestClock.adjust("1 second")
      yield* parent.cancel
      expect([yield* briefly(parent), tasks.started]).toEqual(["interrupted", ["child"]])
      yield* tasks.open("child")
      expect(yield* join(worker, Effect.succeed("whole"))).toBe("whole")
    })
  )

  it.scoped("refuses a wait behind the waiter's own key, even through another task", () =>
    Effect.gen(function* () {
      const keys = new Map<Job, string>()
      const under = (key: string, job: Job) => (keys.set(job, key), job)
      const worker = yield* jobs({ concurrency: 4, key: (job) => keys.get(job) })
      const behind = join(worker, under("a", Effect.succeed(1)))
      for (const job of [under("a", Effect.asVoid(behind)), under("a", join(worker, under("b", behind)))]) {
        expect(yield* defectOf(join(worker, job))).toBeInstanceOf(WouldDeadlockError)
      }
    })
  )

  it.scoped("refuses a task's wait for itself, and lets it cancel itself", () =>
    Effect.gen(function* () {
      const worker = yield* jobs({ concurrency: 2 })
      const waits: CallResult.CallResult<unknown, unknown> = yield* worker.callAsync(Effect.suspend(() => waits.wait))
      const cancels: typeof waits = yield* worker.callAsync(
        Effect.uninterruptible(Effect.suspend(() => cancels.cancel))
      )
      expect([yield* briefly(waits), yield* briefly(cancels)]).toEqual([
        { defect: expect.any(WouldDeadlockError) },
        "interrupted"
      ])
    })
  )

  it.scoped("refuses a wait from integrate unless the future has settled", () =>
    Effect.gen(function* () {
      const seen: Array<unknown> = []
      const look = (): Effect.Effect<unknown> =>
        Effect.map(
          Effect.forEach(futures, (future) => defectOf(future.wait)),
          (defects) => seen.push(defects)
        )
      const worker = yield* Worker.make(recording((n: number) => (n === 1 ? Effect.void : Effect.never), look))
      const futures = [yield* worker.callAsync(1), yield* worker.callAsync(2)]
      yield* Effect.zipRight(settle, worker.stop)
      expect(seen[0]).toEqual([undefined, expect.any(WouldDeadlockError)])
    })
  )
})

describe("priority and key", () => {
  it.scoped("keeps a long backlog in order around a cancellation and a late priority", () =>
    Effect.gen(function* () {
      const worker = yield* Worker.make(recording(Effect.succeed<number>), { concurrency: 1 })
      yield* worker.pause
      const futures = yield* Effect.forEach(range(600), (n) => worker.callAsync(n))
      yield* futures[300]!.cancel
      yield* worker.call(-1, { priority: 1 })
      yield* worker.callAll(range(900).slice(600))
      yield* worker.resume
      const inputs = (yield* worker.wait).map(([input]) => input)
      expect(inputs).toEqual([300, -1, ...range(900).filter((n) => n !== 300)])
      expect(yield* Effect.forEach(futures, briefly)).toEqual(range(600).map((n) => (n === 300 ? "interrupted" : n)))
    })
  )

  it.scoped("starts higher priorities first, and equals in order, around cancellations", () =>
    Effect.gen(function* () {
      const priority = (n: number) => ((n * 37) % 11) - 5
      const started: Array<number> = []
      const worker = yield* Worker.make(
        recording((n: number) => Effect.sync(() => started.push(n))),
        { concurrency: 1 }
      )
      yield* worker.pause
      const futures = yield* Effect.forEach(range(500), (n) => worker.callAsync(n, { priority: priority(n) }))
      yield* Effect.forEach(
        futures.filter((_, n) => n % 3 === 0),
        (future) => future.cancel
      )
      expect(yield* defectOf(worker.call(0, { priority: NaN }))).toBeInstanceOf(InvalidOptionError)
      yield* Effect.zipRight(worker.resume, worker.wait)
      expect(started).toEqual(
        range(500)
          .filter((n) => n % 3 !== 0)
          .sort((a, b) => priority(b) - priority(a))
      )
    })
  )

  it.scoped("runs Equal keys one at a time and in order, holding no slot while they wait", () =>
    Effect.gen(function* () {
      const tasks = gates<string>()
      const worker = yield* Worker.make(recording(tasks.run), { concurrency: 2, key: (name) => Data.tuple(name[0]) })
      yield* worker.callAll(["a1", "a2"])
      const a3 = yield* worker.callAsync("a3")
      yield* worker.call("a4", { priority: 9 })
      yield* Effect.all([worker.callAll(["b1", "c1"]), a3.cancel, settle])
      expect(tasks.started).toEqual(["a1", "b1"])
      yield* tasks.open("a1", "a2", "a4", "b1", "c1")
      expect(tasks.started).toEqual(["a1", "b1", "a2", "a4", "c1"])
    })
  )

  it.scoped("does not accept an input whose key throws", () =>
    Effect.gen(function* () {
      const key = (text: string) => JSON.parse(text)
      const worker = yield* Worker.make(recording(Effect.succeed<string>), { key, capacity: 1 })
      expect(yield* defectOf(worker.call("{"))).toBeInstanceOf(SyntaxError)
      expect(yield* defectOf(worker.callAll(["1", "{", "2"]))).toBeInstanceOf(SyntaxError)
      expect(yield* worker.wait).toEqual([["1", "1"]])
    })
  )
})

describe("rateLimit", () => {
  const times = () => recording((_: number) => Clock.currentTimeMillis)

  it.scoped("holds in every sliding window", () =>
    Effect.gen(function* () {
      const worker = yield* Worker.make(times(), { concurrency: 20, rateLimit: { limit: 5, interval: "1 second" } })
      yield* worker.call(0)
      yield* TestClock.adjust(990)
      yield* worker.callAll(range(10))
      yield* TestClock.adjust(1010)
      expect((yield* worker.wait).map(([, at]) => at)).toEqual([
        0, 990, 990, 990, 990, 1000, 1990, 1990, 1990, 1990, 2000
      ])
    })
  )

  it.scoped("waits out a window that is longer than one sleep of the real Clock can be", () =>
    Effect.gen(function* () {
      const worker = yield* Worker.make(times(), { rateLimit: { limit: 1, interval: "30 days" } })
      yield* Effect.zipRight(worker.callAll([0, 1]), settle)
      expect([...(yield* TestClock.sleeps())]).toEqual([2 ** 31 - 1])
      yield* TestClock.adjust("30 days")
      expect((yield* worker.wait).map(([, at]) => at)).toEqual([0, 30 * 86_400_000])
    })
  )

  it.scoped("is not used up by cancelled tasks", () =>
    Effect.gen(function* () {
      const worker = yield* Worker.make(times(), { rateLimit: { limit: 1, interval: "1 second" } })
      yield* Effect.zipRight(worker.call(0), settle)
      const futures = yield* Effect.forEach(range(10), (n) => worker.callAsync(n))
      yield* Effect.forEach(futures, (future) => future.cancel)
      const last = yield* worker.callAsync(99)
      yield* TestClock.adjust("1 second")
      expect(yield* last.tryWait).toEqual(Option.some(Result.Success(1000)))
    })
  )

  it.effect("does not delay the end of run", () =>
    Effect.map(Worker.run(times(), range(3), { rateLimit: { limit: 3, interval: "1 hour" } }), (all) =>
      expect(all).toHaveLength(3)
    )
  )
})

describe("pause and resize", () => {
  it.scoped("hold for later starts also when another resize is under way", () =>
    Effect.gen(function* () {
      const tasks = gates<number>()
      const worker = yield* Worker.make(recording(tasks.run), { concurrency: 3 })
      yield* worker.callAll(range(3))
      Effect.runFork(worker.resize(1))
      yield* worker.resize(2)
      expect(tasks.started).toEqual(range(3))
    })
  )

  it.scoped("act on starts only", () =>
    Effect.gen(function* () {
      const tasks = gates<number>()
      const worker = yield* Worker.make(recording(tasks.run), { concurrency: 2 })
      yield* Effect.zipRight(worker.callAll(range(7)), worker.pause)
      expect(tasks.started).toEqual([0, 1])
      const waiter = yield* start(worker.wait)
      yield* tasks.open(0, 1)
      expect(yield* worker.stats).toMatchObject({ state: "draining", paused: true, queued: 5, running: 0 })
      yield* Effect.all([worker.resume, worker.resize(3), worker.resize(1), tasks.open(2, 3)])
      expect(tasks.started).toEqual(range(5))
      yield* tasks.open(4)
      expect(tasks.started).toEqual(range(6))
      expect(yield* defectOf(worker.resize(0.5))).toBeInstanceOf(InvalidOptionError)
      yield* Effect.zipRight(worker.pause, worker.stop)
      expect(yield* Fiber.join(waiter)).toHaveLength(7)
    })
  )
})
