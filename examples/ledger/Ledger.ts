import type { PlatformError } from "@effect/platform/Error"
import * as FileSystem from "@effect/platform/FileSystem"
import * as Doer from "@parallelizer/core/Doer"
import * as Serializer from "@parallelizer/core/Serializer"
import * as Context from "effect/Context"
import * as Data from "effect/Data"
import * as Effect from "effect/Effect"
import type * as Layer from "effect/Layer"
import * as Schema from "effect/Schema"
import * as Stream from "effect/Stream"

export const Entry = Schema.Struct({ account: Schema.NonEmptyString, amount: Schema.Int })
export type Entry = typeof Entry.Type

/** A call gives the number of its line, and `wait` the number of lines. */
export class Ledger extends Context.Tag("Ledger")<
  Ledger,
  Serializer.Serializer<Entry, number, PlatformError, number, PlatformError>
>() {}

export class TornError extends Data.TaggedError("TornError")<{ readonly message: string }> {}

const NEWLINE = 10

/** Nothing here guards `lines`, `size` or the file: the Serializer runs one call at a time. */
const doer = (path: string) =>
  Effect.gen(function* () {
    const fs = yield* FileSystem.FileSystem
    const file = yield* fs.open(path, { flag: "a" })
    let size = Number((yield* file.stat).size)
    let lines = 0
    let last = NEWLINE
    yield* Stream.runForEach(size === 0 ? Stream.empty : fs.stream(path), (bytes) =>
      Effect.sync(() => {
        for (last of bytes) if (last === NEWLINE) lines++
      })
    )
    if (last !== NEWLINE)
      yield* new TornError({ message: `${path}: line ${lines + 1} is unfinished. Mend or remove it` })

    return Doer.make({
      do: (entry: Entry) =>
        Effect.gen(function* () {
          const bytes = Buffer.from(`${JSON.stringify({ line: lines + 1, ...entry })}\n`)
          // A full disk may take half a line.
          yield* Effect.tapError(file.writeAll(bytes), () => Effect.ignoreLogged(file.truncate(size)))
          size += bytes.length
          return ++lines
        }),
      finish: Effect.map(file.sync, () => lines)
    })
  })

export const layer = (path: string): Layer.Layer<Ledger, PlatformError | TornError, FileSystem.FileSystem> =>
  Serializer.layer(Ledger, doer(path), { capacity: 1024 })
