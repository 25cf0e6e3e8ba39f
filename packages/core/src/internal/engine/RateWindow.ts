import { type Linked, List } from "../List.js"

interface Start extends Linked<Start> {
  at: number
}

interface Time {
  readonly clock: { unsafeCurrentTimeMillis(): number }
  after(millis: number, callback: () => void): void
}

export interface Rate {
  readonly limit: number
  readonly millis: number
}

/** Effect's Clock takes a longer sleep, of some 25 days, to mean for ever. */
const LONGEST_SLEEP = 2 ** 31 - 1

/**
 * The starts of the last `millis`. A task reserves its place when it is given a slot, and is dated when it really
 * starts, so the limit holds for the times that tasks see, and one that is cancelled in between uses nothing up.
 */
export class RateWindow {
  reserved = 0
  private readonly starts = new List<Start>()
  private waiting = false

  constructor(
    private readonly rate: Rate,
    private readonly time: Time,
    private readonly onRoom: () => void
  ) {}

  /** Whether one more task may be reserved. If not, `onRoom` is called when the oldest start leaves the window. */
  hasRoom(): boolean {
    const { rate, starts } = this
    const now = this.time.clock.unsafeCurrentTimeMillis()
    // A clock that was set back must not hold tasks up for longer than one window.
    for (let start = starts.last; start !== undefined && start.at > now; start = start.previous) start.at = now
    while (starts.head !== undefined && starts.head.at + rate.millis <= now) starts.shift()
    if (starts.size + this.reserved < rate.limit) return true
    if (starts.head !== undefined && !this.waiting) {
      this.waiting = true
      this.time.after(Math.min(starts.head.at + rate.millis - now, LONGEST_SLEEP), () => {
        this.waiting = false
        this.onRoom()
      })
    }
    return false
  }

  /** Turns a reservation into a start. */
  start(): void {
    this.reserved--
    this.starts.push({ at: this.time.clock.unsafeCurrentTimeMillis(), previous: undefined, next: undefined })
  }
}
