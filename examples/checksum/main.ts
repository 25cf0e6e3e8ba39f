import * as NodeRuntime from "@effect/platform-node/NodeRuntime"
import * as Progress from "@parallelizer/node/Progress"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Layer from "effect/Layer"
import { readArgs } from "./args.js"
import * as BytePaths from "./bytePaths.js"
import { Checksums, layer, visit } from "./Checksums.js"

const { concurrency, paths, threads } = readArgs()

const checksums = threads
  ? (await import("./onThreads.js")).layer(concurrency)
  : Layer.provide(layer(visit, concurrency ?? 16), BytePaths.layer)

const escape = (path: string) => path.replaceAll("\\", "\\\\").replaceAll("\n", "\\n").replaceAll("\r", "\\r")

/** As sha256sum writes it: a leading backslash says that the name is escaped. */
const line = (digest: string, path: string) => `${escape(path) === path ? "" : "\\"}${digest}  ${escape(path)}\n`

const byPath = (a: { path: string }, b: { path: string }) => Number(a.path > b.path) - Number(a.path < b.path)

const program = Effect.gen(function* () {
  const start = performance.now()
  const worker = yield* Checksums
  yield* worker.callAll(paths.map(BytePaths.fromText))
  const { bytes, problems, sums } = yield* Effect.scoped(
    Effect.zipRight(Progress.show(worker, { label: "checksum" }), worker.wait)
  )

  const lines = sums.sort(byPath).map(({ digest, path }) => line(digest, path))
  const complaints = problems.sort(byPath).map(({ path, reason }) => `checksum: ${escape(path)}: ${reason}\n`)
  const seconds = ((performance.now() - start) / 1000).toFixed(2)
  const summary = `${sums.length} files, ${(bytes / 1e6).toFixed(1)} MB, ${problems.length} unreadable, ${seconds} s\n`
  if (problems.length > 0) process.exitCode = 1
  process.stdout.write(BytePaths.toBytes(lines.join("")))
  process.stderr.write(BytePaths.toBytes(complaints.join("") + summary))
})

// A reader that has seen enough, such as `head`, is no error.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code === "EPIPE") return
  console.error(`checksum: cannot write: ${error.message}`)
  process.exitCode = 1
})

NodeRuntime.runMain(Effect.provide(program, checksums), {
  teardown: (exit, onExit) => onExit(Exit.isInterrupted(exit) ? 130 : Exit.isFailure(exit) ? 1 : 0)
})
