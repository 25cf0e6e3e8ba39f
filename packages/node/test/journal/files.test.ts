import { describe, expect, it } from "@effect/vitest"
import { Effect, Exit, Fiber } from "effect"
import { spawnSync } from "node:child_process"
import * as fs from "node:fs"
import { dirname, join } from "node:path"
import { pathToFileURL } from "node:url"
import { HEADER, newPath, open, readAll, writeAll } from "./support.js"

const sample = fs.readFileSync(new URL("version-1.journal", import.meta.url))
const text = sample.toString()

/** What the sample's lines say, in order. */
const records: Array<[string, unknown]> = [
  ["plain", "replaced below"],
  ["two\nlines\r\n", 'é😀 "quoted"\n\0'],
  ["café", { list: [1, 2.5, true, null], nested: { id: "x" } }],
  ["void", undefined],
  ["", NaN],
  ["exact", { list: [-0, Infinity, -Infinity, undefined], none: undefined }],
  ["plain", "the last counts"]
]
const ids = [...records.map(([id]) => id), "new"]

const fileOf = (content: string | Buffer) =>
  Effect.tap(newPath, (path) => Effect.sync(() => fs.writeFileSync(path, content)))

describe("version 1", () => {
  it.scoped("is read whole", () =>
    Effect.gen(function* () {
      expect(yield* readAll(yield* fileOf(sample), ids)).toStrictEqual(new Map(records))
    })
  )

  it.scoped("is what is written, and nothing else is left in the folder", () =>
    Effect.gen(function* () {
      const path = yield* newPath
      yield* writeAll(path, records)
      expect([fs.readFileSync(path, "utf8"), fs.readdirSync(dirname(path))]).toEqual([text, ["run.journal"]])
    })
  )

  it.skipIf(spawnSync("jq", ["--version"]).error)("can be read with jq", () => {
    const { stdout } = spawnSync("jq", ["-c", 'select(has("id")) | [.id, .value]'], { input: sample, encoding: "utf8" })
    expect(stdout.trimEnd().split("\n")).toEqual(records.map((record) => JSON.stringify(record)))
  })
})

it.scoped("opens a file that was cut at any byte, with every whole record, and goes on from there", () =>
  Effect.gen(function* () {
    const path = yield* newPath
    const ends = [...sample.keys()].filter((at) => sample[at] === 10)
    for (let length = 0; length <= sample.length; length++) {
      fs.writeFileSync(path, sample.subarray(0, length))
      const lines = Math.max(1, ends.filter((end) => end <= length).length)
      expect(yield* readAll(path, ids)).toStrictEqual(new Map(records.slice(0, lines - 1)))
      expect(fs.readFileSync(path).equals(sample.subarray(0, ends[lines - 1]! + 1))).toBe(true)
    }
  })
)

it.scoped("has a record in the file when its write returns, or when its scope ends after an interruption", () =>
  Effect.gen(function* () {
    const path = yield* newPath
    yield* Effect.scoped(
      Effect.gen(function* () {
        const journal = yield* open(pathToFileURL(path))
        yield* journal.write("a", 1)
        expect(fs.readFileSync(path, "utf8")).toBe(`${HEADER}{"id":"a","value":1}\n`)
        yield* Fiber.interruptFork(Effect.runFork(journal.write("b", 2)))
      })
    )
    expect((yield* readAll(path, ["a", "b"])).size).toBe(2)
  })
)

it.scoped("reads records of every length around its buffer's, in any order", () =>
  Effect.gen(function* () {
    const path = yield* newPath
    const lengths = Array.from({ length: 80 }, (_, n) => (n % 2 === 0 ? 65_480 : 131_010) + n - ((n % 4) >> 1))
    const long = new Map(lengths.map((length, n) => [String(n), String(n % 10).repeat(length)]))
    yield* writeAll(path, long)
    expect(yield* readAll(path, [...long.keys()].reverse())).toEqual(long)
  })
)

const edited = {
  CRLF: text.replaceAll("\n", "\r\n"),
  "a BOM": `\uFEFF${text}`,
  "blank lines": `\n \n${text.replaceAll("\n", "\n\t\r\n\n")}  `,
  "no last line break": text.trimEnd(),
  "spaces around its lines": text.replaceAll("\n", " \n  "),
  "all of them": `\uFEFF\r\n${text.trimEnd().replaceAll("\n", "\r\n\r\n")}`,
  "the zeros that a power cut leaves": `${text}{"id":"ne${"\0".repeat(5000)}`
}

it.scoped.each(Object.keys(edited))("reads and adds to a file with %s", (name) =>
  Effect.gen(function* () {
    const path = yield* fileOf(edited[name])
    yield* writeAll(path, [["new", 1]])
    expect(yield* readAll(path, ids)).toStrictEqual(new Map([...records, ["new", 1]]))
  })
)

it.scoped.each(["", "\uFEFF", "\r\n\n", '\uFEFF{"form'])("takes %j for a new journal", (content) =>
  Effect.gen(function* () {
    const path = yield* fileOf(content)
    yield* writeAll(path, [["new", 1]])
    expect(yield* readAll(path, ids)).toEqual(new Map([["new", 1]]))
  })
)

const refused: Array<[string, string | Buffer, RegExp]> = [
  ["one line of text", "my notes", /no journal/],
  ["other JSON lines", '{"id":"a","value":1}\n', /no journal/],
  ["one long line", "x".repeat(100_000), /no journal/],
  ["half a header, then more", `{"format"\n${text}`, /no journal/],
  ["a later version", text.replace('"version":1', '"version":2'), /version 2 .* reads version 1/],
  ["a damaged line, and a torn one", `${text.replace('"void"}', '"void"')}{"id`, /line 5 is not JSON/],
  ["a damaged last line", `${text}{"id":\n`, /line 9 is not JSON/],
  ["a last line that is whole and no record", `${text}{"id":1}`, /line 9 is no record/],
  ["a bad list of exact values", `${text}{"id":"a","exact":[[[],"1"]]}\n`, /line 9 is no record/],
  ["an exact value that was edited", text.replace("[0,null", "[5,null"), /line 7 is no record/],
  [
    "an exact value in a prototype",
    `${HEADER}{"id":"","value":{},"exact":[[["__proto__","a"],"undefined"]]}`,
    /line 2/
  ],
  ["Latin-1", Buffer.from(`${HEADER}{"id":"café"}\n`, "latin1"), /line 2 is not UTF-8/],
  ["Latin-1 and no last line break", Buffer.from(`${HEADER}{"id":"café"}`, "latin1"), /line 2 is not UTF-8/],
  ["UTF-16", Buffer.from(`\uFEFF${text}`, "utf16le"), /UTF-16.*Save it as UTF-8/],
  ["CR alone", text.repeat(20).replaceAll("\n", "\r"), /lines end in CR/]
]

it.scoped.each(refused)("refuses a file with %s, and leaves it as it was", ([, content, cause]) =>
  Effect.gen(function* () {
    const path = yield* fileOf(content)
    const error = yield* Effect.flip(open(path))
    expect(error).toMatchObject({ reason: "format", journal: path, message: expect.stringMatching(cause) })
    expect([fs.readFileSync(path).equals(Buffer.from(content)), fs.existsSync(`${path}.lock`)]).toEqual([true, false])
  })
)

it.scoped("names a missing folder, a folder and a pipe", () =>
  Effect.gen(function* () {
    const path = yield* newPath
    const missing = yield* Effect.flip(open(join(path, "run.journal")))
    expect(missing).toMatchObject({ reason: "io", cause: { code: "ENOENT" }, message: expect.stringContaining(path) })
    expect(yield* Effect.flip(open(dirname(path)))).toMatchObject({ reason: "io", cause: { code: "EISDIR" } })
    spawnSync("mkfifo", [path])
    expect((yield* Effect.flip(open(path))).message).toMatch(/not a regular file/)
  })
)

it.scoped("refuses a value that JSON would change, and names the place", () =>
  Effect.gen(function* () {
    const journal = yield* open(yield* newPath)
    const cycle: Array<unknown> = []
    cycle.push(cycle)
    const hidden = Object.defineProperty({}, "toJSON", { value: () => 1 })
    const errors = yield* Effect.forEach([{ at: [new Date()] }, new Map(), [1n], cycle, hidden], (value) =>
      Effect.flip(journal.write("a", value))
    )
    expect(errors.map(({ detail }) => detail)).toEqual(
      [/Date at value\.at\.0\./, /Map at value\./, /bigint at value\.0/, /a cycle/, /toJSON/].map((pattern) =>
        expect.stringMatching(pattern)
      )
    )
  })
)

it.scoped("takes a record of 64 MiB, and not a byte more", () =>
  Effect.gen(function* () {
    const path = yield* newPath
    const largest = "x".repeat(2 ** 26 - '{"id":"a","value":""}'.length)
    expect((yield* Effect.flip(writeAll(path, [["ab", largest]]))).message).toMatch(/"ab" is larger than 64 MiB/)
    yield* writeAll(path, [["a", largest]])
    expect((yield* readAll(path, ["a"])).get("a") === largest).toBe(true)
    fs.truncateSync(path, fs.statSync(path).size - 1)
    fs.appendFileSync(path, " \n")
    expect((yield* Effect.flip(open(path))).message).toMatch(/line 2 is larger than 64 MiB/)
  })
)

it.scoped("notices that the file was changed while it was open", () =>
  Effect.gen(function* () {
    const path = yield* fileOf(`${HEADER}{"id":"a","value":1}\n{"id":"b","value":2}\n`)
    const journal = yield* open(path)
    fs.writeFileSync(path, `${HEADER}{"id":"b","value":2}\n`)
    for (const id of ["a", "b"]) expect((yield* Effect.flip(journal.read(id))).message).toMatch(/changed while open/)
  })
)

it.scoped("can be interrupted while it loads, which frees the file and changes nothing", () =>
  Effect.gen(function* () {
    const content = `${HEADER}${'{"id":"a","value":1}\n'.repeat(50_000)}{"torn`
    const path = yield* fileOf(content)
    const opening = yield* Effect.fork(open(path))
    yield* Effect.repeat(Effect.yieldNow(), { until: () => fs.existsSync(`${path}.lock`) })
    expect(Exit.isInterrupted(yield* Fiber.interrupt(opening))).toBe(true)
    expect([fs.readFileSync(path, "utf8") === content, fs.existsSync(`${path}.lock`)]).toEqual([true, false])
  })
)

it.scoped("is locked under every name of the file", () =>
  Effect.gen(function* () {
    const path = yield* newPath
    fs.symlinkSync(path, `${path}.link`)
    yield* open(path)
    expect((yield* Effect.flip(open(`${path}.link`))).message).toMatch(/this process has it open/)
  })
)
