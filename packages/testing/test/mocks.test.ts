import { describe, expect, it } from "@effect/vitest"
import { type Batcher, ClosedError, InvalidOptionError, Result, Serializer, Worker } from "@parallelizer/core"
import {
  MockBatcher,
  MockCallResult,
  MockDoer,
  MockRunner,
  MockSerializer,
  MockWorker,
  ScriptError
} from "@parallelizer/testing"
import { Cause, Context, Effect, Fiber, Logger, LogLevel, Option, Stream, TestClock } from "effect"

const defectOf = <A, E, R>(effect: Effect.Effect<A, E, R>) =>
  Effect.map(Effect.flip(Effect.sandbox(effect)), (cause) => Option.getOrThrow(Cause.dieOption(cause)) as Error)

const messageOf = <A, E, R>(effect: Effect.Effect<A, E, R>) => Effect.map(defectOf(effect), ({ message }) => message)

const script = [
  { input: "a", answer: Result.Success(1) },
  { input: "b", answer: Result.Failure("bad") }
]

describe("a script", () => {
  it.effect("is used up step by step, each by the first call that fits", () =>
    Effect.gen(function* () {
      const doer = yield* MockDoer.make<unknown, number>({
        do: [
          { input: { id: [1] }, answer: Result.Success(1) },
          { input: undefined, answer: Effect.succeed(2) },
          { input: { id: [1] }, answer: Result.Success(3) },
          Result.Success(4)
        ]
      })
      expect(yield* Effect.forEach([undefined, { id: [2] }, { id: [1] }, { id: [1] }], doer.do)).toEqual([2, 4, 1, 3])
      yield* doer.verify
      expect(yield* messageOf(doer.do({ id: [1] }))).toBe('MockDoer.do({"id":[1]}) was not expected')
    })
  )

  it.effect("may be a function, whose throw is a panic and whose undefined is unexpected", () =>
    Effect.gen(function* () {
      const doer = yield* MockDoer.make({ do: (n: number) => (n < 5 ? Result.Success(n.toFixed(n)) : undefined) })
      expect(yield* doer.do(1)).toBe("1.0")
      expect(yield* defectOf(doer.do(-1))).toBeInstanceOf(RangeError)
      yield* doer.verify
      expect(yield* defectOf(doer.do(5))).toBeInstanceOf(ScriptError)
      expect(yield* messageOf(doer.verify)).toBe("MockDoer.do(5) was not expected")
    })
  )

  it.effect("names the steps that were never used", () =>
    Effect.gen(function* () {
      const runner = yield* MockRunner.make({ run: [...script, Result.Success(3)] })
      yield* runner.run("a")
      expect(yield* messageOf(runner.verify)).toBe('MockRunner.run("b") was expected and never made, nor run(…)')
    })
  )

  it.scoped("is refused if it holds plain values", () =>
    Effect.gen(function* () {
      const bad = [1, 2] as never
      expect(yield* defectOf(MockWorker.make({ run: bad }))).toBeInstanceOf(InvalidOptionError)
      expect(yield* messageOf(MockDoer.make({ finish: bad }))).toBe('Option "finish" must be an Effect, but was [1,2]')
      expect(yield* messageOf((yield* MockDoer.make({ do: () => bad })).do(1))).toContain("a Result or an Effect")
      expect(yield* defectOf(MockCallResult.make(bad))).toBeInstanceOf(InvalidOptionError)
    })
  )
})

describe("MockRunner and MockDoer", () => {
  it.effect("record what a real Worker does with them", () =>
    Effect.gen(function* () {
      const runner = yield* MockRunner.make({ run: script, result: Effect.succeed("done") })
      expect(yield* runner.finished).toBe(false)
      expect(yield* Worker.run(runner, ["b", "a"], { concurrency: 1 })).toBe("done")
      expect(yield* runner.calls).toEqual(["b", "a"])
      expect(yield* runner.integrated).toEqual([
        { input: "b", result: Result.Failure("bad") },
        { input: "a", result: Result.Success(1) }
      ])
      expect(yield* runner.finished).toBe(true)
    })
  )

  it.effect("fail the wait after an unexpected call, whose panic a Worker would only integrate", () =>
    Effect.gen(function* () {
      expect(yield* messageOf(Worker.run(MockRunner.make({ run: script }), ["a", "c"], { concurrency: 1 }))).toBe(
        'MockRunner.run("c") was not expected. The script still expects run("b")'
      )
    })
  )

  it.scoped("take no call after the last step, which runs once", () =>
    Effect.gen(function* () {
      const make = MockDoer.make({ do: script, finish: Effect.fail("full") })
      const [doer, other] = [yield* make, yield* make]
      const serializer = yield* Serializer.make(doer)
      expect(yield* serializer.call("a")).toEqual(Result.Success(1))
      expect(yield* Effect.flip(serializer.wait)).toBe("full")
      expect(yield* messageOf(doer.do("b"))).toBe('MockDoer.do("b") came after finish')
      expect([yield* doer.finished, yield* other.finished]).toEqual([true, false])
      expect(yield* messageOf(Effect.zipRight(Effect.flip(other.finish), other.finish))).toContain("a second time")
    })
  )
})

describe("MockWorker", () => {
  it.scoped("records every form of call, and answers futures", () =>
    Effect.gen(function* () {
      const worker = yield* MockWorker.make({ run: (n: number) => Result.Success(-n), result: Effect.succeed("done") })
      yield* worker.call(1)
      yield* worker.callAll([2, 3])
      expect(yield* worker.tryCall(4)).toBe(true)
      expect(yield* (yield* worker.callAsync(5)).wait).toEqual(Result.Success(-5))
      expect([yield* worker.wait, yield* worker.calls]).toEqual(["done", [1, 2, 3, 4, 5]])
      expect(yield* worker.stats).toMatchObject({ state: "closed", succeeded: 5 })
    })
  )

  it.scoped("counts as refused only what it did not accept", () =>
    Effect.gen(function* () {
      const worker = yield* MockWorker.make({ run: [Effect.fail(new ClosedError()), Effect.never] })
      yield* Effect.flip(worker.submit("fails by itself"))
      const cancelled = yield* Effect.fork(worker.trySubmit("cancelled"))
      yield* Effect.all([TestClock.adjust(0), worker.stop, Effect.flip(Fiber.join(cancelled))])
      yield* Effect.all([Effect.flip(worker.submit("late")), Effect.flip(worker.callAll(["later", "unread"]))])
      expect([yield* worker.calls, yield* worker.refused]).toEqual([
        ["fails by itself", "cancelled"],
        ["late", "later"]
      ])
      yield* worker.verify
    })
  )

  it.scoped("remembers an unexpected submit that never ran", () =>
    Effect.gen(function* () {
      const worker = yield* MockWorker.make()
      const caller = yield* Effect.fork(worker.submit("a", { delay: "1 hour" }))
      yield* Effect.zipRight(TestClock.adjust(0), Fiber.interrupt(caller))
      expect(yield* messageOf(worker.verify)).toBe('MockWorker.submit("a") was not expected')
    })
  )

  it.scoped("dies at an unexpected call, and again at wait in case that was swallowed", () =>
    Effect.gen(function* () {
      const worker = yield* MockWorker.make({ run: script })
      const message = 'MockWorker.callAll("c") was not expected. The script still expects run("b")'
      expect(yield* messageOf(worker.callAll(["a", "c", "b"]))).toBe(message)
      expect(yield* messageOf(worker.wait)).toBe(message)
      expect(yield* worker.calls).toEqual(["a", "c"])
    })
  )

  it.scoped("drains at wait, and meanwhile refuses calls without asking the script", () =>
    Effect.gen(function* () {
      const slow = { input: "slow", answer: Effect.delay(Effect.succeed(0), "1 minute") }
      const worker = yield* MockWorker.make({ run: [slow, { input: "a", answer: Result.Success(1) }] })
      yield* worker.call("slow")
      const waiter = yield* Effect.fork(worker.wait)
      yield* TestClock.adjust("59 seconds")
      expect(waiter.unsafePoll()).toBe(null)
      for (const input of ["a", "z"]) expect(yield* Effect.flip(worker.call(input))).toBeInstanceOf(ClosedError)
      yield* TestClock.adjust("1 second")
      yield* Fiber.join(waiter)
      expect([yield* worker.calls, yield* worker.refused]).toEqual([["slow"], ["a", "z"]])
      expect(yield* messageOf(worker.verify)).toBe('MockWorker.run("a") was expected and never made')
    })
  )

  it.effect("comes as a Layer, fresh each time, whose end settles the futures", () =>
    Effect.gen(function* () {
      class Jobs extends Context.Tag("Jobs")<Jobs, Worker.Worker<string, number, never, void>>() {}
      const use = Effect.gen(function* () {
        const future = yield* (yield* Jobs).callAsync("a")
        expect(yield* (yield* MockWorker.from(Jobs)).calls).toEqual(["a"])
        return future
      })
      const mocked = Effect.provide(use, MockWorker.layer(Jobs, { run: [Effect.never] }))
      for (const future of [yield* mocked, yield* mocked]) expect((yield* future.wait)._tag).toBe("Interrupted")
      const real = Worker.layer(Jobs, MockRunner.make<string, number>())
      expect(yield* messageOf(Effect.provide(MockWorker.from(Jobs), real))).toContain('"Jobs" is not a MockWorker')
    })
  )
})

describe("MockSerializer", () => {
  class Log extends Context.Tag("Log")<Log, Serializer.Serializer<string, number, string, string>>() {}
  const layer = MockSerializer.layer(Log, { do: [...script, Result.Success(3)], finish: Effect.succeed("done") })

  it.effect("answers all three forms, and keeps the closing rules", () =>
    Effect.gen(function* () {
      const log = yield* Log
      const future = yield* log.callAsync("b")
      yield* log.callOnly("c")
      expect(yield* log.call("a")).toEqual(Result.Success(1))
      expect(yield* future.tryWait).toEqual(Option.some(Result.Failure("bad")))
      expect([yield* log.wait, yield* log.wait]).toEqual(["done", "done"])
      expect(yield* Effect.flip(log.call("late"))).toBeInstanceOf(ClosedError)
      const mock = yield* MockSerializer.from(Log)
      expect([yield* mock.calls, yield* mock.refused]).toEqual([["b", "c", "a"], ["late"]])
      yield* mock.verify
    }).pipe(Effect.provide(layer))
  )

  it.scoped("dies at an unexpected call, where a real one would give a Panic", () =>
    Effect.gen(function* () {
      const serializer = yield* MockSerializer.make()
      expect(yield* messageOf(serializer.call(7n))).toMatch(/^MockSerializer.call\(7n?\) was not expected$/)
    })
  )
})

describe("MockBatcher", () => {
  class Rows extends Context.Tag("Rows")<Rows, Batcher.Batcher<string, unknown, string>>() {}

  it.effect("answers each input by itself, and keeps the closing rules", () =>
    Effect.gen(function* () {
      const rows = yield* Rows
      const both = Effect.all([rows.submit("a"), Effect.flip(rows.submit("b"))], { concurrency: 2 })
      expect([...(yield* both), yield* rows.submit("c")]).toEqual([1, "bad", [3]])
      yield* Effect.zipRight(rows.call("d"), rows.callAll(Stream.make("e")))
      expect([yield* Effect.flip(rows.wait), yield* Effect.flip(rows.wait)]).toEqual(["unseen", "unseen"])
      expect(yield* Effect.flip(rows.submit("late"))).toBeInstanceOf(ClosedError)
      expect(yield* rows.stats).toMatchObject({ state: "closed", succeeded: 3, failed: 2 })
      const mock = yield* MockBatcher.from(Rows)
      expect([(yield* mock.calls).join(""), yield* mock.refused]).toEqual(["abcde", ["late"]])
      yield* mock.verify
    }).pipe(
      Effect.provide(
        MockBatcher.layer(Rows, { run: [...script, Result.Success([3]), Result.Failure("unseen"), Effect.void] })
      ),
      Logger.withMinimumLogLevel(LogLevel.None)
    )
  )

  it.scoped("dies at an unexpected call, and again at wait", () =>
    Effect.gen(function* () {
      const batcher = yield* MockBatcher.make()
      const message = 'MockBatcher.submit("a") was not expected'
      expect([yield* messageOf(batcher.submit("a")), yield* messageOf(batcher.wait)]).toEqual([message, message])
    })
  )
})

describe("MockCallResult", () => {
  it.effect("is pending until it is settled, once, and records its uses", () =>
    Effect.gen(function* () {
      const future = yield* MockCallResult.make<number>()
      expect(yield* future.tryWait).toEqual(Option.none())
      const waiter = yield* Effect.fork(future.wait)
      yield* Effect.yieldNow()
      expect([yield* future.settle(Result.Success(1)), yield* future.settle(Result.Success(2))]).toEqual([true, false])
      yield* future.cancel
      expect([yield* Fiber.join(waiter), ...(yield* Stream.runCollect(future.channel))]).toEqual([
        Result.Success(1),
        Result.Success(1)
      ])
      expect(yield* future.calls).toEqual(["tryWait", "wait", "cancel", "channel"])
    })
  )

  it.effect("is settled from the start if given a Result, and as Interrupted by cancel", () =>
    Effect.gen(function* () {
      expect(yield* (yield* MockCallResult.make(Result.Failure("bad"))).tryWait).toEqual(
        Option.some(Result.Failure("bad"))
      )
      const future = yield* MockCallResult.make()
      yield* future.cancel
      expect((yield* future.wait)._tag).toBe("Interrupted")
    })
  )
})
