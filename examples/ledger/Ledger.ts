import * as FileSystem from "@effect/platform/FileSystem"
import * as NodeFileSystem from "@effect/platform-node/NodeFileSystem"
import * as Batcher from "@parallelizer/core/Batcher"
import * as Console from "effect/Console"
import * as Data from "effect/Data"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import * as Stream from "effect/Stream"

export const Entry = Schema.Struct({ account: Schema.NonEmptyString, amount: Schema.Int })
export type Entry = typeof Entry.Type

export class FileError extends Data.TaggedError("FileError")<{ readonly message: string }> {}

const NEWLINE = 10

const countLines = (path: string) =>
  Effect.gen(function* () {
    const fs = yield* FileSystem.FileSystem
    let lines = 0
    let last = NEWLINE
    yield* Stream.runForEach(fs.stream(path), (bytes) => {
      for (last of bytes) if (last === NEWLINE) lines++
      // UTF-16 has zero bytes, and our lines would spoil such a file.
      return bytes.includes(0) ? new FileError({ message: `${path} has a zero byte. Save it as UTF-8` }) : Effect.void
    })
    if (last === NEWLINE) return lines
    return yield* new FileError({
      message: `${path}: line ${lines + 1} is unfinished: it has no line feed. Mend or remove it`
    })
  })

/** Nothing here guards `lines`, `size` or the file: the Batcher runs one batch at a time. */
const open = (path: string, batchSize: number) =>
  Effect.gen(function* () {
    const fs = yield* FileSystem.FileSystem
    const file = yield* fs.open(path, { flag: "a" })
    let size = Number((yield* file.stat).size)
    let lines = size === 0 ? 0 : yield* countLines(path)
    yield* Effect.addFinalizer(() => Console.log(`${path} has ${lines} ${lines === 1 ? "line" : "lines"}`))

    // The entries that arrive during one sync to the disk share the next one.
    const commit = (entries: ReadonlyArray<Entry>) =>
      Effect.gen(function* () {
        const numbered = entries.map((entry, index) => ({ line: lines + index + 1, ...entry }))
        const bytes = Buffer.from(numbered.map((entry) => `${JSON.stringify(entry)}\n`).join(""))
        yield* file.writeAll(bytes).pipe(
          Effect.zipRight(file.sync),
          // A full disk may take half a batch.
          Effect.tapError(() => Effect.ignoreLogged(file.truncate(size)))
        )
        size += bytes.length
        lines += entries.length
        return numbered.map(({ line }) => line)
      })

    return yield* Batcher.make(commit, { size: batchSize, capacity: 4 * batchSize, gracePeriod: Infinity })
  })

/** `submit` gives the number of the entry's line, once that is on the disk. Its end writes all that was accepted. */
export class Ledger extends Effect.Service<Ledger>()("Ledger", {
  scoped: open,
  dependencies: [NodeFileSystem.layer]
}) {}
