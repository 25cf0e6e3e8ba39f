/** A program's two output streams, as a service. Inside a task of `Output` they are that task's own. */
import * as Effect from "effect/Effect"
import { makeTag, type OwnTag } from "#effect/names"
import type { OutputError } from "./Errors.js"

/** One output stream. */
export interface Writer {
  /**
   * Writes bytes as they are, and a string as UTF-8. It waits while the reader is behind, and once it has returned the
   * caller may reuse its buffer. An interrupted write may still be printed.
   */
  readonly write: (chunk: string | Uint8Array) => Effect.Effect<void, OutputError>
  /** Whether the stream is a terminal that shows colors. `Console` then colors the values that a task logs. */
  readonly hasColors?: boolean | undefined
}

/** The two streams. */
export interface Stdio {
  readonly stdout: Writer
  readonly stderr: Writer
}

/** The name of a stream. */
export type StreamName = keyof Stdio

/** The service. `NodeStdio.layer` gives the process's streams, and `TestStdio.layer` streams in memory. */
export const Stdio: OwnTag<Stdio, Stdio> = makeTag<Stdio>("@parallelizer/core/Stdio")

/** Writes to the current stdout, and adds no newline. It waits as `Writer.write` does. */
export const out = (chunk: string | Uint8Array): Effect.Effect<void, OutputError, Stdio> =>
  Effect.flatMap(Stdio, ({ stdout }) => stdout.write(chunk))

/** Writes to the current stderr, and adds no newline. It waits as `Writer.write` does. */
export const err = (chunk: string | Uint8Array): Effect.Effect<void, OutputError, Stdio> =>
  Effect.flatMap(Stdio, ({ stderr }) => stderr.write(chunk))
