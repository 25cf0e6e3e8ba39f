import type * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as FiberRef from "effect/FiberRef"
import type * as FiberRefs from "effect/FiberRefs"
import * as Queue from "effect/Queue"
import * as Runtime from "effect/Runtime"
import * as RuntimeFlags from "effect/RuntimeFlags"
import { BURST, type Job, type Origin, type Work } from "../Job.js"
import { originOf } from "../origin.js"
import { Pacer } from "../Pacer.js"
import type { AnyFiber } from "./current.js"
import { Lane, type Pool } from "./Lane.js"
import { Signal } from "./Signal.js"

/** What an engine keeps of the fiber that made it. */
export interface Home {
  readonly fiber: AnyFiber
  readonly runtime: Runtime.Runtime<never>
}

export const home: Effect.Effect<Home> = Effect.withFiberRuntime((fiber, { runtimeFlags }) => {
  const runtime = Runtime.make({
    context: fiber.currentContext,
    fiberRefs: fiber.getFiberRefs(),
    runtimeFlags: RuntimeFlags.disable(runtimeFlags, RuntimeFlags.Interruption)
  })
  return Effect.succeed({ fiber, runtime })
})

/**
 * All the fibers of one engine. Jobs run on lanes, which start on demand, and rest on a Queue when there is nothing to do.
 *
 * A lane that has no job and is not resting is a seeker: it will look for work before it rests or ends. The invariant
 * is that there are at least as many seekers as available jobs, up to BURST.
 */
export class Fibers<J extends Job> implements Pool<J> {
  readonly origin: Origin
  readonly pacer: Pacer
  private readonly runtime: Runtime.Runtime<never>
  /** Made when the first lane rests. */
  private wakeUps: Queue.Queue<void> | undefined = undefined
  /** Lanes that rest only because too many others are about. A wait on the Queue would cost more than their task. */
  private readonly parked: Array<Signal<true>> = []
  /** Held by a lane for as long as it finds work, if jobs run one at a time. */
  private readonly permit: Effect.Semaphore | undefined
  private count = 0
  private seekers = 0
  private resting = 0
  private onClosed: (() => void) | undefined = undefined

  constructor(
    private readonly work: Work<J>,
    { fiber, runtime }: Home,
    exclusive: boolean
  ) {
    this.origin = originOf(fiber)
    this.pacer = new Pacer(fiber)
    this.runtime = runtime
    this.permit = exclusive ? Effect.unsafeMakeSemaphore(1) : undefined
  }

  /** Sees to it that every available job is taken. None begins before this returns. */
  summon(): void {
    const wanted = Math.min(this.work.available(), BURST)
    while (this.seekers < wanted) {
      if (this.resting > 0) this.wake()
      else this.spawn()
    }
    // That lane ends, and so wakes the next.
    if (this.seekers === 0 && this.resting > BURST && this.hasEnough()) this.wake()
  }

  /** Starts an effect, uninterruptibly, that `close` will wait for. Gives the function that interrupts it. */
  fork(effect: Effect.Effect<unknown>): () => void {
    const fiber = this.launch(effect, { immediate: false })
    return () => fiber.unsafeInterruptAsFork(fiber.id())
  }

  /** Logs now, with the maker's loggers and the origin's annotations. */
  log(log: Effect.Effect<void>, origin: Origin): Effect.Effect<unknown> {
    return this.launch(Effect.locally(log, FiberRef.currentLogAnnotations, origin.annotations as never), {}).await
  }

  /** Calls back once no fiber is left. There must be no more work. */
  close(callback: () => void): void {
    this.onClosed = callback
    this.pacer.release()
    while (this.resting > 0) this.wake()
    if (this.count === 0) callback()
  }

  // A turn stops every lane, which costs each more than a quick task. So turns come less often if lanes are many.
  get grace(): number {
    return Math.min(this.count >> 6, 32)
  }

  hasWork(): boolean {
    return this.work.available() > 0
  }

  expectsMore(): boolean {
    return this.work.expectsMore()
  }

  // If 100,000 tasks end together, their lanes must not all be woken again at every turn of the event loop.
  hasSurplus(): boolean {
    return this.seekers > BURST
  }

  take(now: number): J {
    this.seekers--
    const job = this.work.take(now)
    this.summon()
    return job
  }

  begin(job: J): Effect.Effect<unknown, unknown> {
    return this.work.begin(job)
  }

  end(job: J, value: unknown, cause: Cause.Cause<unknown> | undefined): void {
    this.seekers++
    this.work.end(job, value, cause)
  }

  /** Whether more lanes rest than the tasks that are left could use, and BURST besides. */
  private hasEnough(): boolean {
    return this.resting > BURST + this.work.outstanding()
  }

  private launch(effect: Effect.Effect<unknown>, options: Runtime.RunForkOptions): AnyFiber {
    this.count++
    const fiber = Runtime.runFork(this.runtime, effect, options)
    fiber.addObserver(this.onEnded)
    return fiber
  }

  private readonly onEnded = (): void => {
    if (--this.count === 0) this.onClosed?.()
  }

  private wake(): void {
    this.resting--
    this.seekers++
    if (this.parked.length > 0) this.parked.pop()!.done(true)
    else this.wakeUps!.unsafeOffer(undefined)
  }

  private spawn(): void {
    this.seekers++
    const lane = new Lane(this)
    const work = (): Effect.Effect<void> =>
      Effect.flatMap(this.permit === undefined ? lane.work() : this.permit.withPermits(1)(lane.work()), () => {
        if (!lane.spent && this.seekers <= BURST && this.hasWork()) return work()
        this.seekers--
        if (lane.spent || this.onClosed !== undefined || !this.work.expectsMore()) return this.retire()
        this.resting++
        if (!this.hasEnough()) return Effect.flatMap(this.rest(lane), work)
        this.resting--
        return this.retire()
      })
    let refs!: FiberRefs.FiberRefs
    lane.attach(this.launch(work(), { immediate: false, updateRefs: (own) => (refs = own) }), refs)
  }

  private rest(lane: Lane<J>): Effect.Effect<unknown> {
    const take =
      this.seekers >= BURST || this.resting > BURST
        ? this.park()
        : Queue.take((this.wakeUps ??= Effect.runSync(Queue.unbounded<void>())))
    const clear = lane.clear()
    return clear === undefined ? take : Effect.zipRight(clear, take)
  }

  /** It can be woken before the lane has got to the wait. */
  private park(): Effect.Effect<unknown> {
    const signal = new Signal<true>()
    this.parked.push(signal)
    return signal.awaitOn()
  }

  private retire(): Effect.Effect<void> {
    this.summon()
    return Effect.void
  }
}
