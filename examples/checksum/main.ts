import * as NodeRuntime from "@effect/platform-node/NodeRuntime"
import * as Progress from "@parallelizer/node/Progress"
import * as Threads from "@parallelizer/node/Threads"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Layer from "effect/Layer"
import { statSync } from "node:fs"
import { readArgs } from "./args.js"
import { Checksums, layer, Pool } from "./Checksums.js"

const { paths, size } = readArgs()

const escapes: Record<string, string> = { "\\": "\\\\", "\n": "\\n", "\r": "\\r" }
const escape = (path: string) => path.replace(/[\\\n\r]/g, (character) => escapes[character]!)

/** As sha256sum writes it: a leading backslash says that the name is escaped. */
const line = (digest: string, path: string) =>
  /[\\\n\r]/.test(path) ? `\\${digest}  ${escape(path)}\n` : `${digest}  ${path}\n`

const byPath = (a: { path: string }, b: { path: string }) => (a.path < b.path ? -1 : Number(a.path > b.path))

const program = Effect.gen(function* () {
  const start = performance.now()
  const [pool, worker] = [yield* Pool, yield* Checksums]
  yield* worker.call(paths.map((path) => Buffer.from(path).toString("latin1")))
  const { bytes, problems, sums } = yield* Effect.scoped(
    Effect.zipRight(Progress.show(pool, { label: "checksum" }), worker.wait)
  )

  const lines = sums.sort(byPath).map(({ digest, path }) => line(digest, path))
  const complaints = problems.sort(byPath).map(({ path, reason }) => `checksum: ${escape(path)}: ${reason}\n`)
  const seconds = ((performance.now() - start) / 1000).toFixed(2)
  const summary = `${sums.length} files, ${(bytes / 1e6).toFixed(1)} MB, ${problems.length} unreadable, ${seconds} s\n`
  if (problems.length > 0) process.exitCode = 1
  process.stdout.write(lines.join(""), "latin1")
  process.stderr.write(complaints.join("") + summary, "latin1")
})

// A reader that has seen enough, such as `head`, is no error.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code === "EPIPE") return
  console.error(`checksum: cannot write: ${error.message}`)
  process.exitCode = 1
})

const mayBlock = (path: string) => {
  try {
    const stats = statSync(path)
    return !stats.isFile() && !stats.isDirectory()
  } catch {
    return path === "-"
  }
}

// Nothing can interrupt a thread that waits for a pipe or a terminal, so there a signal gets its default action.
for (const signal of ["SIGINT", "SIGTERM"]) {
  process.once(signal, () => paths.some(mayBlock) && process.removeAllListeners(signal).kill(process.pid, signal))
}

const pool = Threads.layer(Pool, new URL("./task.js", import.meta.url), { size })

NodeRuntime.runMain(Effect.provide(program, Layer.provideMerge(layer, pool)), {
  teardown: (exit, onExit) => onExit(Exit.isInterrupted(exit) ? 130 : Exit.isFailure(exit) ? 1 : 0)
})
