import { describe, expect, it } from "@effect/vitest"
import { ClosedError, InvalidOptionError, Result, Runner, Worker, WouldDeadlockError } from "@parallelizer/core"
import { MockRunner, MockWorker } from "@parallelizer/testing"
import {
  Cause,
  Clock,
  Context,
  Effect,
  Exit,
  Fiber,
  FiberRef,
  HashMap,
  Mailbox,
  Option,
  Queue,
  Scope,
  Stream,
  TestClock
} from "effect"
import { brief, defectOf, gates, isPending, logsOf, range, recording, settle, slowCleanup, start } from "./support.js"

const kinds: Array<[string, typeof Worker.makeSynchronous]> = [
  ["make, one lane", (runner) => Worker.make(runner, { concurrency: 1, capacity: 1 })],
  ["make, four lanes", (runner) => Worker.make(runner, { concurrency: 4 })],
  ["makeSynchronous", Worker.makeSynchronous]
]

/** A mock has no `integrate` of the test's, so each answer notes its own Result as it ends. */
const scriptOf = (runner: Runner.Runner<unknown, unknown, unknown, unknown>) => ({
  run: (input: unknown) =>
    Effect.onExit(
      Effect.suspend(() => runner.run(input)),
      (exit) => runner.integrate(Result.fromExit(exit), input, undefined as never)
    ),
  result: runner.result
})

const mocks: typeof kinds = [
  ["MockWorker", (runner) => Effect.flatMap(resolve(runner), (runner) => MockWorker.make(scriptOf(runner)))],
  [
    "a MockRunner",
    (runner) => Effect.flatMap(resolve(runner), (runner) => Worker.make(MockRunner.make(scriptOf(runner))))
  ]
]

const resolve = (runner: unknown) => (Effect.isEffect(runner) ? runner : Effect.succeed(runner))

describe.each([...kinds, ...mocks])("%s", (_, make) => {
  it.scoped("ends every input in one Result of the right kind", () =>
    Effect.gen(function* () {
      const tasks: Record<string, () => Effect.Effect<unknown, string>> = {
        value: () => Effect.succeed(undefined),
        error: () => Effect.fail("e"),
        die: () => Effect.die("d"),
        rejection: () => Effect.promise(() => Promise.reject("r")),
        interrupt: () => Effect.interrupt,
        throw: () => {
          throw "t"
        },
        signal: () => Effect.withFiberRuntime((self) => Effect.zipRight(Fiber.interruptFork(self), Effect.never)),
        last: () => Effect.succeed(1)
      }
      const worker = yield* make(recording((name: string) => tasks[name]!()))
      yield* worker.callAll(Object.keys(tasks))
      expect(Object.fromEntries(yield* worker.wait)).toEqual({
        value: undefined,
        error: { error: "e" },
        die: { defect: "d" },
        rejection: { defect: "r" },
        interrupt: "interrupted",
        throw: { defect: "t" },
        signal: "interrupted",
        last: 1
      })
      expect(yield* worker.stats).toMatchObject({
        state: "closed",
        succeeded: 2,
        failed: 1,
        panicked: 3,
        interrupted: 2
      })
    })
  )

  it.scoped("ends submit and trySubmit as their tasks end", () =>
    Effect.gen(function* () {
      const worker = yield* make(recording((task: Effect.Effect<unknown, unknown>) => task))
      const own = new ClosedError({ subject: "Another" })
      for (const submit of [worker.submit, worker.trySubmit]) {
        const exits = [Exit.succeed(1), Exit.fail("e"), Exit.fail(own), Exit.die("d")]
        for (const exit of exits) expect(yield* Effect.zipLeft(Effect.exit(submit(exit)), worker.idle)).toEqual(exit)
        expect(yield* Effect.flip(submit(Effect.interrupt))).toMatchObject({ _tag: "ClosedError", reason: "cancelled" })
        yield* worker.idle
      }
      expect(yield* worker.wait).toHaveLength(10)
      expect(yield* Effect.flip(worker.submit(Effect.void))).toMatchObject({ _tag: "ClosedError", reason: "closed" })
    })
  )

  it.scoped("cancels the task of an interrupted submit, and waits for its finalizers", () =>
    Effect.gen(function* () {
      let cleaned = 0
      const worker = yield* make(recording(() => slowCleanup(() => cleaned++)))
      const leaving = yield* start(Fiber.interrupt(yield* start(worker.submit(1))))
      expect([isPending(leaving), cleaned]).toEqual([true, 0])
      yield* Effect.zipRight(TestClock.adjust("1 second"), Fiber.join(leaving))
      expect([cleaned, yield* worker.wait]).toEqual([1, [[1, "interrupted"]]])
    })
  )

  it.scoped("shows what runs and since when, and lets a caller wait for that", () =>
    Effect.gen(function* () {
      const tasks = gates<string>()
      const worker = yield* make(recording(tasks.run))
      yield* start(worker.call("a", { delay: 7 }))
      yield* TestClock.adjust(10)
      const waiter = yield* start(worker.awaitRunning)
      expect([yield* worker.running, isPending(waiter)]).toEqual([[{ input: "a", since: 7 }], true])
      yield* Effect.zipRight(tasks.open("a"), Fiber.join(waiter))
      expect(yield* worker.running).toEqual([])
    })
  )

  it.scoped("clears its backlog, and stays open", () =>
    Effect.gen(function* () {
      const worker = yield* make(recording(Effect.succeed<number>))
      yield* worker.pause
      const caller = yield* start(Effect.flip(worker.submit(1)))
      yield* Effect.zipRight(worker.clear, worker.resume)
      expect([(yield* Fiber.join(caller)).reason, yield* worker.submit(2)]).toEqual(["cancelled", 2])
    })
  )

  it.scoped("charges a new rate limit with the cost of each input", () =>
    Effect.gen(function* () {
      const worker = yield* make(recording(() => Clock.currentTimeMillis))
      yield* worker.setRateLimit([{ limit: 3, interval: 100, cost: (word: string) => word.length }])
      const caller = yield* start(Effect.forEach(["ab", "c", "d"], worker.submit))
      yield* TestClock.adjust(100)
      expect(yield* Fiber.join(caller)).toEqual([0, 0, 100])
      expect(yield* defectOf(worker.setRateLimit({ limit: 1, interval: 1, cost: 2 }))).toBeInstanceOf(
        InvalidOptionError
      )
    })
  )

  it.scoped("takes every kind of source, and no other", () =>
    Effect.gen(function* () {
      const worker = yield* make(recording(Effect.succeed<unknown>))
      const [queue, mailbox] = [yield* Queue.unbounded<number>(), yield* Mailbox.make<number>()]
      yield* Effect.all([queue.offer(5), mailbox.offer(4), mailbox.end])
      async function* later() {
        yield 3
      }
      for (const source of [new Map([[0, 0]]), "a", Stream.make(1), later(), mailbox]) yield* worker.callAll(source)
      expect(yield* Effect.flip(worker.callAll(Stream.fail("bad")))).toBe("bad")
      for (const bad of [3, { a: 1 }, Effect.succeed(1)]) {
        expect(yield* defectOf(worker.callAll(bad))).toBeInstanceOf(InvalidOptionError)
      }
      const silent = yield* Effect.zipLeft(start(Effect.flip(worker.callAll(queue))), settle)
      expect((yield* worker.wait).map(([input]) => input)).toEqual([[0, 0], "a", 1, 3, 4, 5])
      expect(yield* Fiber.join(silent)).toBeInstanceOf(ClosedError)
    })
  )

  it.scoped("treats inputs and values as opaque", () =>
    Effect.gen(function* () {
      const inputs = [undefined, null, Effect.fail("not run"), [1, 2]]
      const worker = yield* make(Runner.collect((input: unknown) => Effect.succeed(input)))
      yield* worker.callAll(inputs)
      expect((yield* worker.wait).map(brief)).toEqual(inputs)
    })
  )

  it.scoped("refuses calls after wait, and keeps the result", () =>
    Effect.gen(function* () {
      let runs = 0
      const worker = yield* make({ ...recording(Effect.succeed<number>), result: Effect.sync(() => ++runs) })
      expect(yield* worker.wait).toBe(1)
      for (const call of [worker.call(1), worker.tryCall(1), worker.callAll([1]), worker.callAsync(1)]) {
        expect(yield* Effect.flip(Effect.asVoid(call))).toBeInstanceOf(ClosedError)
      }
      expect(yield* worker.wait).toBe(1)
    })
  )

  it.scoped("gives every waiter the defect of a result that ran once", () =>
    Effect.gen(function* () {
      let runs = 0
      const worker = yield* make({ ...recording(Effect.succeed), result: Effect.suspend(() => Effect.die(++runs)) })
      const both = yield* Effect.all([defectOf(worker.wait), defectOf(worker.wait)], { concurrency: 2 })
      expect([...both, yield* defectOf(worker.wait)]).toEqual([1, 1, 1])
    })
  )

  it.scoped("counts a call on the outer worker from run as inner", () =>
    Effect.gen(function* () {
      const worker: Worker.Worker<number, unknown, unknown, Array<[number, unknown]>> = yield* make(
        recording((n: number) => (n === 0 ? Effect.forEach([1, 2, 3], (child) => worker.call(child)) : Effect.void))
      )
      yield* worker.call(0)
      expect((yield* worker.wait).map(([n]) => n).toSorted((a, b) => a - b)).toEqual([0, 1, 2, 3])
    })
  )

  it.scoped("lets a daemon that outlives its task wait for the worker", () =>
    Effect.gen(function* () {
      const daemons: Array<Fiber.Fiber<unknown>> = []
      const worker: Worker.Worker<number, unknown, never, unknown> = yield* make({
        ...recording((_: number) =>
          Effect.map(
            Effect.forkDaemon(
              Effect.delay(
                Effect.suspend(() => worker.wait),
                "1 second"
              )
            ),
            (f) => daemons.push(f)
          )
        ),
        result: Effect.succeed("done")
      })
      yield* worker.call(1)
      yield* TestClock.adjust("1 second")
      expect(yield* Fiber.join(daemons[0]!)).toBe("done")
    })
  )

  it.scoped("goes on when a waiter or a caller is interrupted", () =>
    Effect.gen(function* () {
      const worker = yield* make(recording((n: number) => Effect.delay(Effect.succeed(n), "1 second")))
      yield* Fiber.interrupt(yield* start(worker.call(1)))
      yield* Fiber.interrupt(yield* start(worker.wait))
      yield* TestClock.adjust("1 second")
      expect(yield* worker.wait).toEqual([[1, 1]])
    })
  )

  it.scoped("releases thousands of fibers that wait for idle, and stays open", () =>
    Effect.gen(function* () {
      const tasks = gates<number>()
      const worker = yield* make(recording(tasks.run))
      yield* start(worker.call(1))
      const waiters = yield* Effect.forEach(range(kinds.some(([, kind]) => kind === make) ? 10_000 : 2000), () =>
        Effect.fork(worker.idle)
      )
      yield* settle
      expect(waiters.every(isPending)).toBe(true)
      yield* tasks.open(1, 2)
      yield* Fiber.joinAll(waiters)
      yield* worker.call(2)
      expect(yield* worker.wait).toHaveLength(2)
    })
  )

  it.scoped("closes after the finalizers of its tasks, even if made uninterruptibly", () =>
    Effect.gen(function* () {
      let cleaned = 0
      const scope = yield* Scope.make()
      const worker = yield* make(recording(() => slowCleanup(() => cleaned++))).pipe(
        Scope.extend(scope),
        Effect.uninterruptible
      )
      const caller = yield* start(Effect.uninterruptible(worker.call(1)))
      const waiter = yield* start(worker.wait)
      const closing = yield* start(Scope.close(scope, Exit.fail("over")))
      expect([isPending(closing), cleaned]).toEqual([true, 0])
      yield* TestClock.adjust("1 second")
      yield* Fiber.joinAll([closing, caller])
      expect([cleaned, Exit.isInterrupted(yield* Fiber.await(waiter))]).toEqual([1, true])
    })
  )

  it.scoped("takes services from its maker, and the span and annotations from each call", () =>
    Effect.gen(function* () {
      const Name = Context.GenericTag<string>("Name")
      const look = Effect.all([
        Name,
        Effect.map(Effect.option(Effect.currentSpan), (span) => Option.getOrUndefined(span)?.name),
        Effect.map(Effect.logAnnotations, (all) => Object.fromEntries(HashMap.entries(all)))
      ])
      const worker = yield* make(recording((_: string) => look)).pipe(
        Effect.provideService(Name, "maker"),
        Effect.withSpan("maker")
      )
      for (const who of ["a", "b"]) {
        yield* worker
          .call(who)
          .pipe(Effect.provideService(Name, who), Effect.withSpan(who), Effect.annotateLogs({ [who]: 1 }))
      }
      yield* worker.call("bare")
      expect(Object.fromEntries(yield* worker.wait)).toEqual({
        a: ["maker", "a", { a: 1 }],
        b: ["maker", "b", { b: 1 }],
        bare: ["maker", undefined, {}]
      })
    })
  )

  it.scoped("does not hang when a task closes the worker's own scope", () =>
    Effect.gen(function* () {
      const scope = yield* Scope.make()
      const worker = yield* Scope.extend(make(recording(() => Scope.close(scope, Exit.void))), scope)
      yield* worker.call(1)
      expect(Exit.isInterrupted(yield* Effect.exit(worker.wait))).toBe(true)
    })
  )
})

describe.each(kinds)("integration, %s", (_, make) => {
  it.scoped("drains descendants, breadth first, with a flat stack", () =>
    Effect.gen(function* () {
      const children = (n: number) => [2 * n, 2 * n + 1].filter((child) => child < 20_000)
      const worker = yield* make(recording(Effect.succeed<number>, (n, inner) => inner.callAll(children(n))))
      yield* worker.call(1)
      expect((yield* worker.wait).map(([n]) => n)).toEqual(range(20_000).slice(1))
    })
  )

  it.scoped("reports waits that could never finish, from forks too", () =>
    Effect.gen(function* () {
      const errors: Array<unknown> = []
      const attempt = Effect.suspend(() =>
        Effect.forEach([worker.wait, worker.idle, Effect.flatMap(Effect.fork(worker.wait), Fiber.join)], (wait) =>
          Effect.map(defectOf(wait), (defect) => errors.push(defect))
        )
      )
      const worker: Worker.Worker<void, unknown, never, unknown> = yield* make({
        run: () => attempt,
        integrate: (_, __, inner) =>
          Effect.zipRight(
            attempt,
            Effect.map(Effect.flip(inner.wait), (error) => errors.push(error))
          ),
        result: attempt
      })
      yield* worker.call()
      yield* worker.wait
      expect(errors.map((error) => error instanceof WouldDeadlockError)).toEqual(Array(10).fill(true))
    })
  )

  it.scoped("integrates one Result at a time", () =>
    Effect.gen(function* () {
      const integrations = gates<number>()
      const worker = yield* make(recording(Effect.succeed<number>, integrations.run))
      const all = yield* start(Effect.zipRight(worker.callAll([1, 2, 3]), worker.wait))
      yield* integrations.open(1, 2, 3)
      yield* Fiber.join(all)
      expect([integrations.started, integrations.peak]).toEqual([[1, 2, 3], 1])
    })
  )

  it.scoped("fails fast when integrate fails", () =>
    Effect.gen(function* () {
      const tasks = gates<number>()
      const runner = recording(tasks.run, () => Effect.fail("bad"))
      const worker = yield* make({ ...runner, result: Effect.die("must not run") })
      yield* start(Effect.ignore(worker.callAll([1, 2, 3])))
      yield* tasks.open(1)
      expect(yield* Effect.exit(worker.wait)).toEqual(Exit.fail("bad"))
      expect([runner.seen, tasks.running]).toEqual([[[1, 1]], 0])
      expect(yield* Effect.flip(worker.call(4))).toBeInstanceOf(ClosedError)
    })
  )

  it.scoped("stops early, and an integrate that calls after that does no harm", () =>
    Effect.gen(function* () {
      const tasks = gates<number>()
      const worker = yield* make(
        recording(tasks.run, (n, inner) => (n === 0 ? inner.callAll([1, 2, 3, 4, 5, 6]) : inner.call(9)))
      )
      yield* start(worker.call(0))
      yield* tasks.open(0)
      yield* worker.stop
      expect(Object.fromEntries(yield* worker.wait)).toEqual({
        ...Object.fromEntries(range(7).map((n) => [n, "interrupted"])),
        0: 0
      })
      expect(tasks.running).toBe(0)
    })
  )

  it.scoped("keeps FiberRef changes from integrate and from the next task", () =>
    Effect.gen(function* () {
      const ref = yield* FiberRef.make("initial")
      yield* FiberRef.set(ref, "maker")
      const seen: Array<string> = []
      const readAndSpoil = Effect.map(FiberRef.getAndSet(ref, "spoiled"), (value) => seen.push(value))
      const worker = yield* make({
        run: (_: number) => readAndSpoil,
        integrate: () => readAndSpoil,
        result: readAndSpoil
      })
      yield* Effect.locally(worker.callAll(range(10)), ref, "caller")
      yield* worker.wait
      expect(seen).toEqual(Array(21).fill("maker"))
    })
  )

  it.scoped("interrupts and awaits a task's forks before it is integrated", () =>
    Effect.gen(function* () {
      let cleaned = 0
      const runner = recording((n: number) => Effect.as(start(slowCleanup(() => cleaned++)), n))
      const worker = yield* make(runner)
      yield* start(worker.call(1))
      yield* TestClock.adjust("999 millis")
      expect(runner.seen).toEqual([])
      yield* TestClock.adjust("1 millis")
      expect([yield* worker.wait, cleaned]).toEqual([[[1, 1]], 1])
    })
  )

  it.effect("logs dropped inputs, panics in cleanup, and a failure that nobody waited for", () =>
    Effect.gen(function* () {
      const leave = (runner: Runner.Runner<number, unknown, unknown, unknown, unknown>) =>
        logsOf(Effect.scoped(Effect.flatMap(make(runner), (worker) => start(worker.call(1)))))
      expect(yield* leave(recording(() => Effect.ensuring(Effect.never, Effect.die("in cleanup"))))).toEqual([
        expect.stringMatching(/^ERROR .*in cleanup/s),
        expect.stringMatching(/^WARN .*dropped 1 accepted input\./)
      ])
      expect(yield* leave(recording(Effect.succeed, () => Effect.failCause(Cause.die("unseen"))))).toEqual([
        expect.stringMatching(/^ERROR .*unseen/s)
      ])
      expect(yield* leave(recording(Effect.succeed))).toEqual([])
    })
  )
})

describe.each([["make", Worker.make], ...mocks])("without a capacity, %s", (_, make) => {
  it.scoped("accepts the whole of a callAll that began before wait", () =>
    Effect.gen(function* () {
      const worker = yield* make(recording(Effect.succeed<number>))
      const caller = yield* Effect.fork(Effect.exit(worker.callAll(range(900))))
      const waiter = yield* Effect.fork(worker.wait)
      expect([yield* Fiber.join(caller), (yield* Fiber.join(waiter)).length]).toEqual([Exit.void, 900])
    })
  )
})
