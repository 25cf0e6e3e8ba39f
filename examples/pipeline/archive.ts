import * as Pipeline from "@parallelizer/core/Pipeline"
import * as Result from "@parallelizer/core/Result"
import * as Console from "effect/Console"
import * as Data from "effect/Data"
import * as Effect from "effect/Effect"
import { createHash } from "node:crypto"
import { createReadStream, createWriteStream } from "node:fs"
import { mkdir, readdir, rm, writeFile } from "node:fs/promises"
import { join } from "node:path"
import { pipeline as pipeStreams } from "node:stream/promises"
import { createGunzip, createGzip } from "node:zlib"

/** Two folders, or for a child two files. */
export interface Job {
  readonly from: string
  readonly to: string
}

export class FileError extends Data.TaggedError("FileError")<{ readonly message: string }> {}
export class Incomplete extends Data.TaggedError("Incomplete")<{ readonly message: string }> {}

/** Interruption aborts the work and waits for it, so that a finalizer finds its files closed. */
const io = <A>(work: (signal: AbortSignal) => Promise<A>): Effect.Effect<A, FileError> =>
  Effect.async((resume, signal) => {
    const ended = work(signal).then(
      (value) => resume(Effect.succeed(value)),
      (error: Error) => resume(Effect.fail(new FileError({ message: error.message })))
    )
    return Effect.promise(() => ended)
  })

const measure = async (chunks: AsyncIterable<Buffer>) => {
  const hash = createHash("sha256")
  let bytes = 0
  for await (const chunk of chunks) {
    hash.update(chunk)
    bytes += chunk.length
  }
  return { bytes, sha256: hash.digest("hex") }
}

const oneFile = Pipeline.make<Job>().pipe(
  Pipeline.step("compress", ({ from, to }) =>
    io((signal) => pipeStreams(createReadStream(from), createGzip(), createWriteStream(to), { signal }))
  ),
  Pipeline.step("verify", ({ from, to }) =>
    Effect.gen(function* () {
      const original = yield* io((signal) => pipeStreams(createReadStream(from), measure, { signal }))
      const copy = yield* io((signal) => pipeStreams(createReadStream(to), createGunzip(), measure, { signal }))
      return copy.sha256 === original.sha256 ? copy : yield* new FileError({ message: "it differs from its copy" })
    })
  ),
  Pipeline.finalizer((result, { to }) =>
    Result.isSuccess(result) ? Effect.void : Effect.ignore(io(() => rm(to, { force: true })))
  )
)

/** Gives the job with the names of its files. */
export const archive = (size: number): Pipeline.Pipeline<Job, Listed, FileError | Incomplete, never, Listed> =>
  Pipeline.make<Job>().pipe(
    Pipeline.beforeStep(({ name, path }) => (path.length === 1 ? Console.error(`> ${name}`) : Effect.void)),
    Pipeline.step("list files", (job) =>
      io(async () => {
        const entries = await readdir(job.from, { withFileTypes: true })
        return { ...job, names: entries.flatMap((entry) => (entry.isFile() ? entry.name : [])).sort() }
      })
    ),
    Pipeline.abort("nothing to do", { when: ({ names }) => names.length === 0 }),
    // This fails if the folder exists, so nothing is ever overwritten.
    Pipeline.step("make folder", ({ to }) => io(() => mkdir(to))),
    Pipeline.workerPool(
      "pack files",
      size,
      ({ from, names, to }) =>
        names.map((name) => Pipeline.run(oneFile, { from: join(from, name), to: join(to, `${name}.gz`) })),
      (job, results) =>
        Effect.gen(function* () {
          const files = []
          for (const [index, result] of results.entries()) {
            const name = job.names[index]!
            if (Result.isFailure(result)) yield* Console.error(`pipeline: ${name}: ${result.error.message}`)
            else files.push({ name, ...(yield* Effect.orDie(Result.toEffect(result))) })
          }
          if (files.length === results.length) return { ...job, files }
          return yield* new Incomplete({ message: `only ${files.length} of ${results.length} files were packed` })
        })
    ),
    Pipeline.step("write manifest", ({ files, to }) =>
      io(() => writeFile(join(to, "manifest.json"), `${JSON.stringify(files, null, 2)}\n`))
    )
  )

export interface Listed extends Job {
  readonly names: ReadonlyArray<string>
}
