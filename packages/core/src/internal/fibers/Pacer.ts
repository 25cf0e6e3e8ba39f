import * as Effect from "effect/Effect"
import { type AnyFiber, schedulerOf, timeOf, usesEventLoop, withFiber } from "#fibers/current"
import { Condition } from "./Condition.js"
import type { Time } from "./Job.js"

/** How long jobs may keep the event loop from turning, in milliseconds. */
const BUDGET = 8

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

/**
 * Keeps tasks that never wait for I/O from starving timers and I/O: fibers wake each other without letting
 * the event loop turn. A callback is left with the loop, and if it is overdue jobs wait for it.
 *
 * Time is read from Effect's Clock, so under TestClock nothing is ever overdue and tests stay deterministic.
 */
export class Pacer {
  readonly time: Time
  /** The time at the last check. */
  lastSeen: number
  private readonly scheduler: ReturnType<typeof schedulerOf>
  private readonly turned = new Condition()
  private other: Condition | undefined = undefined
  private cancel: (() => void) | undefined = undefined
  private leftAt = 0
  private steps = 0

  constructor(fiber: AnyFiber) {
    this.time = timeOf(fiber)
    this.scheduler = schedulerOf(fiber)
    this.lastSeen = this.time.millis()
  }

  /** Gives a wait for the event loop's next turn, if one is overdue by `grace` milliseconds. */
  overdue(grace = 0): Effect.Effect<unknown> | undefined {
    const now = this.time.millis()
    if (now !== this.lastSeen && this.cancel === undefined && usesEventLoop(this.scheduler)) this.leaveCallback(now)
    this.lastSeen = now
    return this.cancel !== undefined && now - this.leftAt >= BUDGET + grace ? this.turned.next().await() : undefined
  }

  /** Gives a wait for the condition, which the event loop's next turn ends too, unless time or scheduling is controlled. */
  nextTurnOr(condition: Condition): Effect.Effect<unknown> | undefined {
    if (!this.time.isLive || !usesEventLoop(this.scheduler)) return undefined
    if (this.cancel === undefined) this.leaveCallback(this.time.millis())
    this.other = condition
    return condition.next().await()
  }

  /** `overdue`, for a caller, whose scheduler may not be that of the jobs. */
  overdueFor(fiber: AnyFiber): Effect.Effect<unknown> | undefined {
    return usesEventLoop(schedulerOf(fiber)) ? this.overdue() : undefined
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
    this.other?.notify()
  }

  private leaveCallback(now: number): void {
    this.leftAt = now
    this.cancel = onNextTurn(() => this.release())
  }
}

/** Gives a Pacer to a loop that goes on inside one task, or outside all, where no engine can pace it. */
export const paced = <A, E, R>(loop: (pacer: Pacer) => Effect.Effect<A, E, R>): Effect.Effect<A, E, R> =>
  withFiber((fiber) => {
    const pacer = new Pacer(fiber)
    return Effect.ensuring(
      loop(pacer),
      Effect.sync(() => pacer.release())
    )
  })
