import * as Cause from "effect/Cause"
import { clearTimeout, setImmediate, setTimeout } from "node:timers"
import { Worker } from "node:worker_threads"
import type { Piece } from "./Call.js"
import { Channel } from "./Channel.js"
import type { Environment } from "./Environment.js"
import { threadError, toCause } from "./errors.js"
import type { Settings } from "./options.js"
import { Printer } from "./Printer.js"
import { entry, program } from "./program.js"
import type { Answer, Control, Notice, Output, Start } from "./protocol.js"
import { quietMillis } from "./RingReader.js"

/** What a thread tells its pool. */
export interface ThreadListener {
  readonly onReady: () => void
  readonly onAnswer: (piece: Piece, answer: Answer) => void
  readonly onValues: (piece: Piece, values: ReadonlyArray<unknown>, onTaken: (count: number) => void) => void
  readonly onUnreadable: (piece: Piece, error: unknown) => void
  readonly onQuiet: () => void
  /** It has stopped taking work, and what it has not started should go elsewhere. */
  readonly onRetire: () => void
  /** It runs no more JavaScript, and all that it sent has been read. */
  readonly onDeath: (death: Death) => void
  /** It is gone. That is later than its death only if a native call held it. */
  readonly onExit: () => void
}

/** How a thread came to its end. */
export type Death =
  /** It was asked to, or was terminated for not stopping in time. */
  | { readonly _tag: "Dismissed" }
  /** An error in the module's code ended it. */
  | { readonly _tag: "Threw"; readonly cause: Cause.Cause<unknown> }
  | { readonly _tag: "Crashed"; readonly cause: Cause.Cause<never> }

/** A terminated thread that has not exited after this long, in real time, is taken to be inside a native call. */
const stuckMillis = 200

/** One worker thread, from its start to its exit. */
export class Thread {
  readonly channel: Channel
  /** Whether its module has loaded and been set up. */
  isReady: boolean = false
  /** Whether it has answered, or has lived until it was no longer needed. */
  hasProvedItself: boolean = false
  /** "retiring": it gets no more work, and is closed once it has answered. */
  private state: "serving" | "retiring" | "closing" | "killed" | "dead" = "serving"
  private readonly aborting = new Int32Array(new SharedArrayBuffer(4))
  private readonly printer = new Printer()
  /** Set while the thread is asked to stop something, and would be terminated if it did not. */
  private cancelDeadline: (() => void) | undefined = undefined
  private stuckTimer: NodeJS.Timeout | undefined = undefined
  private worker: Worker | undefined = undefined
  private fatal: Cause.Cause<unknown> | undefined = undefined
  /** What explains a crash better than the exit code does: Node's error, or a stray one that let it run dry. */
  private error: unknown = undefined

  /** Starts the thread. The listener is called only later. */
  constructor(
    private readonly settings: Settings,
    private readonly environment: Environment,
    private readonly listener: ThreadListener
  ) {
    this.channel = new Channel({
      onAnswer: (piece, answer) => this.onAnswer(piece, answer),
      onValues: (piece, values) =>
        listener.onValues(piece, values, (count) => this.tell({ kind: "taken", position: piece.position, count })),
      onUnreadable: listener.onUnreadable,
      onNotice: (notice) => this.onNotice(notice),
      onQuiet: listener.onQuiet
    })
    try {
      this.spawn()
    } catch (error) {
      setImmediate(() => this.onExit(error))
    }
  }

  /** Whether it is meant to stay. It may still be starting. */
  get isServing(): boolean {
    return this.state === "serving"
  }

  /** A thread under a deadline gets no work, so a kill can reach no task but the one it is meant for. */
  get takesWork(): boolean {
    return this.isReady && this.state === "serving" && this.cancelDeadline === undefined
  }

  /** Asks the running task to stop. All that has not started must have been recalled. */
  abort(): void {
    if (this.cancelDeadline !== undefined) return
    Atomics.store(this.aborting, 0, 1)
    this.ask("abort")
  }

  /** Takes no more work, and closes once it has none. */
  retire(): void {
    if (this.state === "serving") this.state = "retiring"
    this.closeIfRetired()
  }

  /** Closes an idle thread that is not needed. */
  dismiss(): void {
    this.hasProvedItself = true
    this.retire()
  }

  closeIfRetired(): void {
    if (this.state !== "retiring" || this.channel.pieces.length > 0) return
    this.state = "closing"
    this.ask("close")
  }

  private spawn(): void {
    const { channel, settings } = this
    const start: Start = {
      ...settings.start,
      libraryUrl: import.meta.url,
      port: channel.remotePort,
      cursor: channel.cursor,
      ring: channel.reader.ring,
      quietMillis,
      aborting: this.aborting,
      unprinted: this.printer.unprinted
    }
    this.worker = new Worker(entry(), settings.workerOptions)
    this.worker.on("error", (error) => (this.error = error))
    this.worker.once("exit", (code) => this.onExit(new Error(`exited with code ${code}`)))
    this.worker.postMessage([program(), start], [start.port])
  }

  private tell(control: Control): void {
    this.worker?.postMessage(control)
  }

  private ask(kind: "abort" | "close"): void {
    this.tell({ kind })
    const cancel = this.environment.after(this.settings.killAfterMillis, () => {
      this.channel.drain() // The answer may be here already, behind a busy event loop.
      if (this.cancelDeadline === cancel) this.kill()
    })
    this.cancelDeadline = cancel
  }

  private kill(): void {
    if (this.state === "closing" && this.isReady) {
      this.environment.logWarning(`A thread of ${this.settings.start.url} did not close within killAfter`)
    }
    this.state = "killed"
    void this.worker?.terminate()
    this.stuckTimer = setTimeout(() => this.die(undefined), stuckMillis)
  }

  private clearDeadline(): void {
    this.cancelDeadline?.()
    this.cancelDeadline = undefined
  }

  private onAnswer(piece: Piece, answer: Answer): void {
    this.hasProvedItself = true
    if (this.cancelDeadline !== undefined && this.channel.pieces.length === 0) {
      Atomics.store(this.aborting, 0, 0)
      this.clearDeadline()
    }
    this.listener.onAnswer(piece, answer)
    this.closeIfRetired()
  }

  private onNotice(notice: Notice | Output): void {
    switch (notice.kind) {
      case "output":
        return this.printer.print(notice)
      case "ready":
        this.isReady = true
        return this.listener.onReady()
      case "spent":
        return this.listener.onRetire()
      case "fatal":
        this.fatal = toCause(notice.failure)
        return
      case "unreadable": {
        const what = "The thread cannot read an input, which is nested too deeply or has buffers transferred before"
        this.fatal = Cause.die(threadError("Clone", what, Cause.squash(toCause(notice.failure))))
        return
      }
      case "stray": {
        const cause = toCause(notice.failure)
        this.error ??= Cause.squash(cause)
        this.environment.logError(`A thread of ${this.settings.start.url} failed outside any running task`, cause)
        return this.listener.onRetire()
      }
    }
  }

  private onExit(error: unknown): void {
    this.die(error)
    this.listener.onExit()
  }

  private die(error: unknown): void {
    const { state } = this
    if (state === "dead") return
    this.state = "dead"
    clearTimeout(this.stuckTimer)
    this.channel.close()
    this.clearDeadline()
    if (this.fatal !== undefined) this.listener.onDeath({ _tag: "Threw", cause: this.fatal })
    else if (state === "closing" || state === "killed") this.listener.onDeath({ _tag: "Dismissed" })
    else {
      const cause = Cause.die(threadError("Crash", "The thread crashed", this.error ?? error))
      this.listener.onDeath({ _tag: "Crashed", cause })
    }
  }
}
