/** Time and chance under a test's control, for tests with too many steps for TestClock, which waits for real timers. */
import { Clock, Duration, Effect, Exit, type Scope } from "effect"

const turn = Effect.promise(() => new Promise((resolve) => setImmediate(resolve)))

/** Lets every other fiber run until it is stuck, even one that waits for the event loop. No time passes. */
export const rest = Effect.all([turn, Effect.repeatN(Effect.yieldNow(), 20), turn], { discard: true })

export class Time {
  now = 0
  readonly timers = new Set<{ readonly at: number; readonly fire: () => void }>()
  /** The longest single sleep that was asked for. */
  longest = 0

  /** Fires the timers that fall due in `millis`, one by one, and lets each have its effect. */
  pass(millis: number): Effect.Effect<void> {
    const until = (end: number): Effect.Effect<void> =>
      Effect.flatMap(rest, () => {
        const [timer] = [...this.timers].filter(({ at }) => at <= end).sort((a, b) => a.at - b.at)
        this.now = Math.max(this.now, timer?.at ?? end)
        if (timer === undefined) return Effect.void
        this.timers.delete(timer)
        timer.fire()
        return until(end)
      })
    return Effect.suspend(() => until(this.now + millis))
  }

  get clock(): Clock.Clock {
    const nanos = () => BigInt(Math.round(this.now * 1e6))
    const sleep = (millis: number) =>
      Effect.async<void>((resume) => {
        const timer = { at: this.now + millis, fire: () => resume(Effect.void) }
        this.longest = Math.max(this.longest, millis)
        this.timers.add(timer)
        return Effect.sync(() => this.timers.delete(timer))
      })
    const namesOfEffect4 = {
      currentTimeMillisUnsafe: () => this.now,
      currentTimeNanosUnsafe: nanos,
      monotonicTimeNanosUnsafe: nanos,
      monotonicTimeNanos: Effect.sync(nanos)
    }
    return {
      ...namesOfEffect4,
      [Clock.ClockTypeId]: Clock.ClockTypeId,
      unsafeCurrentTimeMillis: () => this.now,
      unsafeCurrentTimeNanos: nanos,
      currentTimeMillis: Effect.sync(() => this.now),
      currentTimeNanos: Effect.sync(nanos),
      sleep: (duration) => (Duration.isZero(duration) ? Effect.yieldNow() : sleep(Duration.toMillis(duration)))
    }
  }
}

/** Runs a test in a Scope, on a clock of its own. */
export const inTime = <A, E>(test: (time: Time) => Effect.Effect<A, E, Scope.Scope>) =>
  Effect.suspend(() => {
    const time = new Time()
    return Effect.withClock(Effect.scoped(test(time)), time.clock)
  })

/** Runs the effect on a fiber of its own as far as it gets. `exit` is there once it has ended. */
export const begin = <A, E, R>(effect: Effect.Effect<A, E, R>) =>
  Effect.gen(function* () {
    const fiber = yield* Effect.fork(effect)
    const run: { readonly fiber: typeof fiber; exit?: Exit.Exit<A, E> } = { fiber }
    fiber.addObserver((exit) => (run.exit = exit))
    yield* rest
    return run
  })

/** Lets time pass until the effect has ended, and ends as it does. It dies if the effect is stuck. */
export const finish = <A, E, R>(time: Time, effect: Effect.Effect<A, E, R>) =>
  Effect.gen(function* () {
    const run = yield* begin(effect)
    while (run.exit === undefined && time.timers.size > 0) {
      yield* time.pass(Math.min(...[...time.timers].map(({ at }) => at)) - time.now)
    }
    return yield* run.exit ?? Exit.die(new Error("It hangs"))
  })

/** Choices that depend on the seed alone. */
export const dice = (seed: number) => {
  let state = Math.imul(seed + 1, 0x9e3779b1)
  const below = (count: number) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0
    return Math.floor((state / 2 ** 32) * count)
  }
  return {
    below,
    chance: (percent: number) => below(100) < percent,
    pick: <const A>(choices: ReadonlyArray<A>) => choices[below(choices.length)]!
  }
}

/** The first `count` seeds, or a hundred times as many with SOAK=1, or only the one in SEED. */
export const seeds = (count: number) =>
  process.env["SEED"] === undefined
    ? Array.from({ length: process.env["SOAK"] === "1" ? 100 * count : count }, (_, seed) => seed)
    : [Number(process.env["SEED"])]
