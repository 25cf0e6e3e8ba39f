import * as Threads from "@parallelizer/node/Threads"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import { systemError } from "./bytePaths.js"
import * as Checksums from "./Checksums.js"

/** The same worker with another `run`. It keeps many calls in flight, so that small files travel in batches. */
export const layer = (size: number | undefined): Layer.Layer<Checksums.Checksums, Error> =>
  Layer.unwrapScoped(
    Effect.gen(function* () {
      const pool = yield* Threads.make<typeof import("./task.js")>(new URL("./task.js", import.meta.url), { size })
      const run = (path: string) => Effect.catchAllDefect(pool.run(path), (cause) => systemError("visit", path, cause))
      return Checksums.layer(run, 128 * pool.size)
    })
  )
