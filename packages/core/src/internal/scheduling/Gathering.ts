import type { Entry } from "./Entry.js"
import { type Limit, NOT_YET, NOW } from "./Limit.js"

export interface Batching {
  readonly size: number
  /** Milliseconds for which the oldest input waits for company. */
  readonly within: number
}

/**
 * Holds the oldest input back until its batch is full or its time is up. That input then gets the slot, and takes the
 * others along when it starts. Until it has, there is no telling who is left, so no second batch is begun.
 */
export class Gathering implements Limit {
  /** Set once no more inputs are expected. */
  flushing = false
  private forming = false

  constructor(
    readonly batching: Batching,
    private readonly queued: () => number
  ) {}

  allowsAt(entry: Entry | undefined, now: number): number {
    if (this.forming || entry?.stage !== "Queued") return NOT_YET
    const isDue = this.flushing || this.queued() >= this.batching.size || (entry.dueAt ?? now) <= now
    return isDue ? NOW : entry.dueAt!
  }

  charge(): void {
    this.forming = true
  }

  start(): void {
    this.forming = false
  }

  refund(): void {
    this.forming = false
  }
}
