import type { Entry } from "./Entry.js"

/** The answer of a limit that is not in the way. */
export const NOW = -Infinity

/** The answer of a limit that time alone will not lift. */
export const NOT_YET = Infinity

/**
 * One thing that can keep a task waiting. A task passes when all its limits allow it, and is charged to all of them in
 * that step. Times are milliseconds, and never go back.
 */
export interface Limit<T extends Entry = Entry> {
  /**
   * `NOW`, `NOT_YET`, or the later time at which to ask again. With no entry: whether any could pass. It throws if the
   * entry never can.
   */
  allowsAt(entry: T | undefined, now: number): number
  /** The entry was given a slot. Either `start` or `refund` follows. */
  charge?(entry: T): void
  start?(entry: T, now: number): void
  refund?(entry: T, now: number): void
}
