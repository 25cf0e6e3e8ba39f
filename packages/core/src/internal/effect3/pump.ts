import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import type * as Fiber from "effect/Fiber"
import { constVoid } from "effect/Function"
import * as Option from "effect/Option"
import * as Scheduler from "effect/Scheduler"
import type { Pacer } from "../engine/index.js"
import type { From, To } from "./ends.js"

/** How many elements are moved before other fibers get a turn. */
const SLICE = 256

/** Why a pump ended by itself. */
export type End = "source ended" | "target closed"

/**
 * Moves elements on a fiber that can be stopped without losing one.
 *
 * A Queue hands an element to a waiting taker before that fiber runs again, and an interruption in between drops it. So
 * this fiber yields only between elements, and its next turn is kept where `stop` can run it early. After that it has
 * ended, or waits in `take` with nothing in hand, or waits in `offer` with its element in the target's line.
 */
class Pump {
  readonly fiber: Fiber.RuntimeFiber<void, unknown>
  end: End | undefined = undefined
  /** An element that the target refused and the source did not take back. */
  stranded: Option.Option<unknown> = Option.none()
  private stopped = false
  /** The element that is being offered. */
  private held: Option.Option<unknown> = Option.none()
  private readonly turns: Array<Scheduler.Task> = []

  constructor(
    private readonly from: From,
    private readonly to: To,
    host: Scheduler.Scheduler,
    pacer: Pacer
  ) {
    const scheduler = Scheduler.make(
      (turn, priority, fiber) => {
        this.turns.push(turn)
        host.scheduleTask(() => this.turns.shift()?.(), priority, fiber)
      },
      () => false
    )
    const move = Effect.flatMap(from.take, (next) => (Option.isSome(next) ? this.offer(next.value) : this.finish()))
    let steps = 0
    const all = Effect.whileLoop({
      while: () => {
        if (this.end === undefined && to.isClosed()) this.end = "target closed"
        return this.end === undefined && !this.stopped
      },
      body: () => pacer.overdue() ?? (++steps % SLICE === 0 ? Effect.yieldNow() : move),
      step: constVoid
    })
    this.fiber = Effect.runFork(all, { scheduler })
  }

  /** Takes nothing more. An offer that must not be lost stays in the target's line, and ends the fiber once served. */
  stop(): void {
    this.stopped = true
    this.catchUp()
    if (Option.isSome(this.held) && this.from.giveBack !== undefined && !this.to.isClosed()) return
    this.fiber.unsafeInterruptAsFork(this.fiber.id())
    this.catchUp()
    // A Queue says that it is shut down before it turns its waiting offers away.
    this.giveBack()
  }

  private catchUp(): void {
    while (this.turns.length > 0) this.turns.shift()!()
  }

  private finish(): Effect.Effect<void> {
    this.end = "source ended"
    return Exit.void
  }

  private offer(element: unknown): Effect.Effect<void> {
    this.held = Option.some(element)
    return Effect.map(this.to.offer(element), (taken) => {
      if (taken) this.held = Option.none()
      else {
        this.end = "target closed"
        this.giveBack()
      }
    })
  }

  private giveBack(): void {
    const { held } = this
    this.held = Option.none()
    if (Option.isSome(held) && this.from.giveBack?.(held.value) === false) this.stranded = held
  }
}

/** Moves elements until one end is over. Interruption returns at once. */
export const pump = (from: From, to: To, pacer: Pacer): Effect.Effect<End, unknown> =>
  Effect.acquireUseRelease(
    Effect.withFiberRuntime<Pump>((fiber) => Effect.succeed(new Pump(from, to, fiber.currentScheduler, pacer))),
    // Awaiting a fiber that has ended resets the caller's count of steps, and an endless Stream would never yield.
    (pump) => Effect.map(pump.fiber.unsafePoll() ?? Effect.flatten(pump.fiber.await), () => pump.end!),
    (pump) =>
      Effect.suspend(() => {
        pump.stop()
        if (Option.isNone(pump.stranded)) return Effect.void
        return Effect.logWarning("FanIn: the target closed, and the source cannot take this back", pump.stranded.value)
      })
  )
