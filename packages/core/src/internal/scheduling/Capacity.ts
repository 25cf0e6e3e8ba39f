import type { Entry } from "./Entry.js"
import { type Limit, NOT_YET, NOW } from "./Limit.js"

/**
 * A limit on acceptance, where the others limit starts: only so many inputs may wait. One that can start at once never
 * waits, so it needs no room.
 */
export class Capacity<T extends Entry> implements Limit<T> {
  constructor(
    private readonly most: number,
    /** How many wait in the place that the entry would go to. */
    private readonly waiting: (entry: T | undefined) => number,
    private readonly startsAt: (entry: T | undefined, now: number) => number
  ) {}

  allowsAt(entry: T | undefined, now: number): number {
    if (!this.isFull(entry)) return NOW
    return this.needsRoom(entry) ? NOT_YET : this.startsAt(entry, now)
  }

  isFull(entry: T | undefined): boolean {
    return this.waiting(entry) >= this.most
  }

  /** A delayed input waits even if it could start. With a capacity of 0 one may, or it could never be accepted. */
  needsRoom(entry: T | undefined): boolean {
    return entry !== undefined && entry.delay > 0 && this.waiting(entry) > 0
  }
}
