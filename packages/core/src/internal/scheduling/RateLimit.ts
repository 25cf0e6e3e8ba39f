import type { Entry } from "./Entry.js"
import { type Limit, NOT_YET, NOW } from "./Limit.js"

/** At most `limit` in any `millis`. */
export interface Rate {
  readonly limit: number
  readonly millis: number
  /** The user's own function, by which the same rate is known again under other numbers. Left out, a start costs 1. */
  readonly cost: object | undefined
  /** Gives a cost from 0 to `limit`, or throws. */
  readonly costOf: (input: unknown) => number
}

/** One start. They are linked from the oldest on, so those that every window has passed are garbage. */
interface Start {
  readonly at: number
  readonly costs: ReadonlyArray<number> | undefined
  next: Start | undefined
}

interface Window {
  oldest: Start | undefined
  /** The cost of the starts from `oldest` on. */
  spent: number
  /** The cost of the tasks that have a slot and have not started. */
  reserved: number
}

/** Sums of fractions drift, and 0.1 + 0.2 must fit in 0.3. */
const TOLERANCE = 1 + 1e-12

/**
 * Some rates, over one log of starts. A task reserves its cost when it is given a slot, and is dated when it really
 * starts, so the limit holds for the times that tasks see, and one that is cancelled in between uses nothing up.
 */
export class RateLimit implements Limit {
  readonly hasCosts: boolean
  private readonly windows: Array<Window>
  private latest: Start | undefined = undefined
  private reservations = 0
  /** Tasks that had a slot when these rates replaced others, and were counted as started then. */
  private inherited: Set<Entry> | undefined = undefined

  constructor(
    private readonly rates: ReadonlyArray<Rate>,
    private readonly field: "costs" | "keyCosts"
  ) {
    this.hasCosts = rates.some(({ cost }) => cost !== undefined)
    this.windows = rates.map(() => ({ oldest: undefined, spent: 0, reserved: 0 }))
  }

  /** From when no start counts any more. */
  get emptyAt(): number {
    const { latest } = this
    return latest === undefined ? NOW : latest.at + Math.max(...this.rates.map(({ millis }) => millis))
  }

  /** What the entry costs under each rate, or nothing if that is 1 under all. It throws if a cost is unusable. */
  costsOf(entry: Entry): ReadonlyArray<number> | undefined {
    if (!this.hasCosts) return undefined
    const { field, rates } = this
    if (entry[field]?.rates !== rates) entry[field] = { rates, each: rates.map((rate) => rate.costOf(entry.input)) }
    return entry[field].each
  }

  allowsAt(entry: Entry | undefined, now: number): number {
    if (entry?.unrated) return NOW
    const costs = entry && this.costsOf(entry)
    let at = NOW
    this.expire(now)
    for (let index = 0; index < this.rates.length; index++) {
      const { cost, limit, millis } = this.rates[index]!
      const { oldest, reserved, spent } = this.windows[index]!
      const wanted = costs?.[index] ?? (cost === undefined ? 1 : 0)
      if (wanted === 0 || spent + reserved + wanted <= limit * TOLERANCE) continue
      at = Math.max(at, oldest === undefined ? NOT_YET : oldest.at + millis)
    }
    return at
  }

  charge(entry: Entry): void {
    if (!entry.unrated) this.reserve(this.costsOf(entry), 1)
  }

  start(entry: Entry, now: number): void {
    if (this.refund(entry)) this.record(now, this.costsOf(entry))
  }

  /** Answers whether the entry had a reservation. */
  refund(entry: Entry): boolean {
    if (entry.unrated || this.inherited?.delete(entry)) return false
    this.reserve(this.costsOf(entry), -1)
    return true
  }

  /** Other rates in the place of these. The starts that count now go on counting, at the cost that they had. */
  replace(rates: ReadonlyArray<Rate>, admitted: ReadonlyArray<Entry>, now: number): RateLimit {
    for (const entry of admitted) this.start(entry, now)
    this.expire(now)
    const next = new RateLimit(rates, this.field)
    next.inherited = admitted.length > 0 ? new Set(admitted) : undefined
    const columns = rates.map((rate, index) => this.counterpartOf(rate, index))
    const longest = this.rates.reduce((best, { millis }, index, all) => (millis > all[best]!.millis ? index : best), 0)
    for (let start = this.windows[longest]?.oldest; start !== undefined; start = start.next) {
      const { at, costs } = start
      next.record(at, costs && columns.map((column) => costs[column]!))
    }
    return next
  }

  /** The rate among these that counts the same thing as one that replaces them: tokens as tokens, starts as starts. */
  private counterpartOf({ cost }: Rate, index: number): number {
    const { rates } = this
    const same = rates.findIndex((old) => old.cost === cost)
    if (same >= 0) return same
    const isAlike = (old: Rate | undefined) => old !== undefined && (old.cost === undefined) === (cost === undefined)
    return isAlike(rates[index]) ? index : Math.max(rates.findIndex(isAlike), 0)
  }

  private reserve(costs: ReadonlyArray<number> | undefined, sign: 1 | -1): void {
    this.reservations += sign
    for (let index = 0; index < this.windows.length; index++) {
      const window = this.windows[index]!
      window.reserved = this.reservations === 0 ? 0 : window.reserved + sign * (costs?.[index] ?? 1)
    }
  }

  private record(at: number, costs: ReadonlyArray<number> | undefined): void {
    if (costs?.every((cost) => cost === 0)) return
    const start: Start = { at, costs, next: undefined }
    if (this.latest !== undefined) this.latest.next = start
    this.latest = start
    for (let index = 0; index < this.windows.length; index++) {
      const window = this.windows[index]!
      window.oldest ??= start
      window.spent += costs?.[index] ?? 1
    }
  }

  private expire(now: number): void {
    for (let index = 0; index < this.windows.length; index++) {
      const window = this.windows[index]!
      while (window.oldest !== undefined && window.oldest.at + this.rates[index]!.millis <= now) {
        window.spent -= window.oldest.costs?.[index] ?? 1
        window.oldest = window.oldest.next
      }
      if (window.oldest === undefined) window.spent = 0
    }
  }
}
