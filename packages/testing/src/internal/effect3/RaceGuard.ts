import * as Cause from "effect/Cause"
import type * as Fiber from "effect/Fiber"
import * as FiberId from "effect/FiberId"
import * as FiberRef from "effect/FiberRef"

type AnyFiber = Fiber.RuntimeFiber<unknown, unknown>

/** A fiber spends its first operation on coming back from a yield, and must then be let do one of its own. */
export const RESUME_OPS = 2

/**
 * Closes two gaps in Effect 3's `race` and `timeout`, in which an interruption would hang a correct program.
 *
 * They make their fibers in one operation and start them in the next. Between the two, an interrupted parent would wait
 * for fibers that never start, so it may not yield there. And `timeout` turns uninterruptible one operation before it
 * makes them, and relies on an interruption being passed on to them. One that came in that gap is sent again.
 */
export class RaceGuard {
  /** How many more fibers the last operation made than it started. */
  private unstarted = 0
  /** Why each fiber was interrupted, if it was, when it was last made to yield. */
  private readonly causeAtYield = new WeakMap<AnyFiber, Cause.Cause<never>>()

  noteFork(): void {
    this.unstarted++
  }

  noteStart(): void {
    this.unstarted--
  }

  noteYield(fiber: AnyFiber): void {
    this.causeAtYield.set(fiber, fiber.getFiberRef(FiberRef.interruptedCause))
  }

  /** Call it before every operation. Answers whether the one before made fibers that this one is to start. */
  isStarting(fiber: AnyFiber): boolean {
    const isStarting = this.unstarted > 0
    this.unstarted = 0
    if (fiber.currentOpCount !== RESUME_OPS + 1) return isStarting
    const before = this.causeAtYield.get(fiber)
    this.causeAtYield.delete(fiber)
    if (!isStarting || before === undefined) return isStarting
    const cause = fiber.getFiberRef(FiberRef.interruptedCause)
    if (cause !== before) fiber.unsafeInterruptAsFork(FiberId.combineAll(Cause.interruptors(cause)))
    return true
  }
}
