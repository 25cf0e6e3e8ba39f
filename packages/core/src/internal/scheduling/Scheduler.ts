import { List } from "../collections/List.js"
import { Backlog, type Compact } from "./Backlog.js"
import { Capacity } from "./Capacity.js"
import { Delays } from "./Delays.js"
import type { Entry } from "./Entry.js"
import { type Batching, Gathering } from "./Gathering.js"
import { Hold } from "./Hold.js"
import { Keys, type PerKey } from "./Keys.js"
import { type Limit, NOT_YET, NOW } from "./Limit.js"
import { Pause } from "./Pause.js"
import { type Rate, RateLimit } from "./RateLimit.js"
import { Slots } from "./Slots.js"

/** The limits of one engine. */
export interface Limits {
  readonly concurrency: number
  readonly capacity: number
  readonly rates?: ReadonlyArray<Rate> | undefined
  /** Given if inputs have keys. */
  readonly perKey?: PerKey | undefined
  /** Given if inputs start many at a time, on one slot. */
  readonly batching?: Batching | undefined
}

export interface Events<T> {
  /** The key may have room for another input. */
  onKeyChange(key: unknown): void
  /** A queued entry can never start, because its cost under new rates is unusable. It has been taken out. */
  onUnfit(entry: T, defect: unknown): void
}

/** Up to this many tasks are sorted for a cancellation. More would hold the event loop for too long. */
const MOST_SORTED = 50_000

/**
 * The one rule: of the tasks that their own delay and key allow, the first starts as soon as the limits allow, and none
 * passes it. A task is given its slot in the step that makes that possible, not when a fiber gets round to it, so limits
 * and order never depend on how fibers are scheduled.
 */
export class Scheduler<T extends Entry> {
  /** How many tasks wait, for whatever reason. */
  queued = 0
  /** Until this is set, nothing here looks at the `now` that it is given. */
  usesTime: boolean
  readonly slots: Slots<T>
  /** Tasks that have a slot and wait only for a fiber. */
  readonly admitted = new List<T>()
  readonly backlog: Backlog<T>
  readonly keys: Keys<T> | undefined
  readonly capacity: Limit<T>
  readonly keyCapacity: Capacity<T> | undefined
  /** The limits in force on the first task of the backlog, apart from `slots`. */
  private limits: Array<Limit<T>> = []
  private rate: RateLimit | undefined = undefined
  private hold: Hold | undefined = undefined
  private readonly gathering: Gathering | undefined
  private readonly delays = new Delays<T>()
  private readonly pauses = new Set<Pause>()
  /** When the limits may allow the first task of the backlog. */
  private firstAt = NOT_YET

  constructor(
    { batching, capacity, concurrency, perKey, rates = [] }: Limits,
    compact: Compact<T>,
    private readonly events: Events<T>
  ) {
    this.slots = new Slots(concurrency)
    this.backlog = new Backlog(compact)
    const keys = (this.keys = perKey && new Keys(perKey, this.backlog, (key) => events.onKeyChange(key)))
    const startsAt = (entry: T | undefined, now: number) => this.startsAt(entry, now)
    this.capacity = new Capacity(capacity, () => this.queued, startsAt)
    this.keyCapacity =
      perKey !== undefined && perKey.capacity < Infinity
        ? new Capacity<T>(perKey.capacity, (entry) => keys!.queued(entry!), startsAt)
        : undefined
    this.gathering = batching && new Gathering(batching, () => this.queued)
    this.usesTime = Boolean(perKey?.rates.length || batching?.within)
    this.setRates(rates, 0)
  }

  /** When `fill` is next worth calling, if nothing else happens before. */
  get nextAt(): number {
    return Math.min(this.firstAt, this.delays.nextAt, this.keys?.nextAt ?? NOT_YET)
  }

  get isPaused(): boolean {
    return this.pauses.size > 0
  }

  /** Whether a task is kept from a free slot by a rate, a hold or its key. */
  get isHolding(): boolean {
    return this.queued > this.delays.all.length && this.slots.hasFree && !this.isPaused && !this.gathering
  }

  /** Whether a task with no priority or delay can go to the end of the compact backlog, which changes nothing else. */
  get takesCompact(): boolean {
    return !this.backlog.isEmpty && this.keys === undefined && this.gathering === undefined && !this.rate?.hasCosts
  }

  /** Throws if the entry could never start. */
  check(entry: T): void {
    if (!entry.unrated) this.rate?.costsOf(entry)
    this.keys?.check(entry)
  }

  /** When an entry that is not accepted yet would be given a slot at once. With none: whether any might be. */
  startsAt(entry: T | undefined, now: number): number {
    if (!this.backlog.isEmpty || !this.slots.hasFree) return NOT_YET
    if (this.isPlain) return NOW
    try {
      return this.allowsAt(entry, now, this.keys?.allowsAt(entry, now) ?? NOW)
    } catch {
      // The rates were replaced while it waited for room. Accepting it ends it.
      return NOW
    }
  }

  /** Queues an entry that was accepted, or that has run and is to be tried again. Call `fill` afterwards. */
  add(entry: T, delay: number, now: number): void {
    if (this.usesTime) this.wake(now)
    else if (this.isPlain && this.backlog.isEmpty && this.slots.hasFree) return this.admit(entry, now)
    this.queued++
    this.keys?.accept(entry)
    if (delay > 0) {
      entry.stage = "Delayed"
      return this.delays.add(entry, now + delay)
    }
    if (this.gathering?.batching.within) entry.dueAt = now + this.gathering.batching.within
    this.enqueue(entry, now)
  }

  /** Gives a slot to every task that may have one. */
  fill(now: number): void {
    const { backlog, slots } = this
    if (this.usesTime) this.wake(now)
    slots.repay()
    this.firstAt = NOT_YET
    while (slots.hasFree && !backlog.isEmpty) {
      if (this.limits.length > 0) {
        const first = backlog.first()
        if (!this.passes(first, now)) {
          if (first.stage === "Queued") return
          continue
        }
      }
      const entry = backlog.shift()
      this.queued--
      this.admit(entry, now)
    }
  }

  /** Takes the next task that has a slot, to run it now. There must be one. */
  start(now: number): T {
    const entry = this.admitted.shift()!
    entry.stage = "Running"
    this.slots.start(entry)
    for (const limit of this.limits) limit.start?.(entry, now)
    this.keys?.start(entry, now)
    return entry
  }

  /** The batch of an entry that has just started: itself, and those that it takes along. */
  gather(first: T): Array<T> {
    const batch = [first]
    while (batch.length < this.gathering!.batching.size && !this.backlog.isEmpty) {
      const entry = this.backlog.first()
      this.withdraw(entry, 0)
      entry.stage = "Running"
      batch.push(entry)
    }
    return batch
  }

  /** Takes out a task that has not started. */
  withdraw(entry: T, now: number): void {
    if (entry.stage === "Admitted") {
      this.admitted.remove(entry)
      for (const limit of this.limits) limit.refund?.(entry, now)
      return this.keys?.refund(entry, now)
    }
    this.queued--
    if (entry.stage === "Delayed") this.delays.remove(entry)
    else if (this.keys === undefined) this.backlog.remove(entry)
    this.keys?.remove(entry, now)
  }

  /** Gives back the slot and key of a task that is done with. */
  release(entry: T, now: number): void {
    this.slots.release(entry)
    this.keys?.release(entry, now)
  }

  /** The queued tasks that were accepted before `index`. Withdraw each before you ask for the next, and start none. */
  *queuedBefore(index: number): Generator<T, void> {
    for (;;) {
      const entries = this.backlog
        .toArray()
        .concat(this.delays.all, this.keys?.toArray() ?? [])
        .filter((entry) => entry.index < index)
      if (entries.length === 0 && !this.backlog.isCompactBefore(index)) return
      if (entries.length <= MOST_SORTED) entries.sort((a, b) => a.index - b.index)
      for (const entry of entries) if (entry.stage === "Queued" || entry.stage === "Delayed") yield entry
      while (this.backlog.isCompactBefore(index)) yield this.backlog.expand()
    }
  }

  /** Lets nothing start until the function that it gives is called. */
  pause(): () => void {
    const pause = new Pause()
    this.pauses.add(pause)
    this.collectLimits()
    return () => {
      this.pauses.delete(pause)
      this.collectLimits()
    }
  }

  /** Lets nothing start before `until`: in the key of a running entry, or with none at all. */
  holdUntil(until: number, entry: T | undefined, now: number): void {
    if (entry !== undefined) return this.keys!.hold(entry, until, now)
    this.hold ??= new Hold()
    this.hold.extend(until)
    this.collectLimits()
  }

  setRates(rates: ReadonlyArray<Rate>, now: number): void {
    this.usesTime ||= rates.length > 0
    if (rates.length === 0) this.rate = undefined
    else this.rate = (this.rate ?? new RateLimit([], "costs")).replace(rates, this.admitted.toArray(), now)
    this.collectLimits()
  }

  /** Lets no batch wait for company any more. */
  flush(): void {
    if (this.gathering !== undefined) this.gathering.flushing = true
  }

  /** Whether only the slots and the order decide what starts. */
  private get isPlain(): boolean {
    return this.limits.length === 0 && this.keys === undefined
  }

  private admit(entry: T, now: number): void {
    entry.stage = "Admitted"
    this.slots.charge(entry)
    this.admitted.push(entry)
    this.keys?.admit(entry, now)
  }

  private collectLimits(): void {
    this.limits = [...this.pauses, this.hold, this.rate, this.gathering].filter((limit) => limit !== undefined)
  }

  private allowsAt(entry: T | undefined, now: number, least: number): number {
    let at = least
    for (const limit of this.limits) if (at !== NOT_YET) at = Math.max(at, limit.allowsAt(entry, now))
    return at
  }

  /** Charges the limits for the entry, if all allow it. */
  private passes(entry: T, now: number): boolean {
    let at: number
    try {
      at = this.allowsAt(entry, now, NOW)
    } catch (defect) {
      this.withdraw(entry, now)
      this.events.onUnfit(entry, defect)
      return false
    }
    if (at !== NOW) this.firstAt = at
    else for (const limit of this.limits) limit.charge?.(entry)
    return at === NOW
  }

  private wake(now: number): void {
    for (let entry = this.delays.shiftDue(now); entry !== undefined; entry = this.delays.shiftDue(now)) {
      this.enqueue(entry, now)
    }
    this.keys?.wake(now)
  }

  private enqueue(entry: T, now: number): void {
    entry.stage = "Queued"
    if (this.keys === undefined) this.backlog.push(entry)
    else this.keys.enqueue(entry, now)
  }
}
