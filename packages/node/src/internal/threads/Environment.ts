import type * as Cause from "effect/Cause"

/** The logger and the Clock of the place where a pool was made, as plain functions. */
export interface Environment {
  readonly logError: (message: string, cause: Cause.Cause<unknown>) => void
  readonly logWarning: (message: string, cause?: Cause.Cause<unknown>) => void
  readonly now: () => number
  /** Calls `action` later, unless the function that it gives is called first, or the pool has closed. */
  readonly after: (millis: number, action: () => void) => () => void
}
