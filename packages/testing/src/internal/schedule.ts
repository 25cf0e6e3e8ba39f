/** One run of an effect under one seed. */
import * as Cause from "effect/Cause"
import * as Chunk from "effect/Chunk"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import type * as Fiber from "effect/Fiber"
import * as FiberRef from "effect/FiberRef"
import * as Layer from "effect/Layer"
import * as Random from "effect/Random"
import * as Runtime from "effect/Runtime"
import * as RuntimeFlags from "effect/RuntimeFlags"
import * as RuntimeFlagsPatch from "effect/RuntimeFlagsPatch"
import type * as Scope from "effect/Scope"
import * as TestAnnotations from "effect/TestAnnotations"
import * as TestClock from "effect/TestClock"
import * as TestLive from "effect/TestLive"
import * as TestServices from "effect/TestServices"
import { Shuffler } from "./Shuffler.js"

/** The timeout is counted in this many ticks, so that a pause of the whole process costs only one. */
const TICKS = 10

/** The longest delay that a timer takes. */
const MAX_DELAY = 2 ** 31 - 1

const withoutYields = Effect.withRuntimeFlagsPatch(RuntimeFlagsPatch.disable(RuntimeFlags.CooperativeYielding))

/**
 * TestClock's `sleep` takes a Semaphore, and a fiber that is interrupted at a yield just after that never gives it
 * back. The clock would then hang through no fault of the code under test. And while it moves, it takes a timer's
 * firing as proof that every fiber has done what it can, so no fiber may be kept waiting for one.
 */
const withTamedClock = <A, E, R>(effect: Effect.Effect<A, E, R>, { arrivals }: Shuffler): Effect.Effect<A, E, R> =>
  TestClock.testClockWith((clock) => {
    const moving = (move: Effect.Effect<void>) =>
      Effect.acquireUseRelease(
        Effect.sync(() => arrivals.clockMoves++),
        () => move,
        () => Effect.sync(() => arrivals.clockMoves--)
      )
    arrivals.testClock = Object.assign(Object.create(clock) as typeof clock, {
      sleep: (duration: Duration.Duration) => withoutYields(clock.sleep(duration)),
      adjust: (duration: Duration.DurationInput) => moving(clock.adjust(duration)),
      setTime: (instant: number) => moving(clock.setTime(instant))
    })
    return Effect.withClock(effect, arrivals.testClock)
  })

/** Every fiber of a run has its Shuffler here, which so learns of each fork. */
const currentShuffler = FiberRef.unsafeMake<Shuffler | undefined>(undefined, {
  fork: (shuffler) => {
    shuffler?.races.noteFork()
    return shuffler
  }
})

/** A TestClock keeps the sleeps of earlier runs, and stepping over them would change this run's schedule. */
const withFreshTestClock = <A, E, R>(effect: Effect.Effect<A, E, R>, shuffler: Shuffler): Effect.Effect<A, E, R> =>
  Effect.clockWith((clock) => {
    if (!("adjust" in clock)) return effect
    const fresh = TestClock.live(TestClock.makeData(clock.unsafeCurrentTimeMillis(), Chunk.empty())).pipe(
      Layer.provide(Layer.effect(TestAnnotations.TestAnnotations, TestServices.annotations())),
      Layer.provide(Layer.effect(TestLive.TestLive, TestServices.live))
    )
    return Effect.provide(withTamedClock(effect, shuffler), fresh)
  })

/** The fiber's Exit, or nothing if its run is stuck: for `millis` of real time it has only waited, or only spun. */
const watch = <A, E>(
  fiber: Fiber.RuntimeFiber<A, E>,
  shuffler: Shuffler,
  millis: number
): Effect.Effect<Exit.Exit<A, E> | undefined> =>
  Effect.suspend(() => {
    let timer: ReturnType<typeof setInterval> | undefined
    const ended = Effect.async<Exit.Exit<A, E> | undefined>((resume) => {
      let { rests } = shuffler
      let ticks = 0
      const tick = () => {
        ticks = rests === shuffler.rests ? ticks + 1 : 0
        rests = shuffler.rests
        if (ticks >= TICKS) resume(Effect.succeed(undefined))
      }
      timer = setInterval(tick, Math.min(millis / TICKS, MAX_DELAY))
      fiber.addObserver((exit) => resume(Effect.succeed(exit)))
    })
    return Effect.ensuring(
      ended,
      Effect.sync(() => clearInterval(timer))
    )
  })

const stuck = (millis: number) =>
  Exit.fail(
    new Cause.TimeoutException(
      `The run was stuck for ${Duration.format(Duration.millis(millis))} of real time. ` +
        "If it only waits for something slow, raise the timeout option."
    )
  )

/** Gives the Exit of the run. If it is stuck or this is interrupted, the run is interrupted and awaited first. */
export const run = <A, E, R>(
  effect: Effect.Effect<A, E, R>,
  seed: number,
  millis: number
): Effect.Effect<Exit.Exit<A, E | Cause.TimeoutException>, never, Exclude<R, Scope.Scope>> =>
  Effect.suspend(() => {
    const scheduler = new Shuffler(seed)
    const whole = effect.pipe(
      Effect.scoped,
      Effect.withRandom(Random.make(seed)),
      Effect.interruptible,
      Effect.locally(currentShuffler, scheduler)
    )
    const start = Effect.map(Effect.runtime<Exclude<R, Scope.Scope>>(), (runtime) =>
      Runtime.runFork(runtime, whole, { scheduler, immediate: false })
    )
    const end = (fiber: Fiber.RuntimeFiber<A, E>) => {
      if (fiber.unsafePoll() !== null) return Effect.void
      fiber.unsafeInterruptAsFork(fiber.id())
      return Effect.map(watch(fiber, scheduler, millis), (exit) => exit ?? scheduler.halt())
    }
    const watched = Effect.acquireUseRelease(
      start,
      (fiber) => Effect.map(watch(fiber, scheduler, millis), (exit) => exit ?? stuck(millis)),
      end
    )
    return withFreshTestClock(watched, scheduler)
  })
