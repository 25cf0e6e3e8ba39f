// Small programs on a FileJournal, chosen by the first argument. Each prints lines of JSON.
import * as FileJournal from "@parallelizer/node/FileJournal"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Option from "effect/Option"
import * as Schema from "effect/Schema"
import * as Scope from "effect/Scope"
import { writeSync } from "node:fs"
import { createInterface } from "node:readline"

const print = (value) => writeSync(1, `${JSON.stringify(value)}\n`)
const open = (path) => FileJournal.make(path, { id: String, success: Schema.Unknown })
const outcome = Effect.match({
  onSuccess: () => "ok",
  onFailure: ({ cause, message, reason }) => ({ reason, message, code: cause?.code })
})

const programs = {
  /** Opens each path that it is sent, and closes them all at an empty line. */
  obey: () =>
    Effect.promise(async () => {
      let scope = Effect.runSync(Scope.make())
      print("ready")
      for await (const path of createInterface({ input: process.stdin })) {
        print(await Effect.runPromise(outcome(path ? Scope.extend(open(path), scope) : Scope.close(scope, Exit.void))))
        if (!path) scope = Effect.runSync(Scope.make())
      }
    }),

  /** Adds one to a count in the journal, so many times. With two holders at once, one addition would be lost. */
  compete: (path, times) =>
    Effect.gen(function* () {
      const journal = yield* open(path)
      yield* journal.write("count", Option.getOrElse(yield* journal.read("count"), () => 0) + 1)
    }).pipe(Effect.scoped, Effect.retry({ while: ({ reason }) => reason === "locked" }), Effect.repeatN(times - 1)),

  /** Is killed while it has the journal open. */
  die: (path) =>
    Effect.map(open(path), () => {
      print(process.pid)
      process.kill(process.pid, "SIGKILL")
    }),

  /** Opens the journal without the rights of root, to whom nothing is read-only. */
  unprivileged: (...paths) => {
    if (process.getuid() === 0) process.setuid(65534)
    return Effect.map(
      Effect.forEach(paths, (path) => outcome(open(path))),
      print
    )
  },

  /** Writes until that fails, and once more. */
  fill: (path) =>
    Effect.gen(function* () {
      const journal = yield* open(path)
      let written = 0
      let failure
      while ((failure = yield* outcome(journal.write(written, "é".repeat(500)))) === "ok") written++
      print({ written, failure, later: yield* outcome(journal.write("later", 1)) })
    }),

  /** Writes values that are small in memory and huge as JSON, then a small one, then opens a second journal. */
  huge: (path, other) =>
    Effect.gen(function* () {
      const journal = yield* open(path)
      let doubled = ["leaf".repeat(100)]
      for (let level = 0; level < 60; level++) doubled = [doubled, doubled]
      const values = [
        "x".repeat(2 ** 28),
        "\0".repeat(2 ** 24),
        Array(4096).fill("x".repeat(2 ** 20)),
        doubled,
        "small"
      ]
      for (const value of values) print(yield* outcome(journal.write("id", value)))
      print(yield* outcome(open(other)))
    })
}

const [name, ...args] = process.argv.slice(2)
await Effect.runPromise(Effect.scoped(programs[name](...args)))
