import * as Cause from "effect/Cause"
import type * as Exit from "effect/Exit"
import { performance } from "node:perf_hooks"
import { clearImmediate, setImmediate } from "node:timers"
import { Backlog } from "./Backlog.js"
import { Call, isBatched, type Order, type Piece } from "./Call.js"
import type { Channel } from "./Channel.js"
import type { Environment } from "./Environment.js"
import { threadError, toCause } from "./errors.js"
import type { Refusal } from "./messages.js"
import { Keys, type Place } from "./Place.js"
import { batchSize, hasRoom, isPinned, isStalled } from "./policy.js"
import type { Answer } from "./protocol.js"
import type { Death, Thread } from "./Thread.js"

/** A call is blamed once this many threads in a row have died before they could start it. */
const maxUndelivered = 3

/** A thread that can be given work, and the calls that only it may run. */
interface Taker {
  readonly channel: Channel
  readonly keyed: Backlog<Call>
}

const unclonableValue = (error: unknown): Cause.Cause<never> =>
  Cause.die(threadError("Clone", "The task's value cannot be sent from its thread", error))

/**
 * Moves inputs between the backlogs and the threads. After each `dispatch`, no thread is idle while an input that it
 * may run is waiting, in a backlog or behind another on a thread. Every event that could change this asks for a new one.
 */
export class Dispatcher {
  /** The waiting calls that have no key. */
  readonly backlog: Backlog<Call> = new Backlog()
  /** Counts of inputs. An unsettled one is waiting or out with a thread. */
  unsettled: number = 0
  succeeded: number = 0
  failed: number = 0
  private readonly keys: Keys
  private nextId = 0
  private scheduled: NodeJS.Immediate | undefined = undefined
  private isClosed = false

  constructor(
    private readonly places: ReadonlyArray<Place>,
    private readonly environment: Environment,
    private readonly onDispatched: () => void
  ) {
    this.keys = new Keys(places)
  }

  /** Accepts a call. `onEnd` is called once, and at once if the call is refused or has no inputs. */
  submit(order: Order, onEnd: (exit: Exit.Exit<unknown, unknown>) => void): Call {
    const backlog = order.key === undefined ? this.backlog : this.keys.placeOf(order.key).backlog
    const call = new Call(this.nextId++, order, backlog, onEnd)
    if (backlog.refusal !== undefined) call.fail(Cause.die(backlog.refusal()))
    if (call.tryEnd()) return call
    this.unsettled += order.count
    backlog.add(call)
    this.wake()
    return call
  }

  /** Withdraws what has not started and aborts what has. `onEnd` takes the place of the call's own. */
  cancel(call: Call, onEnd: () => void): void {
    if (call.onEnd === undefined) return onEnd()
    call.onEnd = onEnd
    this.stop(call, Cause.empty)
  }

  /** Waits for the end of this turn of the event loop, so that the calls made in it travel together. */
  wake(): void {
    if (!this.isClosed) this.scheduled ??= setImmediate(() => this.dispatch())
  }

  /** Fails the calls that wait in `backlog` with a defect, and those that come until its `refusal` is cleared. */
  refuse(backlog: Backlog<Call>, defect: unknown): void {
    backlog.refusal = () => defect
    while (backlog.first !== undefined) {
      this.failed += backlog.first.waiting
      this.stop(backlog.first, Cause.die(defect))
    }
  }

  /** Ends every call with `cause`, closes the threads, and refuses new calls. */
  shutDown(cause: Cause.Cause<never>, refusal: () => unknown): void {
    this.isClosed = true
    clearImmediate(this.scheduled)
    const backlogs = [this.backlog, ...this.places.map(({ backlog }) => backlog)]
    const threads = this.places.flatMap(({ thread }) => thread ?? [])
    for (const backlog of backlogs) backlog.refusal = refusal
    for (const { channel } of threads) this.recall(channel)
    for (const backlog of backlogs) while (backlog.first !== undefined) this.stop(backlog.first, cause)
    for (const thread of threads) {
      for (const { call } of thread.channel.pieces) this.stop(call, cause)
      thread.retire()
    }
  }

  onAnswer(piece: Piece, answer: Answer): void {
    const { call } = piece
    if (call.cause === undefined) this.succeeded += answer.kind === "done" ? piece.count : answer.succeeded
    if (answer.kind === "done") {
      call.record(piece, answer.value, answer.millis)
      this.release(piece)
    } else {
      const cause = toCause(answer.failure)
      this.failPiece(piece, answer.kind === "failed" ? cause : unclonableValue(Cause.squash(cause)))
    }
    this.wake()
  }

  onValues(piece: Piece, values: ReadonlyArray<unknown>, onTaken: (count: number) => void): void {
    const { call } = piece
    if (call.cause !== undefined) return
    if (isBatched(call.order)) call.receive(piece, values)
    else call.onValues?.(values, onTaken)
  }

  onUnreadable({ call }: Piece, error: unknown): void {
    if (call.cause === undefined) this.fail(call, unclonableValue(error))
  }

  onRetire(thread: Thread): void {
    if (!isPinned(thread.channel)) this.recall(thread.channel)
    thread.retire()
  }

  /** Settles or moves what a dead thread held, once it has left its place. Tells whether a call accounts for it. */
  onDeath({ channel }: Thread, death: Death): boolean {
    this.wake()
    const unstarted = channel.recall()
    const started = channel.pieces.splice(0)
    const running = started.pop()
    // These had ended, on a runtime that does not deliver all of a dead thread's messages.
    for (const piece of started)
      this.failPiece(piece, Cause.die(threadError("Crash", "The thread died", "its answer is lost")))
    const first = unstarted[0]?.call
    const cause = death._tag === "Dismissed" ? undefined : death.cause
    let blamed = running !== undefined

    // With no task running, it may have been an input that the thread could not hold.
    if (running === undefined && first !== undefined && cause !== undefined) {
      first.order.time.reset()
      blamed = first.order.transfer !== undefined || ++first.undelivered >= maxUndelivered
      if (blamed) this.fail(first, cause)
    }
    this.putBack(unstarted)

    if (running === undefined) return blamed
    if (cause === undefined) this.release(running)
    else if (death._tag === "Crashed" && this.deservesRetry(running)) {
      this.environment.logWarning("A thread crashed, and its batch will be run again", cause)
      running.call.order.time.reset()
      this.putBack([running])
    } else this.failPiece(running, cause)
    return true
  }

  /** A batch can crash a thread as a whole, by the size of its values, so an input is blamed only the second time. */
  private deservesRetry({ call, count, from }: Piece): boolean {
    const suspect = from + count - 1
    if (!isBatched(call.order) || call.cause !== undefined || call.suspects?.has(suspect)) return false
    call.suspects = (call.suspects ?? new Set<number>()).add(suspect)
    return true
  }

  private dispatch(): void {
    this.scheduled = undefined
    const now = performance.now()
    const open: Array<Taker> = []
    for (const { backlog, thread } of this.places) {
      if (thread === undefined || !thread.takesWork || isPinned(thread.channel)) continue
      const { channel } = thread
      // Under a steady flow no thread is ever idle, and inputs behind a slow task would be overtaken without end.
      if (!isStalled(channel, now)) open.push({ channel, keyed: backlog })
      else if (channel.countSpare(1) > 0) this.recall(channel)
    }
    this.deal(open)
    for (const { channel } of open) {
      if (!open.some((taker) => taker.channel.held === 0)) break
      if (channel.countSpare(1) === 0) continue
      this.recall(channel)
      this.deal(open)
    }
    this.onDispatched()
  }

  /** Hands out waiting inputs, each time to the thread that holds least. A thread gets the oldest call that it may run. */
  private deal(open: ReadonlyArray<Taker>): void {
    let takers = open.filter(({ channel }) => !isPinned(channel))
    for (;;) {
      const unkeyed = this.backlog.first
      let best: Channel | undefined
      let call: Call | undefined
      let idle = 0
      for (const { channel, keyed } of takers) {
        if (channel.held === 0) idle += 1
        const oldest = keyed.first !== undefined && keyed.first.id < (unkeyed?.id ?? Infinity) ? keyed.first : unkeyed
        if (oldest === undefined || (best !== undefined && channel.held >= best.held)) continue
        if (!hasRoom(channel, oldest)) continue
        best = channel
        call = oldest
      }
      if (best === undefined || call === undefined) break
      best.give(call.take(isBatched(call.order) ? batchSize(call, this.places.length, idle) : 1))
      if (call.waiting === 0) call.backlog.remove(call)
      if (call.order.transfer !== undefined) takers = takers.filter(({ channel }) => channel !== best)
    }

    const refused: Array<Refusal> = []
    for (const { channel } of open) channel.flush(refused)
    for (const [piece, error] of refused) {
      if (piece.call.cause !== undefined) this.release(piece)
      else this.failPiece(piece, Cause.die(threadError("Clone", "The input cannot be sent to a thread", error)))
      this.wake()
    }
  }

  /** Ends a call early for a fault of one of its inputs. Only the first fault of a call that is still wanted counts. */
  private fail(call: Call, cause: Cause.Cause<unknown>): void {
    if (call.cause === undefined) this.failed += 1
    this.stop(call, cause)
  }

  /** Ends a call early: nothing more of it starts, and what is running is aborted. */
  private stop(call: Call, cause: Cause.Cause<unknown>): void {
    this.unsettled -= call.waiting
    call.fail(cause)
    call.backlog.remove(call)
    for (const { thread } of this.places) {
      if (call.out === 0) break
      if (thread === undefined || !thread.channel.pieces.some((piece) => piece.call === call)) continue
      this.recall(thread.channel)
      if (thread.channel.pieces.at(-1)?.call === call) thread.abort()
      else thread.closeIfRetired()
    }
    this.tryEnd(call)
  }

  private recall(channel: Channel): void {
    this.putBack(channel.recall())
  }

  private putBack(pieces: ReadonlyArray<Piece>): void {
    // Last first, so that each finds its place at the front of the backlog.
    for (const piece of pieces.toReversed()) {
      if (piece.call.cause === undefined) {
        piece.call.putBack(piece)
        piece.call.backlog.add(piece.call)
        this.unsettled += piece.count
      }
      this.release(piece)
      this.wake()
    }
  }

  private failPiece({ call, count }: Piece, cause: Cause.Cause<unknown>): void {
    call.out -= count
    this.unsettled -= count
    this.fail(call, cause)
  }

  private release({ call, count }: Piece): void {
    call.out -= count
    this.unsettled -= count
    this.tryEnd(call)
  }

  private tryEnd(call: Call): void {
    if (!call.tryEnd() || call.order.kind !== "range") return
    for (const { thread } of this.places) thread?.channel.forget(call)
  }
}
