import { type Linked, List } from "../collections/List.js"
import { Signal } from "../engine/index.js"

/** A write that did not fit. When it is done the write tries again, so waking one too early is harmless. */
export class Waiter extends Signal<true> implements Linked<Waiter> {
  previous: Waiter | undefined = undefined
  next: Waiter | undefined = undefined
  private line: List<Waiter> | undefined = undefined

  constructor(readonly size: number) {
    super()
  }

  join(line: List<Waiter>): void {
    this.line = line
    line.push(this)
  }

  wake(): void {
    this.line?.remove(this)
    this.line = undefined
    this.done(true)
  }
}

/** Counts the bytes that a group has accepted and not yet printed. They count for every group around it too. */
export class Memory {
  private used = 0
  private readonly waiters = new List<Waiter>()

  constructor(
    private limit: number,
    private outer: Memory | undefined
  ) {}

  fits(size: number): boolean {
    return this.used + size <= this.limit
  }

  take(size: number): void {
    this.used += size
    this.outer?.take(size)
  }

  release(size: number): void {
    this.used -= size
    let room = this.limit - this.used
    for (let waiter = this.waiters.head; waiter !== undefined && waiter.size <= room; waiter = this.waiters.head) {
      room -= waiter.size
      waiter.wake()
    }
    this.outer?.release(size)
  }

  /** Wakes the waiter once there is room for it. One that can never fit would only hold up the line. */
  enqueue(waiter: Waiter): void {
    if (waiter.size <= this.limit) waiter.join(this.waiters)
  }

  /** Stops limiting and being counted, because what is buffered will never be printed. */
  dissolve(): void {
    this.outer?.release(this.used)
    this.outer = undefined
    this.limit = Infinity
  }
}
