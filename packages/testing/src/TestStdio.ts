/** A `Stdio` in memory, for tests: it keeps what is written, and can be made slow or broken. */
import { OutputError } from "@parallelizer/core/Errors"
import * as Output from "@parallelizer/core/Output"
import type * as Result from "@parallelizer/core/Result"
import * as Stdio from "@parallelizer/core/Stdio"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import { makeLatch, makeTag, type OwnTag } from "#effect/names"

/** What was written, as UTF-8 text. A character that was split across writes is whole again. */
export interface Captured {
  readonly stdout: string
  readonly stderr: string
  /** Both streams in the order of writing, as a terminal shows them. */
  readonly combined: string
}

/** A `Stdio` and the means to look into it and steer it. */
export interface TestStdio extends Stdio.Stdio {
  /** What was written so far. */
  readonly captured: Effect.Effect<Captured>
  /** What was written so far to one stream, or with none named to both. */
  readonly bytes: (stream?: Stdio.StreamName) => Effect.Effect<Uint8Array>
  /** Makes writes wait, as a reader does that is behind. One that is interrupted there writes nothing. */
  readonly pause: Effect.Effect<void>
  /** Lets writes go on. */
  readonly resume: Effect.Effect<void>
  /** Makes the stream's writes fail from now on, with an `OutputError` of this cause. Default: a broken pipe. */
  readonly fail: (stream: Stdio.StreamName, cause?: unknown) => Effect.Effect<void>
}

/** The service that `layer` gives beside `Stdio`. */
export const TestStdio: OwnTag<TestStdio, TestStdio> = makeTag("@parallelizer/testing/TestStdio")

const brokenPipe = () => Object.assign(new Error("write EPIPE"), { code: "EPIPE" })

/** Makes a TestStdio, to provide as `Stdio.Stdio`. */
export const make: Effect.Effect<TestStdio> = Effect.map(makeLatch(true), (reading) => {
  const writes: Array<{ readonly stream: Stdio.StreamName; readonly bytes: Uint8Array }> = []
  const failures: { [K in Stdio.StreamName]?: OutputError } = {}
  const encoder = new TextEncoder()

  const writer = (stream: Stdio.StreamName): Stdio.Writer => ({
    write: (chunk) =>
      Effect.flatMap(reading.await, () => {
        const failure = failures[stream]
        if (failure !== undefined) return Effect.fail(failure)
        writes.push({ stream, bytes: typeof chunk === "string" ? encoder.encode(chunk) : new Uint8Array(chunk) })
        return Effect.void
      })
  })
  const bytesOf = (name?: Stdio.StreamName) => {
    const parts = writes.filter(({ stream }) => name === undefined || stream === name)
    const all = new Uint8Array(parts.reduce((size, { bytes }) => size + bytes.length, 0))
    let at = 0
    for (const { bytes } of parts) {
      all.set(bytes, at)
      at += bytes.length
    }
    return all
  }
  const textOf = (name?: Stdio.StreamName) => new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytesOf(name))

  return {
    stdout: writer("stdout"),
    stderr: writer("stderr"),
    captured: Effect.sync(() => ({ stdout: textOf("stdout"), stderr: textOf("stderr"), combined: textOf() })),
    bytes: (stream) => Effect.sync(() => bytesOf(stream)),
    pause: reading.close,
    resume: reading.open,
    fail: (stream, cause = brokenPipe()) =>
      Effect.sync(() => {
        failures[stream] = new OutputError({ stream, cause })
      })
  }
})

/** A fresh TestStdio, as both `Stdio` and `TestStdio`. It gets Effect's `Console` only from the tasks of `Output`. */
export const layer: Layer.Layer<Stdio.Stdio | TestStdio> = Layer.effectContext(
  Effect.map(make, (stdio) => Context.add(Context.make(Stdio.Stdio, stdio), TestStdio, stdio))
)

/** What was written so far to the TestStdio of `layer`. */
export const captured: Effect.Effect<Captured, never, TestStdio> = Effect.flatMap(TestStdio, (stdio) => stdio.captured)

/**
 * Runs an effect, and gives its Result and all that it printed through `Stdio`, Effect's `Console` and the default
 * logger. Interruption interrupts the effect and waits for it.
 *
 * @example
 * ```ts
 * import { Stdio } from "@parallelizer/core"
 * import { TestStdio } from "@parallelizer/testing"
 * import { Effect } from "effect"
 *
 * const { stdout } = await Effect.runPromise(TestStdio.capture(Stdio.out("hello")))
 * console.log(stdout.toUpperCase()) // Output: HELLO
 * ```
 */
export const capture = <A, E, R>(
  effect: Effect.Effect<A, E, R>
): Effect.Effect<Captured & { readonly result: Result.Result<A, E> }, never, Exclude<R, Stdio.Stdio>> =>
  Effect.flatMap(make, (stdio) =>
    Output.forEach(1, () => effect).pipe(
      Effect.provideService(Stdio.Stdio, stdio),
      Effect.orDie,
      Effect.zipWith(stdio.captured, ([result], captured) => ({ ...captured, result: result! }))
    )
  )
