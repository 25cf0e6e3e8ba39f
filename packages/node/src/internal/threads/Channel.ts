import { performance } from "node:perf_hooks"
import { clearTimeout, setTimeout } from "node:timers"
import { MessageChannel, type MessagePort } from "node:worker_threads"
import type { Call, Piece } from "./Call.js"
import { restoreBuffers, toCopied } from "./copying.js"
import { Inbox } from "./Inbox.js"
import { type Message, postAll, type Refusal } from "./messages.js"
import type { Answer, Failure, Notice, Numbered, Output, Report, Request } from "./protocol.js"
import { quietMillis, RingReader } from "./RingReader.js"

export interface Listener {
  readonly onAnswer: (piece: Piece, answer: Answer) => void
  readonly onValues: (piece: Piece, values: ReadonlyArray<unknown>) => void
  /** Values of a batch or a stream could not be read. Its answer is still to come. */
  readonly onUnreadable: (piece: Piece, error: unknown) => void
  readonly onNotice: (notice: Notice | Output) => void
  /** The thread holds several pieces, and has not been heard from for a while. */
  readonly onQuiet: () => void
}

/** The pool's end of the work port of one thread: which pieces the thread holds, and which of them have started. */
export class Channel {
  readonly cursor: Int32Array = new Int32Array(new SharedArrayBuffer(8))
  readonly reader: RingReader = new RingReader()
  /** The end to hand to the thread. */
  readonly remotePort: MessagePort
  /** Sent and not answered, in order. */
  readonly pieces: Array<Piece> = []
  /** How many pieces it holds or is about to be sent, and how long they should take. */
  held: number = 0
  heldMillis: number = 0
  /** When it last answered, or got work while it had none. */
  busySince: number = 0
  private outbox: Array<Piece> = []
  /** The position of the next input to be sent. */
  private end = 0
  /** The call whose shared value the thread has. */
  private sharing: Call | undefined = undefined
  /** Runs while an entry of the ring could be waiting behind a slow task. Real time: it only fetches answers. */
  private timer: NodeJS.Timeout | undefined = undefined
  private readonly port: MessagePort
  private readonly inbox: Inbox

  constructor(private readonly listener: Listener) {
    const { port1, port2 } = new MessageChannel()
    this.port = port1
    this.remotePort = port2
    this.inbox = new Inbox(port1, {
      onReport: (report) => this.onReport(report),
      onUnreadable: (error) => this.onUnreadable(error)
    })
    port1.on("message", (message: Numbered) => {
      if (this.inbox.isClosed) return
      this.inbox.receive(message)
      this.drain()
    })
    port1.on("messageerror", (error) => {
      if (this.inbox.isClosed) return
      this.inbox.receiveUnreadable(error)
      this.drain()
    })
  }

  /** Adds a piece to the next `flush`. */
  give(piece: Piece): void {
    this.outbox.push(piece)
    this.held += 1
    this.heldMillis += piece.millis
  }

  /** Sends what was given. Pieces that cannot be cloned are added to `refused`. */
  flush(refused: Array<Refusal>): void {
    if (this.outbox.length === 0) return
    const pieces = this.outbox
    this.outbox = []
    let startedAt = performance.now()
    if (this.pieces.length === 0) this.busySince = startedAt
    postAll(pieces, (message) => (startedAt = this.send(message, startedAt)), refused)
    this.recount()
  }

  /** Whether the thread has started an input that has no answer yet. */
  get isRunning(): boolean {
    const first = this.pieces[0]
    return first !== undefined && this.toPosition(Atomics.load(this.cursor, 0)) > first.position
  }

  /** How many of its inputs have to wait for another, and could run on any thread. It stops counting at `limit`. */
  countSpare(limit: number): number {
    if (this.pieces.length === 0) return 0
    const firstSpare = Math.max(this.toPosition(Atomics.load(this.cursor, 0)), this.pieces[0]!.position + 1)
    let spare = 0
    for (let index = this.pieces.length - 1; index >= 0 && spare < limit; index--) {
      const { call, count, position } = this.pieces[index]!
      if (position + count <= firstSpare) break
      if (call.order.key === undefined) spare += Math.min(count, position + count - firstSpare)
    }
    return spare
  }

  /** Takes back every input that has not started. What remains has ended, but for the last piece perhaps. */
  recall(): Array<Piece> {
    const firstUnstarted = this.toPosition(Atomics.exchange(this.cursor, 0, this.end | 0))
    const index = this.pieces.findIndex(({ position }) => position >= firstUnstarted)
    const recalled = index === -1 ? [] : this.pieces.splice(index)
    const last = this.pieces.at(-1)
    if (last !== undefined && last.position + last.count > firstUnstarted) {
      const started = firstUnstarted - last.position
      recalled.unshift({ ...last, from: last.from + started, count: last.count - started })
      last.count = started
    }
    this.recount()
    return recalled
  }

  /** Lets the thread drop the shared value of a call that has ended. */
  forget(call: Call): void {
    if (this.sharing === call) this.share(undefined)
  }

  /** Reads all that has arrived. */
  drain(): void {
    const heldBefore = this.held
    this.timer?.refresh()
    this.inbox.poll()
    this.readRing()
    if (this.pieces.length !== heldBefore) this.busySince = performance.now()
    this.recount()
  }

  /** Reads what a dead thread has left, and then nothing more. */
  close(): void {
    this.inbox.close()
    this.readRing()
    clearTimeout(this.timer)
    this.timer = undefined
    this.port.close()
  }

  private readRing(): void {
    for (let piece = this.pieces[0]; piece !== undefined; piece = this.pieces[0]) {
      const answer = this.reader.take(piece.position)
      if (answer === undefined) return
      this.listener.onAnswer(this.pieces.shift()!, answer)
    }
  }

  private onReport(report: Report): void {
    this.readRing()
    if (report.kind === "nudge") return
    if (!("position" in report)) return this.listener.onNotice(report)
    const index = this.pieces.findIndex(({ position }) => position === report.position)
    if (index === -1) return
    if ("buffers" in report) restoreBuffers(report)
    if (report.kind === "values") this.listener.onValues(this.pieces[index]!, report.values)
    else this.listener.onAnswer(this.pieces.splice(index, 1)[0]!, report)
  }

  // Only a report with a task's values can be unreadable, and of those only the answer to `run` ends its piece.
  private onUnreadable(error: unknown): void {
    this.readRing()
    const piece = this.pieces[0]
    if (piece === undefined) return
    if (piece.call.order.kind !== "each") return this.listener.onUnreadable(piece, error)
    const failure: Failure = { reasons: [["Die", error]], errors: [], buffers: [] }
    this.onReport({ kind: "unclonable", position: piece.position, failure, succeeded: 0 })
  }

  /** Gives the time at which it was done. */
  private send({ buffers, inputs, pieces, transfer }: Message, startedAt: number): number {
    const { call, count: inBatch, from } = pieces[0]!
    const { kind, task } = call.order
    if (kind === "range" && this.sharing !== call) {
      this.share(call)
      startedAt = performance.now()
    }
    const count = kind === "each" ? pieces.length : inBatch
    this.port.postMessage({ kind, position: this.end, task, count, inputs, from, buffers } satisfies Request, transfer)
    const now = performance.now()
    for (const piece of pieces) {
      piece.position = this.end
      piece.sendMillis = (now - startedAt) / pieces.length
      this.end += piece.count
      this.pieces.push(piece)
    }
    Atomics.store(this.cursor, 1, this.end | 0)
    return now
  }

  private share(call: Call | undefined): void {
    this.port.postMessage({ kind: "share", ...toCopied(call?.order.shared) } satisfies Request)
    this.sharing = call
  }

  private recount(): void {
    this.held = this.pieces.length
    this.heldMillis = this.pieces.reduce((sum, { millis }) => sum + millis, 0)
    this.watch()
  }

  private watch(): void {
    if (this.held > 1 && this.pieces[0]!.call.order.kind === "each") {
      this.timer ??= setTimeout(() => {
        this.timer = undefined
        this.drain()
        this.listener.onQuiet()
      }, 2 * quietMillis)
    } else if (this.timer !== undefined) {
      clearTimeout(this.timer)
      this.timer = undefined
    }
  }

  /** Undoes the cursor's wrapping: it is never far behind `end`. */
  private toPosition(cursor: number): number {
    return this.end - ((this.end - cursor) | 0)
  }
}
