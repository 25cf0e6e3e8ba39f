import type { ClosedError } from "@parallelizer/core/Errors"
import * as Result from "@parallelizer/core/Result"
import * as Runner from "@parallelizer/core/Runner"
import * as Worker from "@parallelizer/core/Worker"
import type * as Threads from "@parallelizer/node/Threads"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import type { Found } from "./task.js"

type Paths = ReadonlyArray<string>

export interface Report {
  readonly sums: Array<{ readonly path: string; readonly digest: string }>
  readonly problems: Array<{ readonly path: string; readonly reason: string }>
  bytes: number
}

/** The threads that read and hash. */
export class Pool extends Context.Tag("Pool")<Pool, Threads.Threads<typeof import("./task.js")>>() {}

/** The worker, as a service: give it lists of paths, then wait for the report. */
export class Checksums extends Context.Tag("Checksums")<
  Checksums,
  Worker.Worker<Paths, Array<Found>, never, Report, ClosedError>
>() {}

/** Adds to the report, and gives what the folders among the paths hold: folders apart, so that no large file delays them. */
const note = (report: Report, paths: Paths, all: Array<Found>): Array<Paths> => {
  all.forEach((found, index) => {
    const path = paths[index]!
    if (found._tag === "Problem") report.problems.push({ path, reason: found.reason })
    else if (found._tag === "File") {
      report.sums.push({ path, digest: found.digest })
      report.bytes += found.bytes
    }
  })
  const listed = all.filter((found) => found._tag === "Folder")
  return [listed.flatMap(({ folders }) => folders), listed.flatMap(({ files }) => files)].filter(
    ({ length }) => length > 0
  )
}

export const layer: Layer.Layer<Checksums, never, Pool> = Layer.unwrapEffect(
  Effect.map(Pool, (pool) => {
    const runner = Runner.fold({
      // Many at once. `map` sends small files to the threads in batches, and large ones one by one.
      run: (paths: Paths) => pool.map(paths),
      initial: (): Report => ({ sums: [], problems: [], bytes: 0 }),
      // One at a time, so the report needs no lock. What a folder holds goes back to the worker.
      integrate: (report, result, paths, worker) =>
        Result.toEffect(result).pipe(
          Effect.flatMap((found) => worker.callAll(note(report, paths, found))),
          Effect.as(report)
        )
    })
    return Worker.layer(Checksums, runner, { concurrency: 16 })
  })
)
