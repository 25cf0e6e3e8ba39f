// What every Journal does, whether it is kept in a file or in memory.
import { describe, expect, it } from "@effect/vitest"
import { InvalidOptionError, JournalError } from "@parallelizer/core"
import { FileJournal } from "@parallelizer/node"
import { TestJournal } from "@parallelizer/testing"
import { Effect, Exit, FastCheck, Logger, Option, Schema, Scope } from "effect"
import { writeFileSync } from "node:fs"
import { HEADER, newPath } from "./support.js"

/** Each gives an Effect that opens one and the same journal. */
const kinds = {
  FileJournal: ({ stored = [], ...options }) =>
    Effect.map(newPath, (path) => {
      writeFileSync(path, HEADER + stored.map(([id, value]) => `${JSON.stringify({ id, value })}\n`).join(""))
      return FileJournal.make(path, options)
    }),
  TestJournal: (options) => Effect.map(TestJournal.make(options), ({ open }) => open)
}

describe.each(Object.entries(kinds))("%s", (_, kind) => {
  const make = (success, more = {}) => kind({ id: (id) => id, success, ...more })
  const write = (open, records) =>
    Effect.scoped(Effect.flatMap(open, (journal) => Effect.forEach(records, (record) => journal.write(...record))))

  it.scoped("has what was stored when it was opened, and of two values the last", () =>
    Effect.gen(function* () {
      const open = yield* make(Schema.Number)
      yield* write(open, Object.entries({ a: 1, b: 2 }))
      yield* write(open, [["a", 3]])
      const journal = yield* open
      yield* Effect.all([journal.write("b", 4), journal.write("c", 5)])
      expect(["a", "b", "c"].map(journal.has)).toEqual([true, true, false])
      expect(yield* Effect.forEach(["a", "b", "c"], journal.read)).toEqual([
        Option.some(3),
        Option.some(2),
        Option.none()
      ])
    })
  )

  it.scoped("gives back any id and any plain data, as structuredClone does", () =>
    Effect.gen(function* () {
      const open = yield* make(Schema.Unknown)
      const text = FastCheck.string({ unit: FastCheck.integer({ min: 0, max: 0xffff }).map(String.fromCharCode) })
      const data = FastCheck.anything({ key: FastCheck.oneof(text, FastCheck.constant("__proto__")), maxDepth: 3 })
      const awkward = ["", "\n", "\r\n", "\uFEFF", "\uFFFD", "\uD800", "__proto__", "😀".repeat(100_001)]
      const records = new Map([
        ...FastCheck.sample(FastCheck.tuple(text, data), { seed: 1, numRuns: 500 }),
        ...awkward.map((id) => [id, { [id]: id, inner: { [id]: undefined } }]),
        ...[undefined, null, NaN, -0, -Infinity].map((value, index) => [`primitive ${index}`, value])
      ])
      yield* write(open, records)
      const journal = yield* open
      for (const [id, value] of records) {
        expect(Option.getOrThrow(yield* journal.read(id))).toStrictEqual(structuredClone(value))
      }
    })
  )

  it.scoped("stores a value through its Schema, as it was when it was written", () =>
    Effect.gen(function* () {
      class Page extends Schema.Class<Page>("Page")({ at: Schema.Date, size: Schema.BigInt, more: Schema.Unknown }) {}
      const open = yield* make(Page)
      const page = () => new Page({ at: new Date(5), size: 7n, more: [1] })
      const written = page()
      yield* write(open, [["a", written]])
      written.more.push(2)
      const journal = yield* open
      Option.getOrThrow(yield* journal.read("a")).more.push(3)
      expect(Option.getOrThrow(yield* journal.read("a"))).toStrictEqual(page())
    })
  )

  it.scoped("keeps nothing of a void task's value", () =>
    Effect.gen(function* () {
      const open = yield* make(Schema.Void)
      yield* write(open, [["a", () => "whatever it gave"]])
      expect(yield* (yield* open).read("a")).toEqual(Option.some(undefined))
    })
  )

  it.scoped("gives none for values that no longer fit the Schema, with one warning", () =>
    Effect.gen(function* () {
      const journal = yield* yield* make(Schema.Number, { stored: Object.entries({ a: "old", b: "old", c: 1 }) })
      const lines = []
      const logger = Logger.make(({ logLevel, message }) => lines.push(`${logLevel.label} ${String(message)}`))
      const read = Effect.provide(
        Effect.forEach(["a", "b", "c"], journal.read),
        Logger.replace(Logger.defaultLogger, logger)
      )
      expect(yield* read).toEqual([Option.none(), Option.none(), Option.some(1)])
      expect(lines).toEqual([expect.stringMatching(/^WARN .*"a" does not fit the Schema: Expected number/)])
    })
  )

  it.scoped("refuses an id or value that it cannot store, and goes on", () =>
    Effect.gen(function* () {
      const open = yield* make(Schema.Object)
      yield* Effect.scoped(
        Effect.gen(function* () {
          const journal = yield* open
          expect(journal.has(1)).toBe(false)
          for (const refused of [journal.write(1, {}), journal.write("a", 1), journal.write("a", { f: () => {} })]) {
            expect(yield* Effect.flip(refused)).toMatchObject({ _tag: "JournalError", reason: "record" })
          }
          yield* journal.write("b", {})
        })
      )
      expect(["1", "a", "b"].map((yield* open).has)).toEqual([false, false, true])
    })
  )

  it.scoped("keeps every one of many writes at once", () =>
    Effect.gen(function* () {
      const open = yield* make(Schema.String)
      const ids = Array.from({ length: 2000 }, (_, n) => String(n))
      const values = ids.map((id) => id.repeat(300))
      const all = (journal) =>
        Effect.forEach(ids, (id, n) => journal.write(id, values[n]), { concurrency: "unbounded" })
      yield* Effect.scoped(Effect.flatMap(open, all))
      expect((yield* Effect.forEach(ids, (yield* open).read)).map(Option.getOrThrow)).toEqual(values)
    })
  )

  it.scoped("is open once at a time, and refuses use after its scope", () =>
    Effect.gen(function* () {
      const open = yield* make(Schema.Number, { stored: [["a", 1]] })
      const scope = yield* Scope.make()
      const first = yield* Scope.extend(open, scope)
      const error = yield* Effect.flip(Effect.scoped(open))
      expect([error instanceof JournalError, error.reason]).toEqual([true, "locked"])
      yield* first.write("b", 2)
      yield* Scope.close(scope, Exit.void)
      expect((yield* open).has("b")).toBe(true)
      for (const late of [first.read("a"), first.write("c", 3)])
        expect((yield* Effect.flip(late)).reason).toBe("closed")
    })
  )

  it.scoped.each([{ id: "id" }, { success: String }])("refuses the option %o", (bad) =>
    Effect.gen(function* () {
      const defect = yield* Effect.catchAllDefect(Effect.flatten(make(Schema.Number, bad)), Effect.succeed)
      expect([defect instanceof InvalidOptionError, defect.option]).toEqual([true, Object.keys(bad)[0]])
    })
  )
})

it.scoped("TestJournal shows what is stored, and fails writes until it is opened again", () =>
  Effect.gen(function* () {
    const store = yield* TestJournal.make({ id: String, success: Schema.NumberFromString })
    const error = yield* Effect.scoped(
      Effect.tap(store.open, (journal) => Effect.zipRight(journal.write(1, 1), store.fail())).pipe(
        Effect.flatMap((journal) => Effect.flip(journal.write(2, 2)))
      )
    )
    expect(error).toMatchObject({ reason: "io", cause: { code: "ENOSPC" } })
    yield* (yield* store.open).write(3, 3)
    expect(Object.fromEntries(yield* store.stored)).toEqual({ 1: "1", 3: "3" })
  })
)
