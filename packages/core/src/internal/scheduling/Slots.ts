import { List } from "../collections/List.js"
import type { Entry } from "./Entry.js"
import { type Limit, NOT_YET, NOW } from "./Limit.js"

/** The concurrency limit. Tasks that lent their slot and want one again get it before any new task starts. */
export class Slots<T extends Entry> implements Limit<T> {
  used = 0
  /** Running tasks that have a slot. */
  readonly working = new List<T>()
  /** Running tasks that have none. One that wants a slot again has a callback here, and is among the `claims`. */
  readonly lenders = new Map<T, (() => void) | undefined>()
  private readonly claims = new List<T>()

  constructor(public limit: number) {}

  get hasFree(): boolean {
    return this.used < this.limit && this.claims.size === 0
  }

  allowsAt(): number {
    return this.hasFree ? NOW : NOT_YET
  }

  charge(entry: T): void {
    this.used++
    entry.hasSlot = true
  }

  start(entry: T): void {
    this.working.push(entry)
  }

  /** The entry no longer runs. It keeps its slot, if it has one, until `release`. */
  finish(entry: T): void {
    if (entry.hasSlot) return this.working.remove(entry)
    this.dropClaim(entry)
    this.lenders.delete(entry)
  }

  release(entry: T): void {
    if (!entry.hasSlot) return
    this.used--
    entry.hasSlot = false
  }

  /** Frees the slot of a running entry. If it has lent it already, it stops asking for one. */
  lend(entry: T): void {
    this.finish(entry)
    this.release(entry)
    this.lenders.set(entry, undefined)
  }

  /** Puts a lender in line for a slot. `onOver` is called when it gets one, or no longer asks. */
  claim(entry: T, onOver: () => void): void {
    this.lenders.set(entry, onOver)
    this.claims.push(entry)
  }

  dropClaim(entry: T): void {
    const onOver = this.lenders.get(entry)
    if (onOver === undefined) return
    this.claims.remove(entry)
    this.lenders.set(entry, undefined)
    onOver()
  }

  /** Gives free slots to the lenders in line. */
  repay(): void {
    while (this.claims.head !== undefined && this.used < this.limit) {
      const entry = this.claims.head
      this.finish(entry)
      this.charge(entry)
      this.start(entry)
    }
  }
}
