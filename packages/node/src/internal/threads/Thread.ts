import * as PlatformWorker from "@effect/platform/Worker"
import { isWorkerError } from "@effect/platform/WorkerError"
import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import type * as Fiber from "effect/Fiber"
import * as FiberId from "effect/FiberId"
import { Worker } from "node:worker_threads"
import type { Piece } from "./Call.js"
import { Channel } from "./Channel.js"
import { threadError, unpackCause } from "./errors.js"
import { quietMillis } from "./JournalReader.js"
import type { Settings } from "./options.js"
import { program } from "./program.js"
import type { Answer, Control, Notice } from "./protocol.js"

/** What a thread needs from its pool. */
export interface Host {
  readonly settings: Settings
  readonly platform: PlatformWorker.PlatformWorker
  readonly fork: (effect: Effect.Effect<void>) => Fiber.RuntimeFiber<void>
  readonly onReady: () => void
  readonly onAnswer: (piece: Piece, answer: Answer) => void
  readonly onQuiet: () => void
  /** It has stopped taking work, and what it has not started should go elsewhere. */
  readonly onRetire: (thread: Thread) => void
}

/** How a thread came to exit. */
export type Death =
  /** It was asked to, or was terminated for not stopping in time. */
  | { readonly _tag: "Dismissed" }
  /** An error in the module's code ended it. */
  | { readonly _tag: "Threw"; readonly cause: Cause.Cause<unknown> }
  | { readonly _tag: "Crashed"; readonly cause: Cause.Cause<never> }

/** One worker thread, from its start to its exit. */
export class Thread {
  readonly channel: Channel
  /** Whether its module has loaded and been set up. */
  isReady: boolean = false
  hasAnswered: boolean = false
  /** "retiring": it gets no more work, and is closed once it has answered. */
  private state: "serving" | "retiring" | "closing" | "killed" = "serving"
  private readonly aborting = new Int32Array(new SharedArrayBuffer(4))
  /** Runs while the thread is asked to stop something, and terminates it if it does not. */
  private deadline: Fiber.RuntimeFiber<void> | undefined = undefined
  private worker: Worker | undefined = undefined
  private fatal: Cause.Cause<unknown> | undefined = undefined

  /** A thread that starts when it is `run`. */
  static make(host: Host): Effect.Effect<Thread> {
    return Effect.gen(function* () {
      const spawner = (): Worker => thread.spawn()
      const backing = Effect.provideService(host.platform.spawn<Control, never>(0), PlatformWorker.Spawner, spawner)
      const thread: Thread = new Thread(host, yield* Effect.orDie(backing))
      return thread
    })
  }

  private constructor(
    private readonly host: Host,
    private readonly backing: PlatformWorker.BackingWorker<Control, never>
  ) {
    this.channel = new Channel({
      onAnswer: (piece, answer) => this.onAnswer(piece, answer),
      onNotice: (notice) => this.onNotice(notice),
      onQuiet: host.onQuiet
    })
  }

  /** A thread under a deadline gets no work, so a kill can reach no task but the one it is meant for. */
  get takesWork(): boolean {
    return this.isReady && this.state === "serving" && this.deadline === undefined
  }

  /** Starts the thread. Ends when it has exited and all that it sent has been read. */
  get run(): Effect.Effect<Death> {
    const { channel, host } = this
    const start: Control = {
      url: host.settings.url,
      tsx: host.settings.tsx,
      libraryUrl: import.meta.url,
      port: channel.remotePort,
      cursor: channel.cursor,
      journal: channel.reader.journal,
      quietMillis,
      aborting: this.aborting
    }
    const onMessage = (message: PlatformWorker.BackingWorker.Message<never> | undefined) =>
      Effect.sync(() => {
        if (this.isReady || message?.[0] !== 0) return
        this.isReady = true
        host.onReady()
      })
    return this.backing.send(start, [start.port]).pipe(
      Effect.zipRight(this.backing.run(onMessage)),
      Effect.catchAllCause((cause) => Effect.sync(() => this.onExit(Cause.squash(cause))))
    )
  }

  /** Asks the running task to stop. All that has not started must have been recalled. */
  abort(): void {
    if (this.deadline !== undefined) return
    Atomics.store(this.aborting, 0, 1)
    this.ask("abort")
  }

  /** Takes no more work, and closes once it has none. */
  retire(): void {
    if (this.state === "serving") this.state = "retiring"
    this.closeIfRetired()
  }

  closeIfRetired(): void {
    if (this.state !== "retiring" || this.channel.pieces.length > 0) return
    this.state = "closing"
    this.ask("close")
  }

  private spawn(): Worker {
    this.worker = new Worker(program(), this.host.settings.workerOptions)
    if (this.state === "killed") void this.worker.terminate()
    return this.worker
  }

  private ask(control: "abort" | "close"): void {
    const { fork, settings } = this.host
    fork(Effect.ignore(this.backing.send(control)))
    const deadline = fork(
      Effect.andThen(Effect.sleep(settings.killAfter), () => {
        this.channel.drain() // The answer may be here already, behind a busy event loop.
        if (this.deadline === deadline) this.kill()
      })
    )
    this.deadline = deadline
  }

  private kill(): void {
    if (this.state === "closing" && this.isReady) {
      this.host.fork(Effect.logWarning(`A thread of ${this.host.settings.url} did not close within killAfter`))
    }
    this.state = "killed"
    void this.worker?.terminate()
  }

  private clearDeadline(): void {
    this.deadline?.unsafeInterruptAsFork(FiberId.none)
    this.deadline = undefined
  }

  private onAnswer(piece: Piece, answer: Answer): void {
    this.hasAnswered = true
    if (this.deadline !== undefined && this.channel.pieces.length === 0) {
      Atomics.store(this.aborting, 0, 0)
      this.clearDeadline()
    }
    this.host.onAnswer(piece, answer)
    this.closeIfRetired()
  }

  private onNotice([kind, reasons]: Notice): void {
    const cause = unpackCause(reasons)
    if (kind === "fatal") {
      this.fatal = cause
    } else if (kind === "unreadable") {
      const what = "The thread cannot read an input, which is nested too deeply or has buffers transferred before"
      this.fatal = Cause.die(threadError("Clone", what, Cause.squash(cause)))
    } else {
      this.host.fork(Effect.logError(`A thread of ${this.host.settings.url} failed outside any running task`, cause))
      this.host.onRetire(this)
    }
  }

  private onExit(error: unknown): Death {
    const { state } = this
    this.state = "killed"
    this.channel.drain()
    this.channel.close()
    this.clearDeadline()
    if (this.fatal !== undefined) return { _tag: "Threw", cause: this.fatal }
    if (state === "closing" || state === "killed") return { _tag: "Dismissed" }
    const cause = isWorkerError(error) ? error.cause : error
    return { _tag: "Crashed", cause: Cause.die(threadError("Crash", "The thread crashed", cause)) }
  }
}
