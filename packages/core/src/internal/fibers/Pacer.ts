import * as Clock from "effect/Clock"
import * as Context from "effect/Context"
import * as DefaultServices from "effect/DefaultServices"
import * as Effect from "effect/Effect"
import * as Scheduler from "effect/Scheduler"
import type { AnyFiber } from "./origin.js"
import { Condition } from "./Signal.js"

/** How long lanes may keep the event loop from turning, in milliseconds. */
const BUDGET = 8

/** How many microtasks a spin lasts: a microsecond or two of its own, in which a lane ends some 30 quick tasks. */
const SPIN = 64

const resolved = Promise.resolve()
const microtasks = Effect.promise(async () => {
  for (let count = 0; count < SPIN; count++) await resolved
})

interface Host {
  readonly setImmediate?: (callback: () => void) => unknown
  readonly clearImmediate?: (handle: never) => void
}

const { clearImmediate, setImmediate } = globalThis as Host

/** Calls back on the next turn of the event loop, and gives the function that cancels that. */
const onNextTurn = (callback: () => void): (() => void) => {
  if (setImmediate !== undefined && clearImmediate !== undefined) {
    const handle = setImmediate(callback)
    return () => clearImmediate(handle as never)
  }
  const handle = setTimeout(callback, 0)
  return () => clearTimeout(handle)
}

// `runSync` cannot wait for the event loop, and a scheduler of the user's own decides for itself when things run.
const usesEventLoop = (scheduler: Scheduler.Scheduler): boolean =>
  scheduler instanceof Scheduler.SyncScheduler ? scheduler.deferred : scheduler === Scheduler.defaultScheduler

/**
 * For a fiber that keeps step with the lanes, and would be woken for each task, which costs more than a quick task
 * does. If the backlog is long, this lets the lanes get ahead of it, without letting the event loop turn.
 */
export const spin = ({ currentScheduler }: AnyFiber, backlog: number): Effect.Effect<void> | undefined =>
  backlog >= SPIN && usesEventLoop(currentScheduler) ? microtasks : undefined

/**
 * Keeps tasks that never wait for I/O from starving timers and I/O: Effect yields through microtasks, which do not let
 * the event loop turn. A callback is left with the loop, and if it is overdue the lanes wait for it.
 *
 * Time is read from Effect's Clock, so under TestClock nothing is ever overdue and tests stay deterministic.
 */
export class Pacer {
  readonly clock: Clock.Clock
  /** The time at the last check. */
  lastSeen: number
  private readonly scheduler: Scheduler.Scheduler
  private readonly turned = new Condition()
  private cancel: (() => void) | undefined = undefined
  private leftAt = 0
  private steps = 0

  constructor(fiber: AnyFiber) {
    this.clock = Context.get(fiber.currentDefaultServices, Clock.Clock)
    this.scheduler = fiber.currentScheduler
    this.lastSeen = this.clock.unsafeCurrentTimeMillis()
  }

  /** Gives a wait for the event loop's next turn, if one is overdue. */
  overdue(): Effect.Effect<unknown> | undefined {
    const now = this.clock.unsafeCurrentTimeMillis()
    if (now !== this.lastSeen && this.cancel === undefined && usesEventLoop(this.scheduler)) this.leaveCallback(now)
    this.lastSeen = now
    return this.cancel !== undefined && now - this.leftAt >= BUDGET ? this.turned.next().await() : undefined
  }

  /** Lets whatever is ready run first: timers and I/O too, unless time or scheduling is under someone's control. */
  linger(): Effect.Effect<unknown> {
    const isLive = this.clock === Context.get(DefaultServices.liveServices, Clock.Clock)
    if (!isLive || !usesEventLoop(this.scheduler)) return Effect.yieldNow()
    if (this.cancel === undefined) this.leaveCallback(this.clock.unsafeCurrentTimeMillis())
    return this.turned.next().await()
  }

  /** `overdue`, for a caller, whose scheduler may not be that of the lanes. */
  overdueFor({ currentScheduler }: AnyFiber): Effect.Effect<unknown> | undefined {
    return usesEventLoop(currentScheduler) ? this.overdue() : undefined
  }

  /** `overdueFor` at every sixteenth call, for steps so quick that reading the clock would be a large part of them. */
  sometimesOverdueFor(fiber: AnyFiber): Effect.Effect<unknown> | undefined {
    return (++this.steps & 15) === 0 ? this.overdueFor(fiber) : undefined
  }

  /** Takes the callback back, and lets everyone who waits for it go on. */
  release(): void {
    this.cancel?.()
    this.cancel = undefined
    this.turned.notify()
  }

  private leaveCallback(now: number): void {
    this.leftAt = now
    this.cancel = onNextTurn(() => this.release())
  }
}

/** Gives a Pacer to a loop that goes on inside one task, or outside all, where no lane can pace it. */
export const paced = <A, E, R>(loop: (pacer: Pacer) => Effect.Effect<A, E, R>): Effect.Effect<A, E, R> =>
  Effect.withFiberRuntime((fiber) => {
    const pacer = new Pacer(fiber)
    return Effect.ensuring(
      loop(pacer),
      Effect.sync(() => pacer.release())
    )
  })
