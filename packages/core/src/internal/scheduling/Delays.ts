import { Heap } from "../collections/Heap.js"
import type { Entry } from "./Entry.js"
import { NOT_YET } from "./Limit.js"

/** Tasks that wait for a time of their own: a call's `delay`, or the pause before a retry. They hold up no other. */
export class Delays<T extends Entry> {
  private readonly heap = new Heap<T>((a, b) => (a.dueAt === b.dueAt ? a.index < b.index : a.dueAt! < b.dueAt!))

  get nextAt(): number {
    return this.heap.first?.dueAt ?? NOT_YET
  }

  get all(): ReadonlyArray<T> {
    return this.heap.nodes
  }

  add(entry: T, dueAt: number): void {
    entry.dueAt = dueAt
    this.heap.push(entry)
  }

  remove(entry: T): void {
    this.heap.remove(entry)
  }

  /** Takes out the first whose time has come. */
  shiftDue(now: number): T | undefined {
    const entry = this.nextAt <= now ? this.heap.first : undefined
    if (entry !== undefined) this.heap.remove(entry)
    return entry
  }
}
