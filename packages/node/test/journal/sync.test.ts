// When the journal asks for its records to be put on the disk, which no test can see from the file itself.
import { afterEach, beforeEach, expect, it } from "@effect/vitest"
import { Cause, Effect, Exit, Scope } from "effect"
import fs from "node:fs"
import { syncBuiltinESMExports } from "node:module"
import { vi } from "vitest"
import { newPath, open } from "./support.js"

const { fdatasync } = fs
let syncs: number
let failure: Error | null

beforeEach(() => {
  syncs = 0
  failure = null
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] })
  fs.fdatasync = ((_, callback) => (syncs++, callback(failure))) as typeof fdatasync
  syncBuiltinESMExports()
})

afterEach(() => {
  vi.useRealTimers()
  fs.fdatasync = fdatasync
  syncBuiltinESMExports()
})

const pass = (millis: number) => Effect.promise(() => vi.advanceTimersByTimeAsync(millis))

it.scopedLive("syncs many writes once within a second, and again at close, and leaves no timer", () =>
  Effect.gen(function* () {
    const scope = yield* Scope.make()
    const journal = yield* Scope.extend(open(yield* newPath), scope)
    yield* Effect.forEach(["a", "b", "c"], (id) => journal.write(id, 1))
    expect(syncs).toBe(0)
    yield* pass(999)
    expect([syncs, vi.getTimerCount()]).toEqual([1, 0])
    yield* journal.write("d", 1)
    yield* Scope.close(scope, Exit.void)
    expect([syncs, vi.getTimerCount()]).toEqual([2, 0])
  })
)

it.scopedLive("reports a failed sync to the next write, or else at close", () =>
  Effect.gen(function* () {
    const path = yield* newPath
    failure = new Error("EIO: i/o error, fdatasync")
    const written = Effect.tap(open(path), (journal) => journal.write("a", 1))
    const next = Effect.flatMap(Effect.zipLeft(written, pass(999)), (journal) => journal.write("b", 1))
    const expected = { _tag: "JournalError", reason: "io", cause: failure }
    expect(yield* Effect.flip(Effect.scoped(next))).toMatchObject(expected)
    const cause = yield* Effect.flip(Effect.sandbox(Effect.scoped(written)))
    expect([[...Cause.defects(cause)], fs.existsSync(`${path}.lock`)]).toMatchObject([[expected], false])
  })
)
