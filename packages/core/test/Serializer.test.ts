import { expect, it } from "@effect/vitest"
import { ClosedError, Result, Serializer, Worker, WouldDeadlockError } from "@parallelizer/core"
import { Config, Context, Effect, Exit, Fiber, Logger, Option, Scope, Stream, TestClock } from "effect"
import { setFlagsFromString } from "node:v8"
import { runInNewContext } from "node:vm"
import { brief, defectOf, gates, isPending, logsOf, range, recording, settle, slowCleanup, start } from "./support.js"

type Job = Effect.Effect<unknown, unknown>
const jobs = (options?: Serializer.Options) => Serializer.make({ do: (job: Job) => job, finish: Effect.void }, options)

it.scoped("runs all three forms of call in one order, one at a time", () =>
  Effect.gen(function* () {
    const tasks = gates<number>()
    const serializer = yield* Serializer.make(
      { do: tasks.run, finish: Effect.sync(() => tasks.started) },
      { capacity: 2 }
    )
    const forms: Array<(n: number) => Job> = [serializer.call, serializer.callAsync, serializer.callOnly]
    const callers = yield* Effect.forEach(range(9), (n) => start(forms[n % 3]!(n)))
    expect(callers.map(isPending).slice(0, 5)).toEqual([true, false, false, true, true])
    yield* tasks.open(...range(9).reverse())
    expect([yield* serializer.wait, tasks.peak]).toEqual([range(9), 1])
  })
)

it.scoped("keeps the order of thousands of fibers", () =>
  Effect.gen(function* () {
    let count = 0
    const serializer = yield* Serializer.make({
      do: (_: number) => Effect.promise(async () => count++),
      finish: Effect.void
    })
    const callers = yield* Effect.forEach(range(5000), (n) => Effect.fork(serializer.call(n)))
    expect((yield* Effect.forEach(callers, Fiber.join)).map(brief)).toEqual(range(5000))
  })
)

it.scoped("ends only the call that fails or panics", () =>
  Effect.gen(function* () {
    const results = yield* Effect.forEach(
      [Effect.fail("e"), Effect.die("d"), Effect.succeed(1)] as Array<Job>,
      (yield* jobs()).call
    )
    expect(results.map(brief)).toEqual([{ error: "e" }, { defect: "d" }, 1])
  })
)

it.scoped("runs finish once, caches even its defect, and refuses later calls", () =>
  Effect.gen(function* () {
    let runs = 0
    const serializer = yield* Serializer.make({
      do: Effect.succeed<number>,
      finish: Effect.suspend(() => Effect.die(++runs))
    })
    expect([yield* defectOf(serializer.wait), yield* defectOf(serializer.wait)]).toEqual([1, 1])
    for (const call of [serializer.call(1), serializer.callAsync(1), serializer.callOnly(1)]) {
      expect(yield* Effect.flip(Effect.asVoid(call))).toEqual(new ClosedError({ subject: "Serializer" }))
    }
  })
)

it.effect("logs the failures that nobody receives, and no others", () =>
  Effect.gen(function* () {
    const program = Effect.gen(function* () {
      const serializer = yield* jobs()
      yield* serializer.call(Effect.fail("received"))
      yield* serializer.callAsync(Effect.fail("receivable"))
      yield* serializer.callOnly(Effect.fail("discarded"))
      yield* Fiber.interrupt(yield* start(serializer.call(Effect.delay(Effect.die("abandoned"), "1 second"))))
      yield* Effect.zipRight(TestClock.adjust("1 second"), serializer.wait)
    })
    expect(yield* logsOf(Effect.scoped(program))).toEqual([
      expect.stringContaining("discarded"),
      expect.stringContaining("abandoned")
    ])
  })
)

it.effect("logs, when its scope ends, the panics that nobody read from their futures", () =>
  Effect.gen(function* () {
    const program = Effect.gen(function* () {
      const serializer = yield* jobs()
      const panic = (name: string) => serializer.callAsync(Effect.die(name))
      yield* (yield* panic("awaited")).wait
      const [late, polled] = [yield* panic("read late"), yield* panic("polled"), yield* panic("forgotten")]
      const interruptsItself = Effect.withFiberRuntime((fiber) => {
        return Fiber.interruptFork(fiber)
      })
      yield* start(Effect.uninterruptible(Effect.zipRight(interruptsItself, panic("never handed over"))))
      yield* Effect.all([serializer.wait, late.wait, polled.tryWait])
    })
    expect(yield* logsOf(Effect.scoped(program))).toEqual([
      expect.stringContaining("forgotten"),
      expect.stringContaining("never handed over")
    ])
  })
)

it.scoped("logs an unread panic while it stays open, once the future is collected", () =>
  Effect.gen(function* () {
    setFlagsFromString("--expose-gc")
    let logged = 0
    const logger = Logger.make(() => logged++)
    const serializer = yield* Effect.provide(jobs(), Logger.replace(Logger.defaultLogger, logger))
    yield* Effect.forEach(range(20), (n) => serializer.callAsync(Effect.die(n)), { discard: true })
    yield* serializer.call(Effect.void)
    const collect = Effect.promise(() => new Promise((resolve) => setImmediate(() => resolve(runInNewContext("gc")()))))
    yield* Effect.repeat(collect, { until: () => logged >= 10, times: 50 })
    expect(logged).toBeGreaterThanOrEqual(10)
  })
)

it.scoped("from inside do, refuses waits and takes other calls without room, even while it drains", () =>
  Effect.gen(function* () {
    const serializer = yield* jobs({ capacity: 0 })
    let ran = 0
    const child = Effect.sync(() => ran++)
    const inside = Effect.gen(function* () {
      yield* Effect.zipRight(settle, serializer.callOnly(child))
      const future = yield* serializer.callAsync(child)
      return yield* Effect.forEach([serializer.call(child), serializer.wait, future.wait] as Array<Job>, defectOf)
    })
    const outer = yield* serializer.callAsync(inside)
    yield* serializer.wait
    expect([brief(yield* outer.wait), ran]).toEqual([Array(3).fill(expect.any(WouldDeadlockError)), 2])
  })
)

it.scoped("breaks a cycle of calls between two serializers, and one with a worker", () =>
  Effect.gen(function* () {
    const [a, b] = [yield* jobs(), yield* jobs()]
    const through = (other: typeof a) =>
      Effect.zipRight(settle, Effect.flatMap(other.call(Effect.void), Result.toEffect))
    const results = yield* Effect.all([a.call(through(b)), b.call(through(a))], { concurrency: 2 })
    expect(results.map((result) => result._tag).sort()).toEqual(["Panic", "Success"])

    const worker: Worker.Worker<number, unknown, unknown, Array<[number, unknown]>> = yield* Worker.make(
      recording((_: number) => Effect.flatMap(a.call(worker.idle), Result.toEffect))
    )
    yield* worker.call(1)
    expect(yield* worker.wait).toEqual([[1, { defect: expect.any(WouldDeadlockError) }]])
  })
)

it.scoped("gives futures that any number of fibers can read, race and cancel", () =>
  Effect.gen(function* () {
    const serializer = yield* jobs()
    const [slow, queued, last] = yield* Effect.forEach(
      [slowCleanup(() => {}), Effect.succeed(2), Effect.succeed(3)] as const,
      serializer.callAsync
    )
    const readers = yield* Effect.forEach(range(4), () => start(last!.wait))
    yield* Fiber.interrupt(readers.shift()!)
    expect(yield* last!.tryWait).toEqual(Option.none())
    yield* queued!.cancel
    const first = yield* Stream.runHead(Stream.merge(slow!.channel, queued!.channel))
    expect(Option.map(first, brief)).toEqual(Option.some("interrupted"))
    const cancelling = yield* start(slow!.cancel)
    expect(isPending(cancelling)).toBe(true)
    yield* TestClock.adjust("1 second")
    yield* Effect.zipRight(last!.wait, last!.cancel)
    expect((yield* Effect.forEach(readers, Fiber.join)).map(brief)).toEqual([3, 3, 3])
    expect([brief(yield* slow!.wait), yield* last!.tryWait]).toEqual(["interrupted", Option.some(Result.Success(3))])
  })
)

it.effect("releases every caller when its scope closes, after the grace period", () =>
  Effect.gen(function* () {
    const scope = yield* Scope.make()
    const serializer = yield* Scope.extend(jobs({ capacity: 2, gracePeriod: "1500 millis" }), scope)
    const call = Effect.match(serializer.call(Effect.delay(Effect.succeed("done"), "1 second")), {
      onFailure: (error) => error._tag,
      onSuccess: brief
    })
    const callers = yield* Effect.forEach(range(4), () => start(call))
    const closing = yield* start(Scope.close(scope, Exit.fail("over")))
    yield* Effect.zipRight(TestClock.adjust("1500 millis"), Fiber.join(closing))
    expect(yield* Effect.forEach(callers, Fiber.join)).toEqual(["done", "interrupted", "interrupted", "ClosedError"])
  })
)

it.effect("comes as a Layer", () =>
  Effect.gen(function* () {
    class Echo extends Context.Tag("Echo")<Echo, Serializer.Serializer<number, number, never, void>>() {}
    const doer = { do: Effect.succeed<number>, finish: Effect.void }
    for (const layer of [
      Serializer.layer(Echo, doer),
      Serializer.layerConfig(Echo, Effect.succeed(doer), { capacity: Config.succeed(1) })
    ]) {
      expect(
        yield* Effect.provide(
          Effect.flatMap(Echo, (echo) => echo.call(7)),
          layer
        )
      ).toEqual(Result.Success(7))
    }
  })
)
