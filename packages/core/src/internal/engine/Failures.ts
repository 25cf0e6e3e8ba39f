import * as Cause from "effect/Cause"
import { both, hasDies } from "#effect/names"

/** Each panic that is kept holds its stack, and makes the cause slower to walk and print. */
const MOST_PANICS = 32

/** The first failure among some tasks, with the panics that came after it, so that none of those vanishes. */
export class Failures<E> {
  cause: Cause.Cause<E> | undefined = undefined
  private panics = 0

  /** Answers false for a panic that there is no more room for, which the caller must log. */
  add(cause: Cause.Cause<E>): boolean {
    if (this.cause === undefined) this.cause = cause
    else if (!hasDies(cause)) return true
    else if (++this.panics > MOST_PANICS) return false
    else this.cause = both(this.cause, cause)
    return true
  }

  /** Hands the cause over to someone who receives it. */
  take(): Cause.Cause<E> | undefined {
    const { cause } = this
    this.cause = undefined
    return cause
  }
}
