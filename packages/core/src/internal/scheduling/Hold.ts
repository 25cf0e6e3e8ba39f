import type { Entry } from "./Entry.js"
import { type Limit, NOW } from "./Limit.js"

/** Lets nothing start before a deadline, such as a server's Retry-After. The furthest deadline wins. */
export class Hold implements Limit {
  until = NOW

  extend(until: number): void {
    this.until = Math.max(this.until, until)
  }

  allowsAt(_: Entry | undefined, now: number): number {
    return this.until > now ? this.until : NOW
  }
}
