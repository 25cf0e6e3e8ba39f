import { FileJournal } from "@parallelizer/node"
import { Effect, Option, Schema } from "effect"
import { spawn } from "node:child_process"
import { mkdtempSync, realpathSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { createInterface } from "node:readline"
import { fileURLToPath } from "node:url"

export const HEADER = '{"format":"parallelizer-journal","version":1}\n'

/** The path of a journal that does not exist yet, in a folder that goes with the scope. */
export const newPath = Effect.acquireRelease(
  Effect.sync(() => realpathSync(mkdtempSync(join(tmpdir(), "journal-")))),
  (folder) => Effect.sync(() => rmSync(folder, { recursive: true, force: true }))
).pipe(Effect.map((folder) => join(folder, "run.journal")))

export const open = (path: string | URL) => FileJournal.make(path, { id: (id: string) => id, success: Schema.Unknown })

/** Opens and closes the journal, and gives those of the ids that it has, with their values. */
export const readAll = (path: string, ids: Iterable<string>) =>
  Effect.gen(function* () {
    const journal = yield* open(path)
    const found = new Map<string, unknown>()
    for (const id of ids) if (journal.has(id)) found.set(id, Option.getOrThrow(yield* journal.read(id)))
    return found
  }).pipe(Effect.scoped)

export const writeAll = (path: string, records: Iterable<readonly [string, unknown]>) =>
  Effect.scoped(Effect.flatMap(open(path), (journal) => Effect.forEach(records, (record) => journal.write(...record))))

/** The command line of one of the programs in program.js. */
export const program = (...args: Array<string>) => [
  process.execPath,
  "--max-old-space-size=96",
  fileURLToPath(new URL("program.js", import.meta.url)),
  ...args
]

/** Starts a process that is killed with the scope. `next` gives its next line of JSON, or `undefined` at the end. */
export const launch = ([command, ...args]: Array<string>) =>
  Effect.acquireRelease(
    Effect.sync(() => {
      const child = spawn(command!, args, { stdio: ["pipe", "pipe", "inherit"] })
      const ended = new Promise((resolve) => child.on("exit", (code, signal) => resolve(code ?? signal)))
      const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]()
      const exit = Effect.promise(() => ended)
      return {
        pid: child.pid!,
        exit,
        next: Effect.promise(() => lines.next().then(({ done, value }) => (done ? undefined : JSON.parse(value)))),
        send: (line: string) => Effect.sync(() => child.stdin.write(`${line}\n`)),
        kill: Effect.zipRight(
          Effect.sync(() => child.kill("SIGKILL")),
          exit
        )
      }
    }),
    ({ kill }) => kill
  )
