import { strictEqual } from "node:assert"
import { appendFileSync, closeSync, fsyncSync, mkdtempSync, openSync, readFileSync, rmSync, writeSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import type { Contender, Sample, Suite } from "../Suite.js"

const COUNT = 100_000

const idOf = (n: number) => `input-${n}`
const valueOf = (n: number) => ({ n, text: "a short answer" })
const lineOf = (n: number) => `${JSON.stringify({ id: idOf(n), value: valueOf(n) })}\n`

const load = async () => {
  const [Effect, Schema, FileJournal] = await Promise.all([
    import("effect/Effect"),
    import("effect/Schema"),
    import("@parallelizer/node/FileJournal")
  ])
  const success = Schema.Struct({ n: Schema.Number, text: Schema.String })
  return { Effect, open: (path: string) => FileJournal.make(path, { id: idOf, success }) }
}

const withPath =
  (contender: (path: string) => Promise<Sample>): Contender =>
  async () => {
    const folder = mkdtempSync(join(tmpdir(), "journal-"))
    try {
      return await contender(join(folder, "run.journal"))
    } finally {
      rmSync(folder, { recursive: true })
    }
  }

/** Times `work`, which must leave a record for each input in the file. */
const timeWriting = async (path: string, work: () => unknown): Promise<Sample> => {
  const start = performance.now()
  await work()
  const ms = performance.now() - start
  strictEqual(readFileSync(path, "utf8").split('{"id":"input-').length - 1, COUNT)
  return { ms, extra: { "records a second": (COUNT * 1000) / ms } }
}

const inputs = () => Array.from({ length: COUNT }, (_, n) => n)

const writes = (concurrency: number) =>
  withPath(async (path) => {
    const { Effect, open } = await load()
    const all = Effect.flatMap(open(path), (journal) =>
      Effect.forEach(inputs(), (n) => journal.write(n, valueOf(n)), { concurrency, discard: true })
    )
    return timeWriting(path, () => Effect.runPromise(Effect.scoped(all)))
  })

const bare = withPath((path) =>
  timeWriting(path, () => {
    const fd = openSync(path, "a")
    for (const n of inputs()) writeSync(fd, lineOf(n))
    fsyncSync(fd)
    closeSync(fd)
  })
)

const heapUsed = () => {
  globalThis.gc!()
  return process.memoryUsage().heapUsed
}

const fill = (path: string, count: number, padding: number) => {
  for (let first = 0; first < count; first += 1000) {
    const lines = Array.from({ length: 1000 }, (_, n) => lineOf(first + n).replace("short", "short".padEnd(padding)))
    appendFileSync(path, lines.join(""))
  }
}

const opens = (count: number, padding = 0) =>
  withPath(async (path) => {
    const { Effect, open } = await load()
    await Effect.runPromise(Effect.scoped(open(path)))
    fill(path, count, padding)
    const before = heapUsed()
    const start = performance.now()
    const sample = Effect.map(open(path), (journal) => {
      const ms = performance.now() - start
      const bytes = heapUsed() - before
      strictEqual(journal.has(0) && journal.has(count - 1) && !journal.has(count), true)
      return { ms, tasks: count, extra: { "heap bytes a record": bytes / count } }
    })
    return Effect.runPromise(Effect.scoped(sample))
  })

const suite: Suite = {
  title: "Journal",
  method: "No warm-up. A record is a Struct of about 65 bytes. Writing is timed from `make` until all is on the disk.",
  scenarios: [
    {
      name: "Writing 100,000 records",
      tasks: COUNT,
      columns: ["records a second"],
      contenders: { "one at a time": writes(1), "16 at once": writes(16), "a bare `writeSync` for each": bare }
    },
    {
      name: "Opening a journal",
      tasks: COUNT,
      rounds: 1,
      columns: ["median ms", "heap bytes a record"],
      nodeOptions: ["--expose-gc"],
      contenders: {
        "100,000 records": opens(COUNT),
        "1 million records": opens(10 * COUNT),
        "100,000 records of 2 kB": opens(COUNT, 2000)
      }
    }
  ]
}

export default suite
