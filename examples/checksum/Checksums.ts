import { createHash, hash } from "node:crypto"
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

export type Found =
  | { readonly _tag: "File"; readonly digest: string; readonly bytes: number }
  | { readonly _tag: "Folder"; readonly names: ReadonlyArray<string> }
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

const chunkSize = 1 << 20

/** Holds one chunk at a time, so memory does not grow with a file's size. A Stream costs more than a small file does. */
const digestOf = (fs: FileSystem, path: string, bytes: number) =>
  bytes <= chunkSize
    ? Effect.map(fs.readFile(path), (content) => hash("sha256", content))
    : fs.stream(path, { chunkSize }).pipe(
        Stream.runFold(createHash("sha256"), (sum, chunk) => sum.update(chunk)),
        Effect.map((sum) => sum.digest("hex"))
      )

export const visit = (path: string): Effect.Effect<Found, PlatformError, FileSystem> =>
  Effect.gen(function* () {
    const fs = yield* FileSystem
    const { size, type } = yield* fs.stat(path)
    if (type === "Directory") return { _tag: "Folder", names: yield* fs.readDirectory(path) }
    if (type !== "File") return { _tag: "Other" }
    return { _tag: "File", digest: yield* digestOf(fs, path, Number(size)), bytes: Number(size) }
  })

export const layer = <R>(
  run: (path: string) => Effect.Effect<Found, PlatformError, R>,
  concurrency: number
): Layer.Layer<Checksums, never, R> => {
  const runner = Runner.fold({
    // Many at once.
    run,
    initial: (): Report => ({ sums: [], problems: [], bytes: 0 }),
    // One at a time, so the report needs no lock. What a folder holds goes back to the worker.
    integrate: (report, result, path, worker) => {
      if (Result.isFailure(result)) report.problems.push({ path, reason: result.error.description ?? "unreadable" })
      else if (!Result.isSuccess(result)) report.problems.push({ path, reason: Cause.pretty(result.cause) })
      else if (result.value._tag === "Folder") {
        const prefix = path.endsWith("/") ? path : `${path}/`
        return Effect.as(worker.callAll(result.value.names.map((name) => prefix + name)), report)
      } else if (result.value._tag === "File") {
        report.sums.push({ path, digest: result.value.digest })
        report.bytes += result.value.bytes
      }
      return report
    }
  })
  return Worker.layer(Checksums, runner, { concurrency })
}
