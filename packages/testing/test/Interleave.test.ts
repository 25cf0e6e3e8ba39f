import { describe, expect, it } from "@effect/vitest"
import { InvalidOptionError, Serializer } from "@parallelizer/core"
import { Interleave } from "@parallelizer/testing"
import { Cause, Clock, Context, Deferred, Effect, Exit, Fiber, FiberRef, Random, Ref, TestClock } from "effect"

/** Two deposits that each read, then write. `guard` is what should keep them apart. */
const deposits = <R>(
  guard: (deposit: Effect.Effect<void>) => Effect.Effect<Effect.Effect<unknown, unknown>, never, R>
) =>
  Effect.gen(function* () {
    const balance = yield* Ref.make(0)
    const deposit = yield* guard(Effect.flatMap(Ref.get(balance), (amount) => Ref.set(balance, amount + 1)))
    yield* Effect.all([deposit, deposit], { concurrency: 2 })
    if ((yield* Ref.get(balance)) !== 2) yield* Effect.fail("lost update")
  })

const unguarded = deposits(Effect.succeed)

/** The order in which three fibers take their steps, with sleeps, random numbers and a sleeper that is left behind. */
const trace = Effect.gen(function* () {
  const steps: Array<string> = []
  const step = (name: string) =>
    Effect.map(Effect.zip(Clock.currentTimeMillis, Random.nextIntBetween(0, 9)), (seen) =>
      steps.push(`${name} ${seen.join()}`)
    )
  yield* Effect.fork(Effect.sleep(15))
  const fiber = yield* Effect.fork(
    Effect.forEach(["a", "b", "c"], (name) => Effect.all([step(name), step(name), Effect.sleep(10), step(name)]), {
      concurrency: 3
    })
  )
  yield* TestClock.adjust(10)
  yield* Fiber.join(fiber)
  return steps
})

describe("a lost update", () => {
  it.effect("is missed by the default scheduler", () =>
    Effect.gen(function* () {
      expect(yield* Effect.exit(Effect.repeatN(Effect.flatMap(Effect.fork(unguarded), Fiber.join), 1000))).toEqual(
        Exit.void
      )
    })
  )

  it.effect("is found, with a seed that finds it again", () =>
    Effect.gen(function* () {
      const error = yield* Effect.flip(Interleave.explore(unguarded, { runs: 100, seed: 1 }))
      const { seed } = error
      expect(error.cause).toEqual(Cause.fail("lost update"))
      expect(error.message).toMatch(new RegExp(`seed ${seed} failed.*lost update`, "s"))
      expect(yield* Effect.flip(Interleave.explore(unguarded, { runs: 1, seed }))).toMatchObject({ seed })
      expect(yield* Effect.flip(Interleave.replay(unguarded, { seed }))).toBe("lost update")
    })
  )

  it.effect("is found within the default number of runs, from any seed", () =>
    Effect.gen(function* () {
      for (const seed of [-7, 1000, 2 ** 40, 123_456_789]) {
        expect(yield* Effect.isFailure(unguarded.pipe(Interleave.explore({ seed })))).toBe(true)
      }
    })
  )

  it.effect("is gone behind a Serializer", () =>
    Effect.gen(function* () {
      const guarded = deposits((deposit) =>
        Effect.map(Serializer.make({ do: () => deposit, finish: Effect.void }), (serializer) => serializer.call(0))
      )
      expect(yield* Effect.exit(Interleave.explore(guarded, { runs: 300 }))).toEqual(Exit.void)
    })
  )
})

it.effect("gives each seed its own schedule, the same alone as after other runs, beside TestClock", () =>
  Effect.gen(function* () {
    const traces: Array<Array<string>> = []
    const recorded = Effect.tap(trace, (steps) => Effect.sync(() => traces.push(steps)))
    yield* Interleave.explore(recorded, { runs: 20, seed: 40 })
    expect(new Set(traces.map((steps) => steps.map((step) => step[0]).join(""))).size).toBeGreaterThan(10)
    for (const [run, steps] of traces.splice(0).entries()) {
      expect(steps.map((step) => parseInt(step.slice(2)))).toEqual([0, 0, 0, 0, 0, 0, 10, 10, 10])
      expect(yield* Interleave.replay(recorded, { seed: 40 + run })).toEqual(steps)
    }
  })
)

it.effect("keeps TestClock working when a sleep is interrupted as it begins", () =>
  Effect.gen(function* () {
    const sleeper = yield* Effect.fork(Effect.sleep(10))
    yield* Effect.replicateEffect(Effect.yieldNow(), yield* Random.nextIntBetween(0, 20))
    expect(Exit.isInterrupted(yield* Fiber.interrupt(sleeper))).toBe(true)
  }).pipe(Interleave.explore({ runs: 300 }))
)

it.effect("passes services in, closes each run's scope, and lets no FiberRef out", () =>
  Effect.gen(function* () {
    const Log = Context.GenericTag<Array<string>>("Log")
    const ref = yield* FiberRef.make("outer")
    const log: Array<string> = []
    const run = Effect.gen(function* () {
      const log = yield* Log
      log.push(yield* FiberRef.getAndSet(ref, "inner"))
      yield* Effect.addFinalizer(() => Effect.sync(() => log.push("closed")))
    })
    yield* Effect.provideService(Interleave.explore(run, { runs: 2 }), Log, log)
    expect([...log, yield* FiberRef.get(ref)]).toEqual(["outer", "closed", "outer", "closed", "outer"])
  }).pipe(Effect.scoped)
)

it.effect("reports a defect and an interruption, and runs nothing after them", () =>
  Effect.gen(function* () {
    let runs = 0
    const third = Effect.suspend(() => (++runs === 3 ? Effect.die("boom") : Effect.void))
    expect(yield* Effect.flip(Interleave.explore(third, { seed: 10 }))).toMatchObject({
      seed: 12,
      cause: Cause.die("boom")
    })
    expect(runs).toBe(3)
    expect(Cause.isInterruptedOnly((yield* Effect.flip(Interleave.explore(Effect.interrupt))).cause)).toBe(true)
  })
)

const endless: Record<string, Effect.Effect<unknown>> = {
  waits: Effect.never,
  spins: Effect.forever(Effect.void),
  "waits uninterruptibly": Effect.uninterruptible(Effect.async(() => {})),
  "spins uninterruptibly": Effect.uninterruptible(Effect.forever(Effect.void))
}

it.effect.each(Object.keys(endless))("reports the seed of a run that %s for ever", (name) =>
  Effect.gen(function* () {
    const error = yield* Effect.flip(Interleave.explore(endless[name]!, { seed: 5, timeout: 20 }))
    expect(error.message).toMatch(/seed 5 failed.*stuck for 20ms/s)
  })
)

it.effect("lets promises and timers through to a fiber that polls for them", () =>
  Effect.gen(function* () {
    const poll = (start: (done: () => void) => unknown) =>
      Effect.suspend(() => {
        let done = false
        start(() => (done = true))
        return Effect.repeat(
          Effect.sync(() => done),
          { until: (done) => done }
        )
      })
    expect(yield* Interleave.replay(poll(queueMicrotask), { seed: 1 })).toBe(true)
    expect(yield* Interleave.replay(poll(setImmediate), { seed: 1, timeout: Infinity })).toBe(true)
  })
)

it.effect("when interrupted, waits for the run's finalizers", () =>
  Effect.gen(function* () {
    const started = yield* Deferred.make<void>()
    let cleaned = false
    const cleanUp = Effect.promise(async () => void (cleaned = await Promise.resolve(true)))
    const run = Effect.ensuring(Effect.zipRight(Deferred.succeed(started, undefined), Effect.never), cleanUp)
    const fiber = yield* Effect.fork(Interleave.explore(run))
    yield* Deferred.await(started)
    expect([Exit.isInterrupted(yield* Fiber.interrupt(fiber)), cleaned]).toEqual([true, true])
  })
)

it.effect("idle waits until the other fibers can do no more, and only inside a run", () =>
  Effect.gen(function* () {
    const run = Effect.gen(function* () {
      const count = yield* Ref.make(0)
      const step = Effect.zipRight(
        Effect.yieldNow(),
        Ref.update(count, (n) => n + 1)
      )
      yield* Effect.fork(Effect.zipRight(Effect.repeatN(step, 199), Effect.never))
      yield* Interleave.idle
      expect(yield* Ref.get(count)).toBe(200)
    })
    yield* Interleave.explore(run, { runs: 20 })
    expect(Cause.pretty(yield* Effect.flip(Effect.sandbox(Interleave.idle)))).toContain("only inside")
  })
)

it.effect.each([{ runs: 0 }, { runs: 1.5 }, { seed: NaN }, { timeout: -1 }])("refuses %o", (options) =>
  Effect.gen(function* () {
    const defect = Cause.squash(yield* Effect.flip(Effect.sandbox(Interleave.explore(Effect.void, options))))
    expect(defect).toBeInstanceOf(InvalidOptionError)
    expect(defect).toMatchObject({ option: Object.keys(options)[0] })
  })
)
