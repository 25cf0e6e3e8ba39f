import * as Effect from "effect/Effect"
import type { Time } from "../fibers/Job.js"

/** Effect 3's Clock takes a longer sleep, of some 25 days, to mean for ever. */
const LONGEST_SLEEP = 2 ** 31 - 1

/** An engine's time, which never goes back, and its one timer. */
export class Alarm {
  private at = Infinity
  private cancel: (() => void) | undefined = undefined
  private latest = -Infinity
  /** How far the Clock has been set back in all, which must not hold tasks up for that long. */
  private offset = 0

  constructor(
    private readonly time: Time,
    private readonly fork: (effect: Effect.Effect<unknown>) => () => void,
    private readonly onRing: () => void
  ) {}

  now(): number {
    const now = this.time.millis() + this.offset
    if (now < this.latest) this.offset += this.latest - now
    else this.latest = now
    return this.latest
  }

  /** Rings at `at` or before, and then has to be set again. With Infinity, no timer is left. */
  set(at: number): void {
    if (at === this.at || (at > this.at && at < Infinity)) return
    this.cancel?.()
    this.at = at
    if (at === Infinity) return void (this.cancel = undefined)
    const sleep = Effect.suspend(() => Effect.sleep(Math.min(Math.max(at - this.now(), 0), LONGEST_SLEEP)))
    const cancel = (this.cancel = this.fork(
      Effect.map(Effect.interruptible(sleep), () => {
        if (this.cancel !== cancel) return
        this.cancel = undefined
        this.at = Infinity
        this.onRing()
      })
    ))
  }
}
