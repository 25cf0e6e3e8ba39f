import * as Clock from "effect/Clock"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import { constVoid } from "effect/Function"
import * as Queue from "effect/Queue"
import * as Runtime from "effect/Runtime"
import * as RuntimeFlags from "effect/RuntimeFlags"
import { type AnyFiber, type Job, type Origin, originOf } from "./Job.js"
import { Lane, type Outcome, type Pool } from "./Lane.js"
import { Pacer } from "./Pacer.js"

/** At most this many lanes are called up at once, or rest. Each one that takes a job calls up the next. */
export const BURST = 256

/** Where lanes get their jobs. */
export interface Work<T> {
  /** How many jobs could be taken now. */
  available(): number
  /** Whether it is worth a lane's while to rest. If this is wrong, another lane is started. */
  expectsMore(): boolean
  take(): Job<T> | undefined
  begin(job: Job<T>): Effect.Effect<unknown, unknown>
  end(job: Job<T>, outcome: Outcome): void
}

/** What an engine keeps of the fiber that made it. */
export interface Home {
  readonly fiber: AnyFiber
  readonly runtime: Runtime.Runtime<never>
  readonly wakeUps: Queue.Queue<void>
}

export const home: Effect.Effect<Home> = Effect.flatMap(Queue.unbounded<void>(), (wakeUps) =>
  Effect.withFiberRuntime((fiber, { runtimeFlags }) => {
    const runtime = Runtime.make({
      context: fiber.currentContext,
      fiberRefs: fiber.getFiberRefs(),
      runtimeFlags: RuntimeFlags.disable(runtimeFlags, RuntimeFlags.Interruption)
    })
    return Effect.succeed({ fiber, runtime, wakeUps })
  })
)

/**
 * All the fibers of one engine. Lanes start on demand, and rest on a Queue when there is nothing to do.
 *
 * A lane that has no job and is not resting is a seeker: it will look for work before it rests or ends. The invariant
 * is that there are at least as many seekers as available jobs, up to BURST.
 */
export class Lanes<T> implements Pool<T> {
  readonly origin: Origin
  readonly clock: Clock.Clock
  readonly pacer: Pacer
  private readonly runtime: Runtime.Runtime<never>
  private readonly wakeUps: Queue.Queue<void>
  private readonly lanes = new Set<Lane<T>>()
  private readonly timers = new Set<AnyFiber>()
  private fibers = 0
  private seekers = 0
  private resting = 0
  private onClosed: (() => void) | undefined = undefined

  /** A lane holds `permit` for as long as it finds work. */
  constructor(
    private readonly work: Work<T>,
    { fiber, runtime, wakeUps }: Home,
    private readonly permit: Effect.Semaphore | undefined
  ) {
    this.origin = originOf(fiber)
    this.clock = Context.get(fiber.currentDefaultServices, Clock.Clock)
    this.pacer = new Pacer(this.clock, fiber.currentScheduler)
    this.runtime = runtime
    this.wakeUps = wakeUps
  }

  /** Restores the invariant. No lane runs before this returns. */
  summon(): void {
    const wanted = Math.min(this.work.available(), BURST)
    while (this.seekers < wanted) {
      if (this.resting > 0) this.wake()
      else this.spawn()
    }
  }

  /** The jobs that are running. */
  *jobs(): Iterable<Job<T>> {
    for (const { job } of this.lanes) if (job !== undefined) yield job
  }

  /** Starts an effect that `close` will wait for. */
  fork(effect: Effect.Effect<void>, immediate = true): AnyFiber {
    this.fibers++
    const fiber = Runtime.runFork(this.runtime, effect, { immediate })
    fiber.addObserver(() => {
      if (--this.fibers === 0) this.onClosed?.()
    })
    return fiber
  }

  /** Calls back after a time on the Clock, unless `close` comes first. */
  after(millis: number, callback: () => void): void {
    const timer = this.fork(Effect.map(Effect.interruptible(Effect.sleep(millis)), callback))
    this.timers.add(timer)
    timer.addObserver(() => this.timers.delete(timer))
  }

  /** Calls back once no fiber is left. There must be no more work. */
  close(callback: () => void): void {
    this.onClosed = callback
    this.pacer.release()
    for (const timer of this.timers) timer.unsafeInterruptAsFork(timer.id())
    while (this.resting > 0) this.wake()
    if (this.fibers === 0) callback()
  }

  hasWork(): boolean {
    return this.work.available() > 0
  }

  // If 100,000 tasks end together, their lanes must not all be woken again at every turn of the event loop.
  hasSurplus(): boolean {
    return this.seekers > BURST
  }

  take(): Job<T> | undefined {
    const job = this.work.take()
    if (job !== undefined) this.seekers--
    this.summon()
    return job
  }

  begin(job: Job<T>): Effect.Effect<unknown, unknown> {
    return this.work.begin(job)
  }

  end(job: Job<T>, outcome: Outcome): void {
    this.seekers++
    this.work.end(job, outcome)
  }

  private wake(): void {
    this.resting--
    this.seekers++
    this.wakeUps.unsafeOffer(undefined)
  }

  private spawn(): void {
    this.seekers++
    this.fork(this.life, false)
  }

  private readonly life: Effect.Effect<void> = Effect.withFiberRuntime((fiber) => {
    const lane = new Lane(this, fiber)
    this.lanes.add(lane)
    return Effect.whileLoop({
      while: () => this.lanes.has(lane),
      body: () => {
        const work = this.permit === undefined ? lane.work() : this.permit.withPermits(1)(lane.work())
        return Effect.flatMap(work, () => this.restOrRetire(lane))
      },
      step: constVoid
    })
  })

  private restOrRetire(lane: Lane<T>): Effect.Effect<void> {
    if (!lane.spent && this.hasWork()) return Effect.void
    this.seekers--
    if (lane.spent || this.onClosed !== undefined || this.resting >= BURST || !this.work.expectsMore()) {
      this.lanes.delete(lane)
      this.summon()
      return Effect.void
    }
    this.resting++
    return Effect.zipRight(lane.clear(), Queue.take(this.wakeUps))
  }
}
