// A plain function in the place of a Runner or Doer, and `submit`. What the mocks share is in the contract suites.
import { describe, expect, it } from "@effect/vitest"
import { ClosedError, FullError, Runner, Serializer, Worker, WouldDeadlockError } from "@parallelizer/core"
import { Cause, Config, Context, Effect, Exit, Fiber, Layer, Scope } from "effect"
import { defectOf, gates, logsOf, range, recording } from "./support.js"
import { begin, finish, inTime, rest } from "./virtual.js"

type Submits<I, A, E> = Pick<Serializer.Serializer<I, A, E>, "submit" | "callAsync" | "wait">
type Make = <I, A, E>(
  run: (input: I) => Effect.Effect<A, E, Scope.Scope>
) => Effect.Effect<Submits<I, A, E>, never, Scope.Scope>

const makers: Record<string, Make> = {
  "Worker.make": (run) => Worker.make(run, { concurrency: 2 }),
  "Worker.make with spans": (run) => Worker.make(run, { spans: true }),
  "Worker.make with retry": (run) => Worker.make(run, { retry: { times: 0 } }),
  "Worker.makeSynchronous": (run) => Worker.makeSynchronous(run),
  "Serializer.make": (run) => Serializer.make(run)
}

describe.each(Object.entries(makers))("%s", (_, make) => {
  it.scoped("gives each task a Scope, which is closed with its Exit before the caller goes on", () =>
    Effect.gen(function* () {
      const closed: Array<Exit.Exit<unknown, unknown>> = []
      const worker = yield* make((task: Effect.Effect<number, string>) =>
        Effect.zipRight(
          Effect.addFinalizer((exit) => Effect.map(rest, () => closed.push(exit))),
          task
        )
      )
      expect([yield* worker.submit(Effect.succeed(1)), closed.length]).toEqual([1, 1])
      expect([yield* Effect.flip(worker.submit(Effect.fail("e"))), closed.length]).toEqual(["e", 2])
      expect([closed.map(({ _tag }) => _tag), yield* worker.wait]).toEqual([["Success", "Failure"], undefined])
    })
  )

  it.scoped("makes a defect of a finalizer's panic, a throw and a Promise, and goes on", () =>
    Effect.gen(function* () {
      const worker = yield* make((task: () => Effect.Effect<unknown, never, Scope.Scope>) => task())
      const throws = () => {
        throw "thrown"
      }
      expect(yield* defectOf(worker.submit(() => Effect.addFinalizer(() => Effect.die("late"))))).toBe("late")
      expect(yield* defectOf(worker.submit(throws))).toBe("thrown")
      expect(String(yield* defectOf(worker.submit(() => Promise.resolve() as never)))).toContain("Effect.promise")
      expect(yield* worker.submit(() => Effect.succeed(1))).toBe(1)
    })
  )

  it.scoped("ends the fibers that a task forked into its Scope", () =>
    Effect.gen(function* () {
      const tasks = gates<number>()
      const worker = yield* make((n: number) => Effect.zipRight(Effect.forkScoped(tasks.run(n)), rest))
      yield* worker.submit(1)
      expect(tasks.interrupted).toEqual([1])
    })
  )

  it.effect("logs a failure that no caller receives, and no other", () =>
    Effect.gen(function* () {
      const program = Effect.gen(function* () {
        const worker = yield* make((error: string) => Effect.fail(error))
        yield* Effect.flip(worker.submit("submitted"))
        yield* (yield* worker.callAsync("awaited")).wait
        yield* Effect.zipRight(worker.callAsync("forgotten"), worker.wait)
      })
      expect(yield* logsOf(Effect.scoped(program))).toEqual([expect.stringContaining("forgotten")])
    })
  )

  it.scoped("passes the function nothing but the input", () =>
    Effect.gen(function* () {
      const worker = yield* make((...all: Array<number>) => Effect.succeed(all))
      expect(yield* Effect.forEach([7, 8], worker.submit)).toEqual([[7], [8]])
    })
  )
})

describe("a function", () => {
  const double = (n: number) => Effect.succeed(2 * n)
  class Doubler extends Context.Tag("Doubler")<Doubler, Worker.Worker<number, number, never>>() {}
  class InTurn extends Context.Tag("InTurn")<InTurn, Serializer.Serializer<number, number, never>>() {}

  it.effect("is taken by every layer", () =>
    Effect.gen(function* () {
      const capacity = Config.succeed(1)
      const workers = [
        Worker.layer(Doubler, double),
        Worker.layerSynchronous(Doubler, double),
        Worker.layerConfig(Doubler, double, { capacity })
      ]
      for (const layer of workers) {
        const use = Effect.flatMap(Doubler, ({ submit }) => submit(2))
        expect(yield* Effect.provide(use, layer)).toBe(4)
      }
      for (const layer of [Serializer.layer(InTurn, double), Serializer.layerConfig(InTurn, double, { capacity })]) {
        const use = Effect.flatMap(InTurn, ({ submit }) => submit(2))
        expect(yield* Effect.provide(use, layer)).toBe(4)
      }
    })
  )

  it.effect("is taken by run, which logs each failure and panic as it happens, and goes on", () =>
    Effect.gen(function* () {
      const tasks = [Effect.fail("first"), Effect.logInfo("second"), Effect.die("third"), Effect.interrupt]
      const all = Worker.run((task: Effect.Effect<void, string>) => Effect.zipRight(rest, task), tasks, {
        concurrency: 1
      })
      expect(yield* logsOf(all)).toEqual([
        expect.stringMatching(/^ERROR Worker.*first/s),
        expect.stringMatching(/^INFO second/),
        expect.stringMatching(/^ERROR Worker.*third/s)
      ])
    })
  )

  it.scoped("is not mistaken for a Tag class, or for a function that is a Runner or Doer", () =>
    Effect.gen(function* () {
      class Job extends Context.Tag("Job")<Job, Runner.Runner<number, number, never, unknown>>() {}
      const wrong = () => Effect.die("taken for the function")
      const ofTag = Effect.provide(Worker.run(Job, [1]), Layer.succeed(Job, recording(double)))
      expect(yield* ofTag).toEqual([[1, 2]])
      expect(yield* Worker.run(Object.assign(wrong.bind(null), recording(double)), [2])).toEqual([[2, 4]])
      const serializer = yield* Serializer.make(Object.assign(wrong.bind(null), { do: double, finish: Effect.void }))
      expect(yield* serializer.submit(3)).toBe(6)
    })
  )

  it.scoped("gives a Worker with none of the members that Effect.Service reserves", () =>
    Effect.gen(function* () {
      const worker = yield* Worker.make(double, { name: "named", key: (n) => n })
      expect(["name", "key", "make", "use"].filter((member) => member in worker)).toEqual([])
    })
  )
})

describe("submit", () => {
  type Steered = Worker.Worker<number, number, never, unknown, string>
  const endings: Record<string, (worker: Steered, scope: Scope.CloseableScope) => Effect.Effect<unknown, unknown>> = {
    stop: (worker) => worker.stop,
    "the end of the scope": (_, scope) => Scope.close(scope, Exit.void),
    "a failed integrate": (worker) => worker.clear
  }

  it.effect.each(Object.keys(endings))("leaves no caller waiting after %s", (ending) =>
    Effect.gen(function* () {
      const [tasks, scope] = [gates<number>(), yield* Scope.make()]
      const runner = recording(tasks.run, () => (ending === "a failed integrate" ? Effect.fail("full") : Effect.void))
      const worker = yield* Scope.extend(Worker.make(runner, { concurrency: 1, capacity: 2 }), scope)
      const callers = [
        yield* begin(worker.submit(1)),
        yield* begin(worker.submit(1)),
        yield* begin(worker.submit(2, { delay: "1 hour" }))
      ]
      if (ending !== "a failed integrate") callers.push(yield* begin(worker.submit(3)))
      yield* endings[ending]!(worker, scope)
      const errors = yield* Effect.forEach(callers, ({ fiber }) => Effect.flip(Fiber.join(fiber)))
      expect(errors.map(({ reason }) => reason)).toEqual(
        ["cancelled", "cancelled", "cancelled", "closed"].slice(0, callers.length)
      )
      expect([errors[0], tasks.interrupted]).toEqual([expect.any(ClosedError), [1]])
      yield* Scope.close(scope, Exit.void)
    })
  )

  it.scoped("can be interrupted while it waits for room, for a slot and for its task", () =>
    Effect.gen(function* () {
      const tasks = gates<number>()
      const worker = yield* Worker.make(recording(tasks.run), { concurrency: 1, capacity: 1 })
      const callers = yield* Effect.forEach([1, 2, 3], (n) => begin(worker.submit(n)))
      for (const { fiber } of callers.reverse()) expect(Exit.isInterrupted(yield* Fiber.interrupt(fiber))).toBe(true)
      expect([tasks.started, tasks.interrupted]).toEqual([[1], [1]])
      expect(yield* worker.wait).toEqual([2, 1].map((n) => [n, "interrupted"]))
    })
  )

  it.effect("logs the panic of a finalizer whose caller has gone", () =>
    Effect.gen(function* () {
      const program = Effect.gen(function* () {
        const worker = yield* Worker.make(() => Effect.onInterrupt(Effect.never, () => Effect.die("in cleanup")))
        yield* Fiber.interrupt((yield* begin(worker.submit(1))).fiber)
      })
      expect(yield* logsOf(Effect.scoped(program))).toEqual([expect.stringContaining("in cleanup")])
    })
  )

  it.scoped("from run lends the slot, needs no room, and hands an interruption down", () =>
    Effect.gen(function* () {
      const tasks = gates<number>()
      const run = (n: number): Effect.Effect<number, unknown> => (n === 0 ? tasks.run(n) : worker.trySubmit(n - 1))
      const worker: Worker.Worker<number, number, unknown> = yield* Worker.make(run, { concurrency: 1, capacity: 0 })
      const root = yield* begin(worker.submit(3))
      expect(yield* worker.stats).toMatchObject({ running: 1, lending: 3 })
      expect((yield* worker.running).map(({ input }) => String(input)).sort()).toEqual(["0", "1", "2", "3"])
      yield* Fiber.interrupt(root.fiber)
      expect([tasks.interrupted, yield* worker.stats]).toMatchObject([[0], { running: 0, lending: 0, interrupted: 4 }])
    })
  )

  it.scoped("from integrate is a WouldDeadlockError", () =>
    Effect.gen(function* () {
      const worker: Worker.Worker<number, number, never, unknown, unknown> = yield* Worker.make(
        recording(Effect.succeed<number>, (n) => worker.submit(n))
      )
      expect(yield* defectOf(Effect.zipRight(worker.call(1), worker.wait))).toBeInstanceOf(WouldDeadlockError)
    })
  )

  it.scoped("has a twin that fails at once where it would wait for room, and accepts nothing", () =>
    Effect.gen(function* () {
      const tasks = gates<number>()
      const worker = yield* Worker.make(tasks.run, { concurrency: 1, capacity: 1, name: "thumbnails" })
      const accepted = yield* Effect.forEach([1, 2], (n) => begin(worker.trySubmit(n)))
      const error = yield* Effect.flip(worker.trySubmit(3))
      expect([error, error.message]).toEqual([expect.any(FullError), 'Worker "thumbnails" is full'])
      yield* Effect.all([tasks.open(1, 2, 3), worker.wait])
      expect([accepted.map(({ exit }) => exit), tasks.started]).toEqual([[1, 2].map(Exit.succeed), [1, 2]])
    })
  )
})

describe("steering", () => {
  it.scoped("awaitRunning can be interrupted, and is refused from a task", () =>
    Effect.gen(function* () {
      const tasks = gates<number>()
      const run = (n: number): Effect.Effect<unknown> => (n === 0 ? worker.awaitRunning : tasks.run(n))
      const worker: Worker.Worker<number, unknown, never> = yield* Worker.make(run, { concurrency: 1 })
      expect(yield* defectOf(worker.submit(0))).toBeInstanceOf(WouldDeadlockError)
      yield* Effect.all([worker.callAll([1, 2]), worker.pause])
      const [leaves, stays] = [yield* begin(worker.awaitRunning), yield* begin(worker.awaitRunning)]
      yield* Fiber.interrupt(leaves.fiber)
      expect([stays.exit, tasks.interrupted]).toEqual([undefined, []])
      yield* tasks.open(1)
      expect([stays.exit, yield* worker.stats]).toMatchObject([Exit.void, { queued: 1, running: 0 }])
    })
  )

  it.scoped("clear cancels a long backlog whole, even if interrupted, and lets a waiting caller in", () =>
    Effect.gen(function* () {
      const tasks = gates<number>()
      const worker = yield* Worker.make(tasks.run, { concurrency: 1, capacity: 5000 })
      yield* worker.callAll(range(5001))
      const late = yield* begin(worker.submit(-1))
      const clearing = yield* Effect.fork(worker.clear)
      yield* Effect.all([Effect.yieldNow(), Fiber.interrupt(clearing), tasks.open(-1, 0), worker.idle])
      expect([yield* Fiber.join(late.fiber), tasks.started]).toEqual([-1, [0, -1]])
      expect(yield* worker.stats).toMatchObject({ state: "open", interrupted: 5000 })
    })
  )

  const services = { Worker: Worker.make, Serializer: Serializer.make }

  it.effect.each(["Worker", "Serializer"] as const)("drain says what the grace period of a %s lets finish", (name) =>
    Effect.gen(function* () {
      const endsOf = (drain: "all" | "running" | undefined) =>
        inTime((time) =>
          Effect.gen(function* () {
            const [scope, options] = [yield* Scope.make(), { concurrency: 1, gracePeriod: 250, drain }]
            const make: Effect.Effect<Submits<number, void, never>, never, Scope.Scope> = services[name](
              (millis: number) => Effect.sleep(millis),
              options
            )
            const worker = yield* Scope.extend(make, scope)
            const end = Effect.match(worker.submit(100), {
              onSuccess: () => `done@${time.now}`,
              onFailure: ({ reason }) => `${reason}@${time.now}`
            })
            const all = yield* begin(Effect.all([end, end, end], { concurrency: 3 }))
            yield* finish(time, Scope.close(scope, Exit.void))
            return (yield* Fiber.join(all.fiber)).join(" ")
          })
        )
      expect(yield* endsOf(undefined)).toBe("done@100 done@200 cancelled@250")
      expect(yield* endsOf("all")).toBe("done@100 done@200 cancelled@250")
      expect(yield* endsOf("running")).toBe("done@100 cancelled@0 cancelled@0")
    })
  )
})

it.effect("Runner.partition sorts the inputs in the order their tasks ended, afresh for each worker", () =>
  inTime((time) =>
    Effect.gen(function* () {
      const outcome = (n: number) => (n === 1 ? Effect.die("d") : n === 3 ? Effect.fail("e") : Effect.succeed(-n))
      const runner = Runner.partition((n: number) => Effect.delay(outcome(n), n))
      const all = finish(time, Worker.run(runner, [4, 3, 2, 1], { concurrency: 4 }))
      for (const { failures, successes } of [yield* all, yield* all]) {
        expect(successes).toEqual([2, 4].map((input) => ({ input, value: -input })))
        expect(failures.map(({ cause, input }) => [input, Cause.isDie(cause), Cause.squash(cause)])).toEqual([
          [1, true, "d"],
          [3, false, "e"]
        ])
      }
    })
  )
)
