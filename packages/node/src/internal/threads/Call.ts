import * as Cause from "effect/Cause"
import * as Exit from "effect/Exit"
import type { Transferable } from "node:worker_threads"
import type { Pace } from "./Pace.js"

/** What a caller asks for. A "range" has no inputs: they are its indexes. */
export interface Order {
  readonly kind: "each" | "batch" | "range"
  readonly task: string
  readonly count: number
  readonly inputs: ReadonlyArray<unknown>
  readonly shared: unknown
  readonly transfer: ReadonlyArray<Transferable> | undefined
  readonly pace: Pace
}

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
}

/**
 * One `run`, `map` or `forAll`. Each input is waiting, out with a thread, or done. A call ends only when none is out,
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
  /** The first input that has never been out. */
  private fresh = 0
  /** Inputs that came back unstarted, lowest first. */
  private returned: Array<{ from: number; count: number }> | undefined = undefined
  private value: unknown

  constructor(
    readonly id: number,
    readonly order: Order,
    public onEnd: ((exit: Exit.Exit<unknown, unknown>) => void) | undefined
  ) {
    this.waiting = order.count
    // oxlint-disable-next-line unicorn/no-new-array -- `Array.from` takes longer than a small task
    this.value = order.kind === "each" ? undefined : new Array<unknown>(order.count)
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
    return { call: this, from, count, millis: count * this.order.pace.millis, position: 0, sendMillis: 0 }
  }

  putBack({ count, from }: Piece): void {
    this.returned ??= []
    this.returned.push({ from, count })
    this.returned.sort((a, b) => a.from - b.from)
    this.waiting += count
  }

  record(piece: Piece, value: unknown, millis: number): void {
    this.order.pace.record(millis + piece.sendMillis, piece.count)
    this.undelivered = 0
    if (this.order.kind === "each") {
      this.value = value
      return
    }
    const [all, values] = [this.value as Array<unknown>, value as ReadonlyArray<unknown>]
    for (let index = 0; index < values.length; index++) all[piece.from + index] = values[index]
  }

  /** The first cause decides. Later defects are kept beside it, since no defect may vanish. */
  fail(cause: Cause.Cause<unknown>): void {
    if (this.cause === undefined) this.cause = cause
    else if (Cause.isDie(cause)) this.cause = Cause.parallel(this.cause, cause)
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
