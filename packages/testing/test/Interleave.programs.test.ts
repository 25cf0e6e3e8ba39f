// Programs as users write them: Interleave must find the fault in each wrong one, and none in a right one.
import { describe, expect, it } from "@effect/vitest"
import { Group, Parallel, Runner, Serializer, Worker } from "@parallelizer/core"
import { Interleave } from "@parallelizer/testing"
import { Cause, Deferred, Effect, Exit, Fiber, Option, Stream, TestClock, TestContext } from "effect"

type Call = <A>(act: () => A) => Effect.Effect<A>

const promising =
  (fake: <A>(act: () => A) => Promise<A>): Call =>
  (act) =>
    Effect.promise(() => fake(act))

const answersAfter = (wait: () => Promise<unknown>) =>
  promising(async (act) => {
    const answer = act()
    await wait()
    return answer
  })

const microtasks = async (count: number) => {
  for (let turn = 0; turn < count; turn++) await Promise.resolve()
}

/** Ways to fake a call to a database. These use no real time, so their seeds replay. */
const exactFakes: Record<string, Call> = {
  Effects: Effect.sync,
  "an async function": promising(async (act) => act()),
  "an await before it answers": answersAfter(() => microtasks(1)),
  "many awaits before it answers": answersAfter(() => microtasks(20)),
  "an await before it acts": promising((act) => microtasks(1).then(act))
}

const fakes: Record<string, Call> = {
  ...exactFakes,
  setImmediate: answersAfter(() => new Promise((resolve) => setImmediate(resolve))),
  setTimeout: answersAfter(() => new Promise((resolve) => setTimeout(resolve, 1)))
}

type Guard = (section: Effect.Effect<unknown>) => Effect.Effect<unknown, unknown>

const both = (first: Effect.Effect<unknown, unknown>, second = first) => Effect.all([first, second], { concurrency: 2 })

/** Each tells whether it ended well, which it always does if `guard` keeps its sections apart. */
const races: Record<string, (call: Call, guard: Guard) => Effect.Effect<boolean, unknown>> = {
  "check, then act": (call, guard) =>
    Effect.gen(function* () {
      const users: Array<string> = []
      const register = Effect.gen(function* () {
        if (!(yield* call(() => users.includes("ada")))) yield* call(() => users.push("ada"))
      })
      // The second comes two calls later, so that it is safe as long as answers come in order.
      yield* both(guard(register), Effect.zipRight(Effect.replicateEffect(call(Date.now), 2), guard(register)))
      return users.length === 1
    }),
  "a stale cache": (call, guard) =>
    Effect.gen(function* () {
      let stored = "old"
      let cached: string | undefined
      const read = Effect.gen(function* () {
        const value = cached ?? (yield* call(() => stored))
        yield* Effect.sync(() => (cached = value))
      })
      const write = Effect.gen(function* () {
        yield* call(() => "begin")
        yield* call(() => (stored = "new"))
        yield* Effect.sync(() => (cached = undefined))
      })
      yield* both(guard(read), guard(write))
      return cached !== "old"
    }),
  "a lost update": (call, guard) =>
    Effect.gen(function* () {
      let balance = 0
      const deposit = Effect.flatMap(
        call(() => balance),
        (seen) => call(() => (balance = seen + 1))
      )
      yield* both(guard(deposit), Effect.zipRight(Effect.replicateEffect(call(Date.now), 2), guard(deposit)))
      return balance === 2
    })
}

describe.each(Object.entries(races))("%s", (_, race) => {
  const checked = (call: Call, guard: Guard = (section) => section) =>
    Effect.filterOrFail(race(call, guard), Boolean, () => "wrong")

  it.effect.each(Object.keys(exactFakes))("is found, and replays, over %s", (fake) =>
    Effect.gen(function* () {
      const program = checked(fakes[fake]!)
      // Between two Effects that never wait, the gap is one operation wide, and fewer schedules stop just there.
      const runs = fake === "Effects" ? 500 : undefined
      for (const first of [0, 1000, 2000]) {
        const { cause, seed } = yield* Effect.flip(Interleave.explore(program, { runs, seed: first }))
        expect([cause, yield* Effect.flip(Interleave.replay(program, { seed }))]).toEqual([
          Cause.fail("wrong"),
          "wrong"
        ])
      }
    })
  )

  it.effect.each(["setImmediate", "setTimeout"])("is found over %s", (fake) =>
    Effect.gen(function* () {
      const { cause } = yield* Effect.flip(Interleave.explore(checked(fakes[fake]!), { runs: 1000 }))
      expect(cause).toEqual(Cause.fail("wrong"))
    })
  )

  it.effect.each(Object.keys(fakes))("is gone behind a Serializer, over %s", (fake) =>
    Effect.gen(function* () {
      const serializer = Serializer.make({ do: (section: Effect.Effect<unknown>) => section, finish: Effect.void })
      const program = Effect.flatMap(serializer, ({ call }) => checked(fakes[fake]!, call))
      expect(yield* Effect.exit(Interleave.explore(program, { runs: 15 }))).toEqual(Exit.void)
    })
  )
})

const answer = fakes["an await before it answers"]!(() => 1)
const timed = <A, E>(effect: Effect.Effect<A, E>) => Effect.timeout(effect, "1 hour")

/** Ways to wait for the first of several things. None of them ends by itself. */
const endless: Record<string, Effect.Effect<unknown, unknown>> = {
  race: Effect.race(Effect.never, Effect.zipRight(answer, Effect.never)),
  raceFirst: Effect.raceFirst(Effect.never, Effect.never),
  raceAll: Effect.raceAll([Effect.never, Effect.never, Effect.fail("lost")]),
  timeout: timed(Effect.never),
  timeoutOption: Effect.timeoutOption(Effect.never, "1 hour"),
  "a loop of races": Effect.forever(Effect.race(Effect.yieldNow(), Effect.never)),
  "races in races": Effect.race(timed(Effect.race(Effect.never, Effect.never)), Effect.disconnect(Effect.never)),
  "Stream.merge": Stream.runDrain(Stream.merge(Stream.never, Stream.fromEffect(answer)))
}

/** Ways to interrupt a task at about the time that it starts. Each gives `true`. */
const enders: Record<string, (task: Effect.Effect<unknown, unknown>) => Effect.Effect<boolean, unknown, never>> = {
  "Fiber.interrupt": (task) => Effect.map(Effect.flatMap(Effect.fork(task), Fiber.interrupt), Exit.isInterrupted),
  "a lost race": (task) => Effect.race(Effect.as(task, false), Effect.as(answer, true)),
  "Worker.stop": (task) =>
    Effect.gen(function* () {
      const worker = yield* Worker.make(
        Runner.collect(() => task),
        { concurrency: 2 }
      )
      yield* Effect.all([worker.callAll([1, 2, 3]), answer, worker.stop])
      return (yield* worker.wait).filter(({ _tag }) => _tag === "Interrupted").length === 3
    }).pipe(Effect.scoped),
  "a Group's scope": (task) =>
    Effect.flatMap(Group.make(), (group) => Effect.as(Effect.zipRight(group.add(task), answer), true)).pipe(
      Effect.scoped
    )
}

describe.each(Object.entries(enders))("raises no alarm when %s ends", (_, end) => {
  it.effect.each(Object.keys(endless))("%s", (name) =>
    Effect.gen(function* () {
      const program = Effect.filterOrFail(end(endless[name]!), Boolean, () => "wrong")
      expect(yield* Effect.exit(Interleave.explore(program, { runs: 30 }))).toEqual(Exit.void)
    })
  )
})

const timeouts = Effect.gen(function* () {
  const task = (millis: number) => Effect.timeoutOption(Effect.zipRight(answer, Effect.delay(answer, millis)), 20)
  const fiber = yield* Effect.fork(Parallel.map([10, 30], task, { concurrency: 2 }))
  yield* TestClock.adjust(20)
  expect(yield* Fiber.join(fiber)).toEqual([Option.some(1), Option.none()])
})

it.effect("lets no promise be late for the TestClock", () => Interleave.explore(timeouts, { runs: 30 }))

it.live("nor for one that the run made itself", () =>
  Interleave.explore(Effect.provide(timeouts, TestContext.TestContext), { runs: 30 })
)

it.effect("idle waits for promises that need no real time", () =>
  Effect.gen(function* () {
    const done = yield* Deferred.make<unknown>()
    yield* Effect.fork(Effect.intoDeferred(Effect.repeatN(fakes["many awaits before it answers"]!(Date.now), 3), done))
    yield* Interleave.idle
    expect(yield* Deferred.isDone(done)).toBe(true)
  }).pipe(Interleave.explore({ runs: 50 }))
)
