/** The `Stdio` of this process. */
import { defectsOf, errorsOf, hasInterruptsOnly, scopedLayer } from "#effect/names"
import { OutputError } from "@parallelizer/core/Errors"
import * as Stdio from "@parallelizer/core/Stdio"
import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import type * as Layer from "effect/Layer"
import { ProcessWriter } from "./internal/output/ProcessWriter.js"

const close = (stdout: ProcessWriter, stderr: ProcessWriter, exit: Exit.Exit<unknown, unknown>): Effect.Effect<void> =>
  Effect.gen(function* () {
    const cause = Exit.isFailure(exit) ? exit.cause : Cause.empty
    const unhandled = [...errorsOf(cause), ...defectsOf(cause)]
    const interrupted = Exit.isFailure(exit) && hasInterruptsOnly(cause)
    for (const writer of [stdout, stderr]) {
      if (!interrupted) yield* writer.flush
      const { failure, failureSeen } = writer
      if (failure === undefined || failure.isBrokenPipe) continue
      if (!failureSeen) process.exitCode ||= 1
      // Not by identity: inside a span Effect wraps an error.
      const escaped = unhandled.some((error) => error instanceof OutputError && error.cause === failure.cause)
      // `runMain` reports errors on stdout, where this one would be lost.
      if (!failureSeen || escaped) yield* Effect.ignore(stderr.write(`${failure.message}\n`))
    }
  }).pipe(Effect.ensuring(Effect.sync(() => [stdout, stderr].forEach((writer) => writer.detach()))))

/**
 * The process's stdout and stderr. A write returns once the operating system has its bytes, so a slow reader holds the
 * writer back, and the two streams stay in order when they share a pipe. The end of the layer waits for what `console`
 * has pending too, unless the program was interrupted.
 *
 * A failure of a stream that the program does not handle is named on stderr, unless it is a broken pipe. If no write was
 * there to receive it, `process.exitCode` becomes 1.
 */
export const layer: Layer.Layer<Stdio.Stdio> = scopedLayer(
  Stdio.Stdio,
  Effect.acquireRelease(
    Effect.sync(() => ({ stdout: new ProcessWriter("stdout"), stderr: new ProcessWriter("stderr") })),
    ({ stderr, stdout }, exit) => close(stdout, stderr, exit)
  )
)
