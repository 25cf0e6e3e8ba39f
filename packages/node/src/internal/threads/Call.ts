import { both, hasDies } from "#effect/names"
import type * as Cause from "effect/Cause"
import * as Exit from "effect/Exit"
import type { Transferable } from "node:worker_threads"
import type { Backlog } from "./Backlog.js"
import type { Kind } from "./protocol.js"
import type { TaskTime } from "./TaskTime.js"

/** What a caller asks for. A "range" has no inputs: they are its indexes. */
export interface Order {
  readonly kind: Kind
  readonly task: string
  readonly count: number
  readonly inputs: ReadonlyArray<unknown>
  readonly shared: unknown
  readonly transfer: ReadonlyArray<Transferable> | undefined
  /** Calls with equal keys go to one thread. `undefined` is no key. */
  readonly key: unknown
  readonly time: TaskTime
}

export const isBatched = ({ kind }: Order): boolean => kind === "batch" || kind === "range"

/** Consecutive inputs of one call that are with a thread, and get one answer. */
export interface Piece {
  readonly call: Call
  readonly from: number
  count: number
  /** How long it is expected to take. */
  readonly millis: number
  /** Of its first input, once it has been sent. */
  position: number
  /** What sending it took: large inputs make a task slow, too. */
  sendMillis: number
  /** How many values of a batch have arrived. */
  received: number
}

/**
 * One `run`, `map`, `forAll` or `stream`. Each input is waiting, out with a thread, or done. A call ends only when none is out,
 * so no task outlives its caller.
 */
export class Call {
  /** Its neighbours in the backlog. */
  previous: Call | undefined = undefined
  next: Call | undefined = undefined
  waiting: number
  out: number = 0
  /** Why it ends early, if it does. */
  cause: Cause.Cause<unknown> | undefined = undefined
  /** Threads that died in a row while receiving it. */
  undelivered: number = 0
  /** The indexes at which a thread has crashed. */
  suspects: Set<number> | undefined = undefined
  /** Gets the values of a stream, and what tells the thread that so many of them have been taken. */
  onValues: ((values: ReadonlyArray<unknown>, onTaken: (count: number) => void) => void) | undefined = undefined
  /** The first input that has never been out. */
  private fresh = 0
  /** Inputs that came back unstarted, lowest first. */
  private returned: Array<{ from: number; count: number }> | undefined = undefined
  private value: unknown

  constructor(
    readonly id: number,
    readonly order: Order,
    /** Where its inputs wait: the pool's backlog, or that of its key's thread. */
    readonly backlog: Backlog<Call>,
    public onEnd: ((exit: Exit.Exit<unknown, unknown>) => void) | undefined
  ) {
    this.waiting = order.count
    // oxlint-disable-next-line unicorn/no-new-array -- `Array.from` takes longer than a small task
    this.value = isBatched(order) ? new Array<unknown>(order.count) : undefined
  }

  /** Takes out up to `limit` of the first waiting inputs. */
  take(limit: number): Piece {
    const range = this.returned?.[0]
    const from = range?.from ?? this.fresh
    const count = Math.min(limit, range?.count ?? this.waiting)
    if (range === undefined) this.fresh += count
    else if (count === range.count) this.returned?.shift()
    else Object.assign(range, { from: from + count, count: range.count - count })
    this.waiting -= count
    this.out += count
    return { call: this, from, count, millis: count * this.order.time.millis, position: 0, sendMillis: 0, received: 0 }
  }

  putBack({ count, from }: Piece): void {
    this.returned ??= []
    this.returned.push({ from, count })
    this.returned.sort((a, b) => a.from - b.from)
    this.waiting += count
  }

  record(piece: Piece, value: unknown, millis: number): void {
    // A stream takes as long as its reader does. It stays unmeasured, so that nothing is sent to wait behind it.
    if (this.order.kind !== "stream") this.order.time.record(millis + piece.sendMillis, piece.count)
    this.undelivered = 0
    if (this.order.kind === "each") this.value = value
  }

  /** Stores the next values of a batch. */
  receive(piece: Piece, values: ReadonlyArray<unknown>): void {
    const [all, from] = [this.value as Array<unknown>, piece.from + piece.received]
    for (let index = 0; index < values.length; index++) all[from + index] = values[index]
    piece.received += values.length
  }

  /** The first cause decides. Later defects are kept beside it, since no defect may vanish. */
  fail(cause: Cause.Cause<unknown>): void {
    if (this.cause === undefined) this.cause = cause
    else if (hasDies(cause)) this.cause = both(this.cause, cause)
    this.waiting = 0
  }

  /** Tells the caller, once, if nothing is left to wait for. */
  tryEnd(): boolean {
    const onEnd = this.onEnd
    if (this.out > 0 || this.waiting > 0 || onEnd === undefined) return false
    this.onEnd = undefined
    onEnd(this.cause === undefined ? Exit.succeed(this.value) : Exit.failCause(this.cause))
    return true
  }
}
