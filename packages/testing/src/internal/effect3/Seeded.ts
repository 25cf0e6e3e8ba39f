import * as Chunk from "effect/Chunk"
import * as Clock from "effect/Clock"
import * as Context from "effect/Context"
import * as DefaultServices from "effect/DefaultServices"
import type * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import type * as Fiber from "effect/Fiber"
import * as FiberRef from "effect/FiberRef"
import * as Layer from "effect/Layer"
import * as Random from "effect/Random"
import * as Runtime from "effect/Runtime"
import * as RuntimeFlags from "effect/RuntimeFlags"
import * as RuntimeFlagsPatch from "effect/RuntimeFlagsPatch"
import type * as Scheduler from "effect/Scheduler"
import * as TestAnnotations from "effect/TestAnnotations"
import * as TestClock from "effect/TestClock"
import * as TestLive from "effect/TestLive"
import * as TestServices from "effect/TestServices"
import { Shuffler } from "../Shuffler.js"
import { RaceGuard, RESUME_OPS } from "./RaceGuard.js"

type AnyFiber = Fiber.RuntimeFiber<unknown, unknown>

/**
 * Effect wraps a yield that has a priority in a dozen operations that set and restore a FiberRef. Frequent yields would
 * land inside those of the yield before, and the fiber would never get back to its own work.
 */
const NO_PRIORITY = undefined as unknown as number

const withoutYields = Effect.withRuntimeFlagsPatch(RuntimeFlagsPatch.disable(RuntimeFlags.CooperativeYielding))

/** Every fiber of a run has the run's guard here, which so learns of each fork. */
const currentGuard = FiberRef.unsafeMake<RaceGuard | undefined>(undefined, {
  fork: (guard) => {
    guard?.noteFork()
    return guard
  }
})

/**
 * The Scheduler of one run, on Effect 3.
 *
 * While a TestClock moves, it runs tasks until none is ready before it lets a timer fire, which is what that clock takes
 * for "every fiber is suspended". So the schedule depends on the seed and the program alone.
 */
export class Seeded extends Shuffler<AnyFiber> implements Scheduler.Scheduler {
  /** Gives `use` that of the run which the fiber is in. */
  static with<A>(use: (seeded: Seeded | undefined) => Effect.Effect<A>): Effect.Effect<A> {
    return Effect.withFiberRuntime(({ currentScheduler }) =>
      use(currentScheduler instanceof Seeded ? currentScheduler : undefined)
    )
  }

  private readonly races = new RaceGuard()
  /** The run's own TestClock, and how many fibers are moving it. */
  private testClock: Clock.Clock | undefined = undefined
  private clockMoves = 0

  shouldYield(fiber: AnyFiber): number | false {
    if (this.races.isStarting(fiber) || fiber.currentOpCount <= RESUME_OPS || !this.drawYield()) return false
    this.races.noteYield(fiber)
    return NO_PRIORITY
  }

  scheduleTask(task: Scheduler.Task, _priority: number, fiber?: AnyFiber): void {
    if (this.isInTask) this.races.noteStart()
    this.add(task, fiber)
  }

  /** Starts the run. */
  fork<A, E, R>(effect: Effect.Effect<A, E, R>): Effect.Effect<Fiber.RuntimeFiber<A, E>, never, R> {
    const whole = effect.pipe(
      Effect.withRandom(Random.make(this.seed)),
      Effect.interruptible,
      Effect.locally(currentGuard, this.races)
    )
    return Effect.map(Effect.runtime<R>(), (runtime) =>
      Runtime.runFork(runtime, whole, { scheduler: this, immediate: false })
    )
  }

  /** A TestClock keeps the sleeps of earlier runs, and stepping over them would change this run's schedule. */
  withFreshTestClock<A, E, R>(effect: Effect.Effect<A, E, R>): Effect.Effect<A, E, R> {
    return Effect.clockWith((clock) => {
      if (!("adjust" in clock)) return effect
      const fresh = TestClock.live(TestClock.makeData(clock.unsafeCurrentTimeMillis(), Chunk.empty())).pipe(
        Layer.provide(Layer.effect(TestAnnotations.TestAnnotations, TestServices.annotations())),
        Layer.provide(Layer.effect(TestLive.TestLive, TestServices.live))
      )
      return Effect.provide(
        TestClock.testClockWith((own) => Effect.withClock(effect, this.tame(own))),
        fresh
      )
    })
  }

  /** There is no telling when a TestClock moves that the code under test made for itself. */
  protected mayWait(fiber: AnyFiber | undefined): boolean {
    if (fiber === undefined || this.clockMoves > 0) return false
    const clock = Context.get(fiber.getFiberRef(DefaultServices.currentServices), Clock.Clock)
    return !("adjust" in clock) || clock === this.testClock
  }

  /**
   * TestClock's `sleep` takes a Semaphore, and a fiber that is interrupted at a yield just after that never gives it
   * back. The clock would then hang through no fault of the code under test. And while it moves, it takes a timer's
   * firing as proof that every fiber has done what it can, so no fiber may be kept waiting for one.
   */
  private tame(clock: TestClock.TestClock): Clock.Clock {
    const moving = (move: Effect.Effect<void>) =>
      Effect.acquireUseRelease(
        Effect.sync(() => this.clockMoves++),
        () => move,
        () => Effect.sync(() => this.clockMoves--)
      )
    return (this.testClock = Object.assign(Object.create(clock) as typeof clock, {
      sleep: (duration: Duration.Duration) => withoutYields(clock.sleep(duration)),
      adjust: (duration: Duration.DurationInput) => moving(clock.adjust(duration)),
      setTime: (instant: number) => moving(clock.setTime(instant))
    }))
  }
}
