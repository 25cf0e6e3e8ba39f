// On both lines of Effect this writes and reads the very same bytes, so a journal of one opens on the other. The Schemas
// are those that encode to plain data on Effect 3, and to themselves on Effect 4.
import { expect, it } from "@effect/vitest"
import { FileJournal } from "@parallelizer/node"
import { Effect, Option, Schema } from "effect"
import { copyFileSync, readFileSync } from "node:fs"
import { newPath } from "./support.js"

const sample = new URL("lines.journal", import.meta.url)
const at = new Date(5)

class Tree extends Schema.Class<Tree>("Tree")({
  name: Schema.String,
  children: Schema.Array(Schema.suspend(() => Tree)),
  at: Schema.NullOr(Schema.Date)
}) {}

const Optional = Schema.Struct({
  at: Schema.optional(Schema.Date),
  size: Schema.optional(Schema.BigInt),
  mean: Schema.Number
})

const records = Object.entries({
  date: [Schema.Date, at],
  bigint: [Schema.BigInt, -12345678901234567890n],
  some: [Schema.Option(Schema.Date), Option.some(at)],
  none: [Schema.Option(Schema.Date), Option.none()],
  url: [Schema.URL, new URL("http://localhost/a")],
  map: [Schema.Map({ key: Schema.String, value: Schema.BigInt }), new Map([["a", 7n]])],
  set: [Schema.ReadonlySet(Schema.Number), new Set([1, NaN])],
  bytes: [Schema.Uint8ArrayFromBase64, Uint8Array.of(1, 2)],
  optional: [Optional, { size: 1n, mean: -Infinity }],
  class: [Tree, new Tree({ name: "root", children: [new Tree({ name: "leaf", children: [], at })], at: null })]
})

it.scoped("writes Dates, Options and their like as the other line does", () =>
  Effect.gen(function* () {
    const path = yield* newPath
    for (const [id, [success, value]] of records) {
      const open = FileJournal.make(path, { id: String, success })
      yield* Effect.scoped(Effect.flatMap(open, (journal) => journal.write(id, value)))
    }
    expect(readFileSync(path, "utf8")).toBe(readFileSync(sample, "utf8"))
  })
)

it.scoped.each(records)("reads what the other line wrote: %s", ([id, [success, value]]) =>
  Effect.gen(function* () {
    const path = yield* newPath
    copyFileSync(sample, path)
    const journal = yield* FileJournal.make(path, { id: String, success })
    expect(Option.getOrThrow(yield* journal.read(id))).toStrictEqual(value)
  })
)
