import * as Clock from "effect/Clock"
import * as Context from "effect/Context"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import type * as Fiber from "effect/Fiber"
import * as Random from "effect/Random"
import type * as Scheduler from "effect/Scheduler"
import * as Semaphore from "effect/Semaphore"
import * as TestClock from "effect/testing/TestClock"
import { Shuffler } from "../Shuffler.js"

/** A fiber's own scheduler may be a TestClock's, wrapped around this one. */
const Current = Context.Reference<Seeded | undefined>("@parallelizer/testing/Seeded", { defaultValue: () => undefined })

const isTestClock = (clock: Clock.Clock): clock is TestClock.TestClock => "adjust" in clock

/** The Scheduler of one run, on Effect 4. Each fiber asks for a dispatcher of its own, and is known by that. */
export class Seeded extends Shuffler<Scheduler.SchedulerDispatcher> implements Scheduler.Scheduler {
  /** Gives `use` that of the run which the fiber is in. */
  static with<A>(use: (seeded: Seeded | undefined) => Effect.Effect<A>): Effect.Effect<A> {
    return Effect.flatMap(Current, use)
  }

  readonly executionMode = "async"
  private readonly tamed = new WeakSet<Clock.Clock>()

  /** A promise or a timer runs the fiber that it wakes on the spot, which must then first come in as an arrival. */
  shouldYield(fiber: Fiber.Fiber<unknown, unknown>): boolean {
    // The code under test has made a TestClock for itself.
    if (fiber.cache.scheduler !== this) this.tame(fiber.getRef(Clock.Clock))
    return !this.isInTask || (fiber.currentOpCount > 1 && this.drawYield())
  }

  makeDispatcher(): Scheduler.SchedulerDispatcher {
    // Only `runSync` flushes, and it brings its own scheduler.
    const dispatcher: Scheduler.SchedulerDispatcher = { scheduleTask: (task) => this.add(task, dispatcher), flush() {} }
    return dispatcher
  }

  /** Starts the run. */
  fork<A, E, R>(effect: Effect.Effect<A, E, R>): Effect.Effect<Fiber.Fiber<A, E>, never, R> {
    // A seed that is a number would count only with its lowest 32 bits.
    const whole = Random.withSeed(effect, String(this.seed))
    return Effect.map(Effect.context<R>(), (context) =>
      Effect.runForkWith(Context.add(context, Current, this))(whole, { scheduler: this })
    )
  }

  /** A TestClock keeps the sleeps of earlier runs, and stepping over them would change this run's schedule. */
  withFreshTestClock<A, E, R>(effect: Effect.Effect<A, E, R>): Effect.Effect<A, E, R> {
    return Effect.clockWith((clock) => {
      if (!isTestClock(clock)) return effect
      // Once it has been set, it has no timer left for its scope to end.
      const fresh = Effect.scoped(Effect.tap(TestClock.make(), (own) => own.setTime(clock.currentTimeMillisUnsafe())))
      return Effect.flatMap(fresh, (own) => {
        this.tame(own)
        return Effect.provideService(effect, Clock.Clock, own)
      })
    })
  }

  /** A TestClock that moves is an idler, and nobody waits for a timer while there is one. */
  protected mayWait(): boolean {
    return true
  }

  /**
   * TestClock gives the other fibers a turn or two to reach their sleeps, which promises nothing under a random
   * schedule. So it is made to go from each sleep to the next, and to wait at each until the run is idle.
   */
  private tame(clock: Clock.Clock): void {
    if (this.tamed.has(clock) || !isTestClock(clock)) return
    this.tamed.add(clock)
    const setTime = clock.setTime.bind(clock)
    const alone = Semaphore.makeUnsafe(1).withPermits(1)
    const moveTo = (end: number): Effect.Effect<void> =>
      Effect.flatMap(this.idle, () => {
        const next = clock.stateUnsafe().sleeps[0]?.[0]
        return next === undefined || next > end ? setTime(end) : Effect.flatMap(setTime(next), () => moveTo(end))
      })
    clock.setTime = (end) => alone(moveTo(end))
    clock.adjust = (duration) =>
      alone(Effect.suspend(() => moveTo(clock.currentTimeMillisUnsafe() + Duration.toMillis(duration))))
  }
}
