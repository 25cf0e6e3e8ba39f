import { performance } from "node:perf_hooks"
import { clearTimeout, setTimeout } from "node:timers"
import { MessageChannel, type MessagePort, receiveMessageOnPort } from "node:worker_threads"
import type { Call, Piece } from "./Call.js"
import { JournalReader, quietMillis } from "./JournalReader.js"
import { group, toRequest } from "./messages.js"
import type { Answer, Notice, Nudge, Request } from "./protocol.js"

export interface Listener {
  readonly onAnswer: (piece: Piece, answer: Answer) => void
  readonly onNotice: (notice: Notice) => void
  /** The thread holds several pieces, and has not been heard from for a while. */
  readonly onQuiet: () => void
}

type Message = Answer | Notice | Nudge

const isNotice = (message: Message): message is Notice =>
  message[0] === "fatal" || message[0] === "unreadable" || message[0] === "stray"

/** The pool's end of the work port of one thread: which pieces the thread holds, and which of them have started. */
export class Channel {
  readonly cursor: Int32Array = new Int32Array(new SharedArrayBuffer(8))
  readonly reader: JournalReader = new JournalReader()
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
  /** Runs while an entry of the journal could be waiting behind a slow task. Real time: it only fetches answers. */
  private timer: NodeJS.Timeout | undefined = undefined
  private readonly port: MessagePort

  constructor(private readonly listener: Listener) {
    const { port1, port2 } = new MessageChannel()
    this.port = port1
    this.remotePort = port2
    port1.on("message", (message: Message) => {
      this.receive(message)
      this.drain()
    })
    port1.on("messageerror", (error) => this.receiveUnreadable(error))
  }

  /** Adds a piece to the next `flush`. */
  give(piece: Piece): void {
    this.outbox.push(piece)
    this.held += 1
    this.heldMillis += piece.millis
  }

  /** Sends what was given. Pieces that cannot be cloned are added to `refused`. */
  flush(refused: Array<readonly [Piece, unknown]>): void {
    if (this.outbox.length === 0) return
    const messages = group(this.outbox)
    this.outbox = []
    for (const message of messages) this.send(message, refused)
    this.recount()
  }

  /** Whether it holds inputs that have to wait for another. */
  get hasSpare(): boolean {
    const first = this.pieces[0]
    if (first === undefined) return false
    return Math.max(this.toPosition(Atomics.load(this.cursor, 0)), first.position + 1) < this.end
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

  /** Reads all that has arrived, which is much cheaper than an event for each message. */
  drain(): void {
    const heldBefore = this.held
    this.timer?.refresh()
    for (;;) {
      let received
      try {
        received = receiveMessageOnPort(this.port)
      } catch (error) {
        this.receiveUnreadable(error)
        continue
      }
      if (received === undefined) break
      this.receive(received.message as Message)
    }
    this.readJournal()
    if (this.pieces.length !== heldBefore) this.busySince = performance.now()
    this.recount()
  }

  close(): void {
    clearTimeout(this.timer)
    this.timer = undefined
    this.port.close()
  }

  private readJournal(): void {
    for (let piece = this.pieces[0]; piece !== undefined; piece = this.pieces[0]) {
      const answer = this.reader.take(piece.position)
      if (answer === undefined) return
      this.listener.onAnswer(this.pieces.shift()!, answer)
    }
  }

  private receive(message: Message): void {
    this.readJournal()
    if (message[0] === "nudge") return
    if (isNotice(message)) this.listener.onNotice(message)
    else this.listener.onAnswer(this.pieces.shift()!, message)
  }

  // Notices are always readable, so this was an answer: one nested too deeply for this thread's stack, say.
  private receiveUnreadable(error: unknown): void {
    this.receive(["unclonable", { value: error, errors: [] }])
    this.recount()
  }

  private send(pieces: ReadonlyArray<Piece>, refused: Array<readonly [Piece, unknown]>): void {
    const { call } = pieces[0]!
    let startedAt: number
    try {
      if (call.order.kind === "range" && this.sharing !== call) this.share(call)
      startedAt = performance.now()
      this.port.postMessage(toRequest(pieces, this.end), call.order.transfer)
    } catch (error) {
      if (pieces.length === 1) refused.push([pieces[0]!, error])
      else for (const piece of pieces) this.send([piece], refused)
      return
    }
    const now = performance.now()
    if (this.pieces.length === 0) this.busySince = now
    for (const piece of pieces) {
      piece.position = this.end
      piece.sendMillis = (now - startedAt) / pieces.length
      this.end += piece.count
      this.pieces.push(piece)
    }
    Atomics.store(this.cursor, 1, this.end | 0)
  }

  private share(call: Call | undefined): void {
    this.port.postMessage(["share", call?.order.shared] satisfies Request)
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
