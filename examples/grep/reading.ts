// Node's callbacks, since a Stream or a FileHandle costs more than a source file takes to search.
import * as Effect from "effect/Effect"
import { closeSync, open, read } from "node:fs"

export interface ReadError {
  readonly _tag: "ReadError"
  readonly cause: unknown
}

/** Gives the next part of a file, with one character for each byte, and "" at its end. */
export type Read = Effect.Effect<string, ReadError>

const readError = (cause: unknown): ReadError => ({ _tag: "ReadError", cause })

/** Buffers that no read is using. */
const spare: Array<Buffer> = []

const readFrom = (file: number): Read =>
  Effect.async((resume) => {
    const buffer = spare.pop() ?? Buffer.allocUnsafe(64 * 1024)
    read(file, buffer, 0, buffer.length, null, (error, length) => {
      resume(error ? Effect.fail(readError(error)) : Effect.succeed(buffer.toString("latin1", 0, length)))
      spare.push(buffer)
    })
  })

/** Opens the file, or standard input for "-", while `use` runs. */
export const reading = <A, E, R>(
  path: string,
  use: (read: Read) => Effect.Effect<A, E, R>
): Effect.Effect<A, E | ReadError, R> => {
  if (path === "-") {
    const chunks: AsyncIterator<string, undefined> = process.stdin.setEncoding("latin1")[Symbol.asyncIterator]()
    const next = Effect.tryPromise({ try: async () => (await chunks.next()).value ?? "", catch: readError })
    return Effect.ensuring(
      use(next),
      Effect.sync(() => process.stdin.destroy())
    )
  }
  return Effect.acquireUseRelease(
    Effect.async<number, ReadError>((resume) =>
      open(path, "r", (error, file) => resume(error ? Effect.fail(readError(error)) : Effect.succeed(file)))
    ),
    (file) => use(readFrom(file)),
    (file) => Effect.sync(() => closeSync(file))
  )
}
