import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import { performance } from "node:perf_hooks"
import { clearImmediate, setImmediate } from "node:timers"
import { Backlog } from "./Backlog.js"
import { Call, type Order, type Piece } from "./Call.js"
import type { Channel } from "./Channel.js"
import { threadError, unpack, unpackCause } from "./errors.js"
import { batchSize, hasRoom, isPinned, isStalled } from "./policy.js"
import type { Answer } from "./protocol.js"
import type { Death, Thread } from "./Thread.js"

/** A call is blamed once this many threads in a row have died before they could start it. */
const maxUndelivered = 3

/**
 * Moves inputs between the backlog and the threads. After each `dispatch`, either no thread is idle or no input is
 * waiting, in the backlog or behind another on a thread. Every event that could change this asks for a new one.
 */
export class Dispatcher {
  readonly threads: Set<Thread> = new Set()
  private readonly backlog = new Backlog()
  private nextId = 0
  private scheduled: NodeJS.Immediate | undefined = undefined
  /** The defect for new calls, once there will never be a thread for them. */
  private refusal: (() => unknown) | undefined = undefined

  constructor(private readonly log: (effect: Effect.Effect<void>) => void) {}

  /** Interruption withdraws what has not started, aborts what has, and waits for that to end. */
  submit(order: Order): Effect.Effect<unknown, unknown> {
    return Effect.async((resume) => {
      if (this.refusal !== undefined) return resume(Effect.die(this.refusal()))
      const call = new Call(this.nextId++, order, resume)
      if (call.tryEnd()) return undefined
      this.backlog.add(call)
      this.wake()
      return Effect.suspend(() => this.cancel(call))
    })
  }

  /** Waits for the end of this turn of the event loop, so that the calls made in it travel together. */
  wake(): void {
    if (this.refusal === undefined) this.scheduled ??= setImmediate(() => this.dispatch())
  }

  /** Ends every call with `cause`, closes the threads, and refuses new calls. */
  shutDown(cause: Cause.Cause<never>, refusal: () => unknown): void {
    this.refusal = refusal
    clearImmediate(this.scheduled)
    for (const { channel } of this.threads) this.recall(channel)
    while (this.backlog.first !== undefined) this.stop(this.backlog.first, cause)
    for (const thread of this.threads) {
      for (const { call } of thread.channel.pieces) this.stop(call, cause)
      thread.retire()
    }
  }

  onAnswer(piece: Piece, answer: Answer): void {
    if (answer[0] === "done") {
      piece.call.record(piece, answer[1], answer[2])
      this.release(piece)
    } else if (answer[0] === "failed") {
      this.failPiece(piece, unpackCause(answer[1]))
    } else {
      const what = "The task's value cannot be sent from its thread"
      this.failPiece(piece, Cause.die(threadError("Clone", what, unpack(answer[1]))))
    }
    this.wake()
  }

  onRetire(thread: Thread): void {
    if (!isPinned(thread.channel)) this.recall(thread.channel)
    thread.retire()
  }

  /** Settles or moves what a dead thread held. Tells whether a call accounts for the death. */
  onDeath(thread: Thread, death: Death): boolean {
    this.threads.delete(thread)
    this.wake()
    const unstarted = thread.channel.recall()
    const running = thread.channel.pieces.pop()
    const first = unstarted[0]?.call
    const cause = death._tag === "Dismissed" ? undefined : death.cause
    let blamed = running !== undefined

    // With no task running, it may have been an input that the thread could not hold.
    if (running === undefined && first !== undefined && cause !== undefined) {
      first.order.pace.reset()
      blamed = first.order.transfer !== undefined || ++first.undelivered >= maxUndelivered
      if (blamed) this.stop(first, cause)
    }
    this.putBack(unstarted)

    if (running === undefined) return blamed
    if (cause === undefined) this.release(running)
    else if (death._tag === "Crashed" && this.deservesRetry(running)) {
      this.log(Effect.logWarning("A thread crashed, and its batch will be run again", cause))
      running.call.order.pace.reset()
      this.putBack([running])
    } else this.failPiece(running, cause)
    return true
  }

  /** A batch can crash a thread as a whole, by the size of its values, so an input is blamed only the second time. */
  private deservesRetry({ call, count, from }: Piece): boolean {
    const suspect = from + count - 1
    if (call.order.kind === "each" || call.cause !== undefined || call.suspects?.has(suspect)) return false
    call.suspects = (call.suspects ?? new Set<number>()).add(suspect)
    return true
  }

  private dispatch(): void {
    this.scheduled = undefined
    const now = performance.now()
    const open: Array<Channel> = []
    for (const { channel, takesWork } of this.threads) {
      if (!takesWork || isPinned(channel)) continue
      // Under a steady flow no thread is ever idle, and inputs behind a slow task would be overtaken without end.
      if (!isStalled(channel, now)) open.push(channel)
      else if (channel.hasSpare) this.recall(channel)
    }
    this.deal(open)
    for (const channel of open) {
      if (!open.some(({ held }) => held === 0)) break
      if (!channel.hasSpare) continue
      this.recall(channel)
      this.deal(open)
    }
  }

  /** Hands out waiting inputs in order, each to the thread that holds least. */
  private deal(channels: ReadonlyArray<Channel>): void {
    const takers = new Set(channels.filter((channel) => !isPinned(channel)))
    for (let call = this.backlog.first; call !== undefined; call = this.backlog.first) {
      let best: Channel | undefined
      let idle = 0
      for (const channel of takers) {
        if (channel.held === 0) idle += 1
        if ((best === undefined || channel.held < best.held) && hasRoom(channel, call)) best = channel
      }
      if (best === undefined) break
      best.give(call.take(call.order.kind === "each" ? 1 : batchSize(call, this.threads.size, idle)))
      if (call.waiting === 0) this.backlog.remove(call)
      if (call.order.transfer !== undefined) takers.delete(best)
    }

    const refused: Array<readonly [Piece, unknown]> = []
    for (const channel of channels) channel.flush(refused)
    for (const [piece, error] of refused) {
      if (piece.call.cause !== undefined) this.release(piece)
      else this.failPiece(piece, Cause.die(threadError("Clone", "The input cannot be sent to a thread", error)))
      this.wake()
    }
  }

  private cancel(call: Call): Effect.Effect<void> {
    return Effect.async((resume) => {
      const report = ({ cause }: Call) =>
        cause !== undefined && Cause.isDie(cause)
          ? Effect.logError("A task died in its thread after its caller was interrupted", cause)
          : Effect.void
      if (call.onEnd === undefined) return resume(report(call))
      call.onEnd = () => resume(report(call))
      this.stop(call, Cause.empty)
    })
  }

  /** Ends a call early: nothing more of it starts, and what is running is aborted. */
  private stop(call: Call, cause: Cause.Cause<unknown>): void {
    call.fail(cause)
    this.backlog.remove(call)
    for (const thread of this.threads) {
      if (call.out === 0) break
      const { channel } = thread
      if (!channel.pieces.some((piece) => piece.call === call)) continue
      this.recall(channel)
      if (channel.pieces.at(-1)?.call === call) thread.abort()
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
        this.backlog.add(piece.call)
      }
      this.release(piece)
      this.wake()
    }
  }

  private failPiece(piece: Piece, cause: Cause.Cause<unknown>): void {
    piece.call.out -= piece.count
    this.stop(piece.call, cause)
  }

  private release({ call, count }: Piece): void {
    call.out -= count
    this.tryEnd(call)
  }

  private tryEnd(call: Call): void {
    if (!call.tryEnd() || call.order.kind !== "range") return
    for (const { channel } of this.threads) channel.forget(call)
  }
}
