import { Heap } from "../collections/Heap.js"
import { SortedQueue } from "../collections/SortedQueue.js"
import type { Backlog } from "./Backlog.js"
import type { Entry } from "./Entry.js"
import { Hold } from "./Hold.js"
import { KeyMap } from "./KeyMap.js"
import { type Limit, NOT_YET, NOW } from "./Limit.js"
import { type Rate, RateLimit } from "./RateLimit.js"

/** The limits of each key. */
export interface PerKey {
  readonly concurrency: number
  readonly capacity: number
  readonly rates: ReadonlyArray<Rate>
  readonly fair: boolean
}

// A retry still holds its key, so nothing that needs the key may stand before it.
const precedes = (a: Entry, b: Entry): boolean => (a.holdsKey === b.holdsKey ? a.index < b.index : a.holdsKey)

/** The tasks of one key. */
class Line<T extends Entry> {
  /** The first of those that wait, if the key's limits allow it. It is in the backlog. */
  offered: T | undefined = undefined
  /** The others, apart from delayed ones. */
  waiting: SortedQueue<T> | undefined = undefined
  /** How many wait, delayed ones included. */
  queued = 0
  /** How many hold the key, which a task does from its first slot until it is integrated. */
  active = 0
  /** Those tasks, unless any number may. */
  readonly holders: Array<T> = []
  hold: Hold | undefined = undefined
  turn = 0
  /** The heap in which it waits for `wakeAt`. */
  heap: Heap<Line<T>> | undefined = undefined
  wakeAt: number | undefined = undefined
  heapIndex = -1

  constructor(
    readonly key: unknown,
    readonly rate: RateLimit | undefined
  ) {}
}

const lineOf = <T extends Entry>(entry: T): Line<T> => entry.line as Line<T>

const wakesFirst = <T extends Entry>(a: Line<T>, b: Line<T>): boolean => a.wakeAt! < b.wakeAt!

/**
 * Keeps each key's tasks in order and within the key's limits. Of each key, at most one task is in the backlog, and only
 * while those limits allow it, so a key that must wait holds up no other. `refresh` restores that after every change.
 */
export class Keys<T extends Entry> implements Limit<T> {
  private readonly lines = new KeyMap<Line<T>>()
  /** Keys whose first task waits for a time. */
  private readonly blocked = new Heap<Line<T>>(wakesFirst)
  /** Keys with no tasks, which are kept until their window or hold has passed. */
  private readonly idle = new Heap<Line<T>>(wakesFirst)
  /** Stands for every key that has no line. */
  private readonly unused: Line<T>
  private turns = 0

  constructor(
    private readonly limits: PerKey,
    private readonly backlog: Backlog<T>,
    /** Called when a key may have room for another input. */
    private readonly onChange: (key: unknown) => void
  ) {
    this.unused = this.makeLine(undefined)
  }

  /** When a task that waits for its key may next be allowed. */
  get nextAt(): number {
    return this.blocked.first?.wakeAt ?? NOT_YET
  }

  /** Throws if the entry's cost is unusable. */
  check(entry: T): void {
    if (!entry.unrated) this.unused.rate?.costsOf(entry)
  }

  /** How many inputs wait in the entry's key. */
  queued(entry: T): number {
    return this.lines.get(entry.key)?.queued ?? 0
  }

  /** An entry in the backlog is allowed by its key. For one that is not accepted yet: when it would be. */
  allowsAt(entry: T | undefined, now: number): number {
    const line = entry?.stage === "Offered" ? this.lines.get(entry.key) : undefined
    if (line === undefined) return NOW
    return line.offered !== undefined || line.waiting?.size ? NOT_YET : this.lineAllowsAt(line, entry!, now)
  }

  /** Counts an entry that was accepted or is to be tried again. `enqueue` follows when its delay has passed. */
  accept(entry: T): void {
    if (entry.line === undefined && (entry.line = this.lines.get(entry.key)) === undefined) {
      this.lines.add(entry.key, (entry.line = this.makeLine(entry.key)))
    }
    const line = lineOf(entry)
    line.queued++
    if (line.heap === this.idle) this.schedule(line, undefined, NOT_YET)
  }

  enqueue(entry: T, now: number): void {
    const line = lineOf(entry)
    if (line.offered === undefined && !line.waiting?.size) {
      this.rotate(line)
      if (this.lineAllowsAt(line, entry, now) === NOW) this.offer(line, entry)
    }
    if (line.offered !== entry) this.wait(line, entry)
    this.refresh(line, now)
  }

  /** Takes out an entry that waits, from the backlog too if it is there. */
  remove(entry: T, now: number): void {
    const line = lineOf(entry)
    line.queued--
    if (line.offered === entry) this.takeBack(line)
    else if (entry.stage === "Queued") line.waiting!.remove(entry)
    this.refresh(line, now)
  }

  /** Charges the key for an entry that has left the backlog with a slot, and offers the next. */
  admit(entry: T, now: number): void {
    const line = lineOf(entry)
    line.offered = undefined
    line.queued--
    if (!entry.holdsKey) {
      entry.holdsKey = true
      line.active++
      if (this.limits.concurrency !== Infinity) line.holders.push(entry)
    }
    line.rate?.charge(entry)
    this.rotate(line)
    this.refresh(line, now)
  }

  start(entry: T, now: number): void {
    const line = lineOf(entry)
    if (line.rate === undefined) return
    line.rate.start(entry, now)
    this.refresh(line, now)
  }

  refund(entry: T, now: number): void {
    const line = lineOf(entry)
    if (line.rate?.refund(entry)) this.refresh(line, now)
  }

  /** Gives back the key of an entry that is done with. */
  release(entry: T, now: number): void {
    if (!entry.holdsKey) return
    const line = lineOf(entry)
    const { holders } = line
    entry.holdsKey = false
    line.active--
    const last = holders.pop()
    if (last !== undefined && last !== entry) holders[holders.indexOf(entry)] = last
    this.refresh(line, now)
  }

  /** Lets nothing start in a running entry's key before `until`. */
  hold(entry: T, until: number, now: number): void {
    const line = lineOf(entry)
    line.hold ??= new Hold()
    line.hold.extend(until)
    this.refresh(line, now)
  }

  /** Offers the tasks whose time has come, and forgets the idle keys whose time has. */
  wake(now: number): void {
    while (this.nextAt <= now) this.refresh(this.blocked.first!, now)
    while ((this.idle.first?.wakeAt ?? NOT_YET) <= now) this.refresh(this.idle.first!, now)
  }

  /** The tasks of which one must end before the entry can have its key, if it has to wait for that. */
  holdersBefore(entry: T): ReadonlyArray<T> | undefined {
    const line = entry.holdsKey ? undefined : this.lines.get(entry.key)
    return line !== undefined && line.active >= this.limits.concurrency ? line.holders : undefined
  }

  /** The tasks that wait here and not in the backlog, in no particular order. */
  toArray(): Array<T> {
    return [...this.lines.values()].flatMap((line) => line.waiting?.toArray() ?? [])
  }

  private makeLine(key: unknown): Line<T> {
    const { rates } = this.limits
    return new Line(key, rates.length === 0 ? undefined : new RateLimit(rates, "keyCosts"))
  }

  private lineAllowsAt(line: Line<T>, entry: T, now: number): number {
    if (!entry.holdsKey && line.active >= this.limits.concurrency) return NOT_YET
    return Math.max(line.rate?.allowsAt(entry, now) ?? NOW, line.hold?.allowsAt(entry, now) ?? NOW)
  }

  private refresh(line: Line<T>, now: number): void {
    const { offered } = line
    if (offered !== undefined) {
      const rival = line.waiting?.first
      const isPassed = rival !== undefined && precedes(rival, offered)
      if (isPassed || this.lineAllowsAt(line, offered, now) !== NOW) this.wait(line, this.takeBack(line))
    }
    const first = line.offered === undefined ? line.waiting?.first : undefined
    if (first !== undefined) {
      const at = this.lineAllowsAt(line, first, now)
      this.schedule(line, at === NOW || at === NOT_YET ? undefined : this.blocked, at)
      if (at === NOW) {
        line.waiting!.remove(first)
        this.offer(line, first)
      }
    } else if (line.queued + line.active > 0) this.schedule(line, undefined, NOT_YET)
    else {
      const at = Math.max(line.rate?.emptyAt ?? NOW, line.hold?.until ?? NOW)
      this.schedule(line, at > now ? this.idle : undefined, at)
      if (at <= now) this.lines.delete(line.key)
    }
    this.onChange(line.key)
  }

  private schedule(line: Line<T>, heap: Heap<Line<T>> | undefined, at: number): void {
    line.heap?.remove(line)
    line.heap = heap
    line.wakeAt = heap && at
    heap?.push(line)
  }

  /** Sends the key to the back of the rotation. */
  private rotate(line: Line<T>): void {
    if (this.limits.fair) line.turn = ++this.turns
  }

  private offer(line: Line<T>, entry: T): void {
    entry.turn = line.turn
    this.backlog.push((line.offered = entry))
  }

  private takeBack(line: Line<T>): T {
    const entry = line.offered!
    line.offered = undefined
    this.backlog.remove(entry)
    return entry
  }

  private wait(line: Line<T>, entry: T): void {
    line.waiting ??= new SortedQueue<T>(precedes)
    line.waiting.push(entry)
  }
}
