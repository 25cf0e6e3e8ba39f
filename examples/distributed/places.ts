// Three ways to get a `run`.
import * as Remote from "@parallelizer/bullmq/Remote"
import * as Threads from "@parallelizer/node/Threads"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import type * as Redacted from "effect/Redacted"
import * as Schema from "effect/Schema"
import type * as Scope from "effect/Scope"
import type { Run } from "./runner.js"
import task, { idOf } from "./task.js"

const CountPrimes = Remote.job({
  name: "count-primes",
  input: Schema.Struct({ from: Schema.NonNegativeInt, to: Schema.NonNegativeInt }),
  success: Schema.NonNegativeInt,
  error: Schema.TaggedStruct("TooWide", { splitAt: Schema.NonNegativeInt })
})

const makePool = Threads.make<typeof import("./task.js")>(new URL("./task.js", import.meta.url))

export const onFibers: Effect.Effect<Run> = Effect.succeed(task)

export const onThreads: Effect.Effect<Run, Error, Scope.Scope> = Effect.map(makePool, (pool) => pool.run)

/** A count that is to `resume` names its jobs, so that its next life finds those that this one left behind. */
export const onServers = (
  connection: Redacted.Redacted,
  resume: boolean
): Effect.Effect<Run, Remote.RemoteError, Scope.Scope> =>
  Effect.map(Remote.client(CountPrimes, { connection, id: resume ? idOf : undefined }), (client) => client.run)

/** Tasks run on threads, which leaves the event loop free to renew their locks. */
export const server = (connection: Redacted.Redacted): Layer.Layer<never, Error> =>
  Layer.unwrapScoped(
    Effect.map(makePool, (pool) =>
      Remote.serve(CountPrimes, pool.run, { connection, concurrency: pool.size, stallTimeout: "5 seconds" })
    )
  )
