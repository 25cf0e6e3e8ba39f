import { createHash } from "node:crypto"
import type { PlatformError } from "@effect/platform/Error"
import { FileSystem } from "@effect/platform/FileSystem"
import type { ClosedError } from "@parallelizer/core/Errors"
import * as Result from "@parallelizer/core/Result"
import * as Runner from "@parallelizer/core/Runner"
import * as Worker from "@parallelizer/core/Worker"
import * as Cause from "effect/Cause"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import type * as Layer from "effect/Layer"
import * as Stream from "effect/Stream"

type Found =
  | { readonly _tag: "File"; readonly digest: string; readonly bytes: number }
  | { readonly _tag: "Folder"; readonly paths: ReadonlyArray<string> }
  | { readonly _tag: "Other" }

export interface Report {
  readonly sums: Array<{ readonly path: string; readonly digest: string }>
  readonly problems: Array<{ readonly path: string; readonly reason: string }>
  bytes: number
}

/** The worker, as a service: give it paths, then wait for the report. */
export class Checksums extends Context.Tag("Checksums")<
  Checksums,
  Worker.Worker<string, Found, PlatformError, Report, ClosedError>
>() {}

/** Reads at most 1 MB at a time, so memory does not grow with the file's size. */
const hashFile = (fs: FileSystem, path: string, bytes: number) =>
  fs.stream(path, { chunkSize: Math.min(bytes + 4096, 1 << 20) }).pipe(
    Stream.runFold(createHash("sha256"), (hash, chunk) => hash.update(chunk)),
    Effect.map((hash): Found => ({ _tag: "File", digest: hash.digest("hex"), bytes }))
  )

const visit = (path: string): Effect.Effect<Found, PlatformError, FileSystem> =>
  Effect.gen(function* () {
    const fs = yield* FileSystem
    const { size, type } = yield* fs.stat(path)
    if (type === "File") return yield* hashFile(fs, path, Number(size))
    if (type !== "Directory") return { _tag: "Other" }
    const prefix = path.endsWith("/") ? path : `${path}/`
    return { _tag: "Folder", paths: (yield* fs.readDirectory(path)).map((name) => prefix + name) }
  })

const runner = Runner.fold({
  // Many at once.
  run: visit,
  initial: (): Report => ({ sums: [], problems: [], bytes: 0 }),
  // One at a time, so the report needs no lock. What a folder holds goes back to the worker.
  integrate: (report, result, path, worker) => {
    if (Result.isFailure(result)) report.problems.push({ path, reason: result.error.description ?? "unreadable" })
    else if (!Result.isSuccess(result)) report.problems.push({ path, reason: Cause.pretty(result.cause) })
    else if (result.value._tag === "Folder") return Effect.as(worker.callAll(result.value.paths), report)
    else if (result.value._tag === "File") {
      report.sums.push({ path, digest: result.value.digest })
      report.bytes += result.value.bytes
    }
    return report
  }
})

export const layer = (concurrency: number): Layer.Layer<Checksums, never, FileSystem> =>
  Worker.layer(Checksums, runner, { concurrency })
