import { callback } from "#effect/names"
import { OutputError } from "@parallelizer/core/Errors"
import type * as Stdio from "@parallelizer/core/Stdio"
import * as Effect from "effect/Effect"
import { fstatSync, writeSync } from "node:fs"

/** Writes that never wait would keep Ctrl-C and timers from being seen, so the event loop gets a turn after this many. */
const WRITES_PER_TURN = 256

const nextTurn = callback<void>((resume) => void setImmediate(resume, Effect.void))

/** One stream of this process. After its first failure every write fails with that. */
export class ProcessWriter implements Stdio.Writer {
  readonly hasColors: boolean
  failure: OutputError | undefined = undefined
  /** Whether a write has failed with `failure`, which may also come from the global `console`. */
  failureSeen = false
  private readonly stream: NodeJS.WriteStream
  /** The descriptor, if it is that of a regular file. */
  private readonly file: number | undefined
  private writes = 0

  constructor(private readonly name: Stdio.StreamName) {
    const stream = (this.stream = process[name])
    // The streams of a worker thread have no descriptor.
    // After a plain `fstatSync` of a pipe, Node's module loader stops following symlinks. With `bigint` it is not affected.
    this.file = typeof stream.fd === "number" && fstatSync(stream.fd, { bigint: true }).isFile() ? stream.fd : undefined
    this.hasColors = stream.isTTY === true && stream.getColorDepth() > 2
    stream.on("error", this.fail)
  }

  readonly write = (chunk: string | Uint8Array): Effect.Effect<void, OutputError> =>
    Effect.suspend(() => {
      if (this.failure !== undefined) return this.outcome()
      // The stream refuses what is no chunk, with a TypeError that says so.
      const isChunk = typeof chunk === "string" || chunk instanceof Uint8Array
      const written = this.file !== undefined && isChunk ? this.store(this.file, chunk) : this.send(chunk)
      return ++this.writes % WRITES_PER_TURN === 0 ? Effect.andThen(written, nextTurn) : written
    })

  /** Waits until nothing is pending, and the errors of earlier writes have been emitted. */
  readonly flush: Effect.Effect<void> = callback<void>((resume) => {
    const done = () => void setImmediate(resume, Effect.void)
    if (this.stream.writableLength === 0) done()
    else this.stream.write("", done)
  })

  /** A write that an interruption left pending may still fail, and with no listener that would crash the process. */
  detach(): void {
    const off = () => this.stream.off("error", this.fail)
    if (this.stream.writableLength === 0) off()
    else this.stream.write("", () => setImmediate(off))
  }

  private send(chunk: string | Uint8Array): Effect.Effect<void, OutputError> {
    let resume: ((outcome: Effect.Effect<void, OutputError>) => void) | undefined
    let done = false
    this.stream.write(chunk, (error) => {
      if (error) this.fail(error)
      done = true
      resume?.(this.outcome())
    })
    if (this.stream.writableLength === 0 && this.stream.errored === null && !this.stream.destroyed) return Effect.void
    return callback((goOn) => {
      if (done) goOn(this.outcome())
      else resume = goOn
    })
  }

  /** Node's stream for a file takes a short write, which is how a disk fills up, for a whole one. */
  private store(file: number, chunk: string | Uint8Array): Effect.Effect<void, OutputError> {
    const bytes = typeof chunk === "string" ? Buffer.from(chunk) : chunk
    try {
      for (let at = 0; at < bytes.length;) at += writeSync(file, bytes, at)
    } catch (error) {
      this.fail(error)
    }
    return this.outcome()
  }

  private outcome(): Effect.Effect<void, OutputError> {
    if (this.failure === undefined) return Effect.void
    this.failureSeen = true
    return Effect.fail(this.failure)
  }

  private readonly fail = (cause: unknown): void => {
    this.failure ??= new OutputError({ stream: this.name, cause })
  }
}
