import { SortedQueue } from "../collections/SortedQueue.js"
import type { Entry } from "./Entry.js"

/** Accepted tasks with no priority, key or delay, in order, that are not objects yet. */
export interface Compact<T> {
  readonly size: number
  /** The index of the oldest. There must be one. */
  readonly firstIndex: number
  /** Takes the oldest out, as an entry. There must be one. */
  shift(): T
}

const precedes = (a: Entry, b: Entry): boolean => {
  if (a.priority !== b.priority) return a.priority > b.priority
  return a.turn === b.turn ? a.index < b.index : a.turn < b.turn
}

/** The tasks that their own delay and key allow to start: by priority, then their key's turn, then acceptance. */
export class Backlog<T extends Entry> {
  private readonly entries = new SortedQueue<T>(precedes)

  constructor(private readonly compact: Compact<T>) {}

  get isEmpty(): boolean {
    return this.entries.size + this.compact.size === 0
  }

  /** The next to start. There must be one. */
  first(): T {
    const { first } = this.entries
    if (this.compact.size === 0) return first!
    const isAhead = first !== undefined && (first.priority || this.compact.firstIndex - first.index) > 0
    return isAhead ? first : this.expand()
  }

  /** Takes the next to start out. There must be one. */
  shift(): T {
    if (this.entries.size === 0) return this.compact.shift()
    const entry = this.first()
    this.entries.remove(entry)
    return entry
  }

  push(entry: T): void {
    this.entries.push(entry)
  }

  remove(entry: T): void {
    this.entries.remove(entry)
  }

  /** Makes an entry of the oldest compact task, which keeps its place. There must be one. */
  expand(): T {
    const entry = this.compact.shift()
    this.entries.push(entry)
    return entry
  }

  /** Whether a task that was accepted before `index` is still compact. */
  isCompactBefore(index: number): boolean {
    return this.compact.size > 0 && this.compact.firstIndex < index
  }

  /** Those that are entries, in no particular order. */
  toArray(): Array<T> {
    return this.entries.toArray()
  }
}
