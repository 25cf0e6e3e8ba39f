// For Effect 4 only: where code that is right on Effect 3 would compile and then misbehave.
import { expect, it } from "@effect/vitest"
import { FanIn, Group, Output, Parallel, Pipeline, Result, Runner, Stdio, Worker } from "@parallelizer/core"
import * as Effects from "effect"
import { Cause, Console, Deferred, Effect, Exit, Fiber, Latch, Queue, References, Scheduler, Stream } from "effect"
import { PrometheusMetrics } from "effect/observability"
import { TestClock } from "effect/testing"
import { defectOf, gates, logsOf, range, settle, start } from "../support.js"

const causeOf = <A, E, R>(effect: Effect.Effect<A, E, R>) => Effect.flip(Effect.sandbox(effect))
const tagsOf = ({ reasons }: Cause.Cause<unknown>) => reasons.map(({ _tag }) => _tag)

const fibonacci = Effect.gen(function* () {
  const worker: Worker.Worker<number, number> = yield* Worker.make(
    (n: number): Effect.Effect<number, unknown> =>
      n < 2 ? Effect.succeed(n) : Effect.zipWith(worker.submit(n - 1), worker.submit(n - 2), (a, b) => a + b),
    { concurrency: 2 }
  )
  return yield* worker.submit(12)
}).pipe(Effect.scoped)

it.live("forks and joins, though resuming a fiber runs it at once", () =>
  Effect.map(fibonacci, (value) => expect(value).toBe(144))
)

it.live("starts no task inside the call that submits it", () =>
  Effect.gen(function* () {
    const events: Array<string> = []
    const worker = yield* Worker.make((name: string) => Effect.sync(() => events.push(name)))
    yield* worker.call("task")
    events.push("returned")
    yield* worker.wait
    expect(events).toEqual(["returned", "task"])
  })
)

it.live("has interrupted its tasks when stop returns, whatever resumes them next", () =>
  Effect.gen(function* () {
    const tasks = gates<number>()
    const worker = yield* Worker.make(Runner.collect(tasks.run))
    yield* Effect.andThen(worker.call(1), settle)
    yield* worker.stop
    yield* tasks.open(1)
    expect(tasks.interrupted).toEqual([1])
  })
)

it.effect("gives every task's sleep to TestClock, one after another", () =>
  Effect.gen(function* () {
    const nap = () => Effect.andThen(Effect.sleep(10), Effects.Clock.currentTimeMillis)
    const fiber = yield* Effect.forkChild(Parallel.map(range(6), nap, { concurrency: 2 }))
    yield* TestClock.adjust(30)
    expect(yield* Fiber.join(fiber)).toEqual([10, 10, 20, 20, 30, 30])
  })
)

it("runs under runSync", () => {
  expect(Effect.runSync(fibonacci)).toBe(144)
  const doubled = Parallel.map(range(10_000), (n) => Effect.sync(() => 2 * n), { concurrency: 4 })
  expect(Effect.runSync(doubled)).toEqual(range(10_000).map((n) => 2 * n))
})

it("starts nothing until a scheduler of the user's own says so", async () => {
  const turns: Array<() => void> = []
  const scheduler = new Scheduler.MixedScheduler("async", (turn) => (turns.push(turn), () => {}))
  const seen: Array<number> = []
  const fiber = Effect.runFork(
    Parallel.forAll([1, 2], (n) => Effect.sync(() => seen.push(n))),
    { scheduler }
  )
  await new Promise((resolve) => setImmediate(resolve))
  expect(seen).toEqual([])
  while (turns.length > 0) turns.shift()!()
  expect([seen, fiber.pollUnsafe()]).toEqual([[1, 2], Exit.void])
})

it.effect("takes a typed error that Effect has made a defect as a Panic", () =>
  Effect.gen(function* () {
    const task = Effect.ensuring(Effect.fail("typed"), Effect.die("cleanup"))
    expect(tagsOf(yield* causeOf(task))).toEqual(["Die", "Die"])
    expect(
      yield* Worker.run(
        Runner.collect(() => task),
        [1]
      )
    ).toMatchObject([{ _tag: "Panic" }])
  })
)

it.effect("keeps a step's typed error when a Pipeline's own finalizer panics", () =>
  Effect.gen(function* () {
    const pipeline = Pipeline.make<number>().pipe(
      Pipeline.step("load", () => Effect.fail("typed")),
      Pipeline.finalizer(() => Effect.die("cleanup"))
    )
    const cause = yield* causeOf(Pipeline.run(pipeline, 1, { wrapErrors: false }))
    expect(cause.reasons).toMatchObject([{ error: "typed" }, { defect: "cleanup" }])
  })
)

it.effect("fails Parallel.stream with the typed error, and logs a panic beside it", () =>
  Effect.gen(function* () {
    const task = (n: number) =>
      n === 0 ? Effect.onInterrupt(Effect.never, () => Effect.die("cleanup")) : Effect.fail("typed")
    const all = Stream.runDrain(Parallel.stream(Stream.make(0, 1), task, { concurrency: 2 }))
    const logs = yield* logsOf(Effect.map(Effect.flip(all), (error) => expect(error).toBe("typed")))
    expect(logs).toEqual([expect.stringContaining("cleanup")])
  })
)

it.effect("compares keys as Effect's Equal does, by structure", () =>
  Effect.gen(function* () {
    class Account {
      readonly #id: number
      constructor(id: number) {
        this.#id = id
      }
      id() {
        return this.#id
      }
    }
    const accounts = range(3).map((id) => new Account(id))
    const peakWith = (key: (account: Account) => unknown) =>
      Effect.gen(function* () {
        const tasks = gates<Account>()
        const worker = yield* Worker.make(tasks.run, { concurrency: 3, key })
        yield* Effect.andThen(worker.callAll(accounts), settle)
        return tasks.peak
      })
    expect(Effects.Equal.equals(accounts[0], accounts[1])).toBe(true)
    expect([yield* peakWith((account) => account), yield* peakWith((account) => account.id())]).toEqual([1, 3])
  })
)

it.effect("keeps two panics that look alike", () =>
  Effect.gen(function* () {
    const task = (n: number) =>
      n < 2 ? Effect.onInterrupt(Effect.never, () => Effect.die("same")) : Effect.die("first")
    const { reasons } = yield* causeOf(Parallel.forAll(range(3), task, { concurrency: 3 }))
    expect(reasons.filter(Cause.isDieReason).map(({ defect }) => defect)).toEqual(["first", "same", "same"])
  })
)

it.effect("lets Console.log pass memoryLimit, since it cannot wait", () =>
  Effect.gen(function* () {
    const [front, logged] = [yield* Latch.make(), [] as Array<number>]
    let printed = ""
    const write = (chunk: string | Uint8Array) => Effect.sync(() => void (printed += Buffer.from(chunk).toString()))
    const stdio = { stdout: { write }, stderr: { write } }
    const task = (n: number) =>
      Effect.andThen(
        n === 0 ? front.await : Effect.void,
        Effect.map(Console.log(`line ${n}`), () => logged.push(n))
      )
    const fiber = yield* start(
      Effect.provideService(Output.forEach(range(3), task, { memoryLimit: 1 }), Stdio.Stdio, stdio)
    )
    expect(logged).toEqual([1, 2])
    yield* Effect.andThen(front.open, Fiber.join(fiber))
    expect(printed).toBe("line 0\nline 1\nline 2\n")
  })
)

it.effect("gives a Group's task the services of its add, and not its log level", () =>
  Effect.gen(function* () {
    const Name = Effects.Context.Service<string>("Name")
    const seen: Array<unknown> = []
    const group = yield* Group.make()
    const look = Effect.map(Effect.all([Name, References.MinimumLogLevel]), (both) => seen.push(...both))
    yield* group
      .add(look)
      .pipe(Effect.provideService(Name, "caller"), Effect.provideService(References.MinimumLogLevel, "None"))
    yield* group.wait()
    expect(seen).toEqual(["caller", yield* References.MinimumLogLevel])
  })
)

it.effect("does not take a task that fails with Done for the end of Parallel.stream", () =>
  Effect.gen(function* () {
    const stream = Parallel.stream(Stream.make(1, 2, 3), (n) => (n === 2 ? Cause.done() : Effect.succeed(n)))
    expect(String(yield* defectOf(Stream.runCollect(stream)))).toContain("failed with Cause.Done")
  })
)

it.effect.each([-1, "-1 second", {}, { second: 1 }, { seconds: -1 }, NaN])("refuses the duration %j", (gracePeriod) =>
  Effect.map(defectOf(Worker.make(Effect.succeed, { gracePeriod: gracePeriod as never })), (defect) =>
    expect(defect).toMatchObject({ _tag: "InvalidOptionError", option: "gracePeriod" })
  )
)

it.effect("takes a Deferred for FanIn's done, and an Option as a fold's state, though neither is an Effect", () =>
  Effect.gen(function* () {
    const [from, to, done] = [yield* Queue.make<number>(), yield* Queue.make<number>(), yield* Deferred.make<void>()]
    const fiber = yield* start(FanIn.forward(from, to, { done }))
    expect(fiber.pollUnsafe()).toBeUndefined()
    yield* Effect.andThen(Deferred.succeed(done, undefined), Fiber.join(fiber))
    const last = Runner.fold({
      run: Effect.succeed<number>,
      initial: Effects.Option.none<number>(),
      integrate: (_, __, n) => Effects.Option.some(n)
    })
    expect(yield* Worker.run(last, [1, 2], { concurrency: 1 })).toEqual(Effects.Option.some(2))
  })
)

it("has a Result and a Stdio that are not Effect's", () => {
  expect(Effects.Result.isResult(Result.Success(1))).toBe(false)
  expect(Stdio.Stdio.key).not.toBe(Effects.Stdio.Stdio.key)
})

it.effect("shows its metrics through Effect's Prometheus exporter", () =>
  Effect.gen(function* () {
    yield* Worker.run(Runner.collect(Effect.succeed), [1, 2], { name: "exported" })
    expect(yield* PrometheusMetrics.format()).toMatch(/^parallelizer_results\{(?=.*"exported")(?=.*"Success").*\} 2$/m)
  })
)
