/**
 * A `run` that executes on other machines, through a BullMQ queue on Redis or Postgres.
 *
 * Execution is at least once: a task whose server is lost runs again. Each call settles exactly once.
 */
import { InvalidOptionError } from "@parallelizer/core/Errors"
import * as Config from "effect/Config"
import * as Effect from "effect/Effect"
import type * as Layer from "effect/Layer"
import type * as Redacted from "effect/Redacted"
import * as Schema from "effect/Schema"
import type * as Scope from "effect/Scope"
import type { Concurrency } from "effect/Types"
import {
  type ConfigError,
  type DurationInput,
  scopedLayer,
  scopedLayerDiscard,
  type Tag,
  type Wrap
} from "#effect/names"
import type { Codec } from "#effect/schemas"
import type { RemoteError } from "./Errors.js"
import * as Address from "./internal/address.js"
import * as Calling from "./internal/client/client.js"
import * as Options from "./internal/options.js"
import * as Serving from "./internal/server/server.js"

export { RemoteError } from "./Errors.js"

/** What clients and servers agree on: a queue's name, and the Schemas of a task from `I` to `A` or `E`. */
export interface Job<I, A, E = never> {
  readonly name: string
  readonly input: Codec<I, unknown>
  readonly success: Codec<A, unknown>
  readonly error: Codec<E, unknown>
  readonly maxBytes: number
}

/** The options of `job`. Each Schema must encode to plain data: primitives, arrays and plain objects. */
export interface JobOptions<I, A, E, EncodedI, EncodedA, EncodedE> {
  /** The name of the BullMQ queue. */
  readonly name: string
  readonly input: Codec<I, EncodedI>
  readonly success: Codec<A, EncodedA>
  /** Default: the task has no typed errors. */
  readonly error?: Codec<E, EncodedE> | undefined
  /** The most that a stored request or reply may take. Default: 1 MiB. */
  readonly maxBytes?: number | undefined
}

/** The options of one call. A call that has either travels alone, not in a pack. */
export interface RunOptions {
  /** Higher starts first, and equals in the order of the calls. An integer within ±2,097,151. Default: 0. */
  readonly priority?: number | undefined
  /** How long the job waits in the database, in real time, before it joins the line. */
  readonly delay?: DurationInput | undefined
}

/** The calling side of a job. */
export interface Client<I, A, E = never> {
  /**
   * Runs the task on some server, and ends as it did. Waits for as long as there is no server.
   *
   * Interruption removes a waiting job, or interrupts a running one and awaits its finalizers for up to
   * `cancelTimeout`.
   */
  readonly run: {
    (input: I, options: RunOptions | undefined): Effect.Effect<A, E | RemoteError>
    (input: I): Effect.Effect<A, E | RemoteError>
  }
}

/**
 * A database: a `redis://`, `rediss://`, `postgres://` or `postgresql://` URL, or what BullMQ takes as its own
 * `connection`. That is ioredis's options, Sentinel's among them, or an ioredis `Redis` or `Cluster`; or pg's pool
 * options or `Pool`. Remote opens its own connections with the settings of an instance, and leaves the instance alone.
 */
export type Connection = string | Redacted.Redacted | { readonly redis: object } | { readonly postgres: object }

/** The options of `client`. */
export interface ClientOptions<I = unknown> {
  readonly connection: Connection
  /** BullMQ's key prefix, which the servers must have too. Default: `"bull"`, and on a Cluster `"{bull}"`. */
  readonly prefix?: string | undefined
  /**
   * Sends up to `size` calls in one job. The oldest waits `within` for company; by default a pack takes whatever
   * gathered while the last was sent. Each call keeps its own outcome, span and cancellation.
   */
  readonly pack?: { readonly size: number; readonly within?: DurationInput | undefined } | undefined
  /**
   * Names each call's job. A call whose id is in the queue gets the outcome of that job, whoever added it. A success
   * stays there for the servers' `retention`, and a failure until a caller has received it. Not with `pack`.
   */
  readonly id?: ((input: I) => string) | undefined
  /** How long the database may stay away before calls fail. Default: 30 seconds. */
  readonly outageTimeout?: DurationInput | undefined
  /** How long an interrupted call waits for its job to stop. The client keeps trying after that. Default: 1 second. */
  readonly cancelTimeout?: DurationInput | undefined
}

/** The options of `serve`. */
export interface ServeOptions {
  readonly connection: Connection
  /** BullMQ's key prefix, which the clients must have too. Default: `"bull"`, and on a Cluster `"{bull}"`. */
  readonly prefix?: string | undefined
  /** How many tasks this server runs at once. Left out, or 0 and below: the number of CPU cores. */
  readonly concurrency?: Concurrency | undefined
  /** How long a server may be silent before its jobs run elsewhere. Default: 30 seconds. */
  readonly stallTimeout?: DurationInput | undefined
  /** How many times a job is run again after losing its server. Default: 3. */
  readonly maxStalls?: number | undefined
  /** At shutdown, how long running tasks may go on before they are interrupted and handed back. Default: none. */
  readonly gracePeriod?: DurationInput | undefined
  /** How long a finished job is kept for a client that does not collect it. Default: 1 hour. */
  readonly retention?: DurationInput | undefined
  /** Limits on all servers together, in jobs. They are stored with the queue, and hold until they are replaced. */
  readonly fleet?:
    | {
        readonly concurrency?: number | undefined
        readonly rateLimit?: { readonly limit: number; readonly interval: DurationInput } | undefined
      }
    | undefined
}

const day = 24 * 60 * 60 * 1000

/**
 * Describes a job. Throws an `InvalidOptionError` for an option that it cannot use.
 *
 * @example
 * ```ts
 * // job.ts
 * import { Remote } from "@parallelizer/bullmq"
 * import { Schema } from "effect"
 *
 * export const Square = Remote.job({ name: "square", input: Schema.Number, success: Schema.Number })
 * ```
 */
export const job = <I, A, E = never, EncodedI = unknown, EncodedA = unknown, EncodedE = unknown>(
  options: JobOptions<I, A, E, EncodedI, EncodedA, EncodedE>
): Job<I, A, E> => ({
  name: Options.queueName(options.name),
  input: Options.schema("input", options.input),
  success: Options.schema("success", options.success),
  error: Options.schema("error", options.error ?? Schema.Never),
  maxBytes: Options.integer("maxBytes", options.maxBytes ?? 1024 * 1024, 1)
})

const location = (name: string, { connection, prefix }: Pick<ServeOptions, "connection" | "prefix">) => {
  const address = Address.parse(connection)
  return { address, place: Address.place(address, name, prefix) }
}

const packing = <I>({ id, pack }: ClientOptions<I>) => {
  if (pack === undefined) return undefined
  if (id !== undefined) throw new InvalidOptionError({ option: "pack", allowed: 'left out with "id"', given: pack })
  const { size, within = 0 } = Options.group("pack", pack)
  return { size: Options.integer("pack.size", size, 1), within: Options.millis("pack.within", within) }
}

const fleetLimits = ({ fleet = {} }: ServeOptions) => {
  const { concurrency, rateLimit } = Options.group("fleet", fleet)
  const rate = rateLimit === undefined ? undefined : Options.group("fleet.rateLimit", rateLimit)
  return {
    fleetConcurrency: concurrency === undefined ? undefined : Options.integer("fleet.concurrency", concurrency, 1),
    fleetRate: rate && {
      limit: Options.integer("fleet.rateLimit.limit", rate.limit, 1),
      interval: Options.millis("fleet.rateLimit.interval", rate.interval, 1, 365 * day)
    }
  }
}

/**
 * Connects, and fails if the database cannot be reached. Interruption abandons the attempt.
 *
 * Closing the scope fails the calls that still wait, with the reason `Closed`, and cancels their jobs.
 *
 * @example
 * ```ts
 * import { Remote } from "@parallelizer/bullmq"
 * import { Effect } from "effect"
 * import { Square } from "./job.js"
 *
 * const connection = process.env.QUEUE_URL!
 * const server = Remote.serve(Square, (n) => Effect.succeed(n * n), { connection }) // Usually in another process.
 * const program = Effect.flatMap(Remote.client(Square, { connection }), (client) => client.run(7))
 * console.log(await Effect.runPromise(Effect.provide(Effect.scoped(program), server))) // Output: 49
 * ```
 */
export const client = <I, A, E>(
  job: Job<I, A, E>,
  options: ClientOptions<NoInfer<I>>
): Effect.Effect<Client<I, A, E>, RemoteError, Scope.Scope> =>
  Effect.suspend(() =>
    Calling.make(job, {
      ...location(job.name, options),
      pack: packing(options),
      id: options.id === undefined ? undefined : Options.callable("id", options.id),
      outageTimeout: Options.millis("outageTimeout", options.outageTimeout ?? "30 seconds"),
      cancelTimeout: Options.millis("cancelTimeout", options.cancelTimeout ?? "1 second")
    })
  ).pipe(Effect.map((run) => ({ run })))

/** A client as a service, under a tag of yours. */
export const layer = <Id, I, A, E>(
  tag: Tag<Id, Client<I, A, E>>,
  job: Job<I, A, E>,
  options: ClientOptions<NoInfer<I>>
): Layer.Layer<Id, RemoteError> => scopedLayer(tag, client(job, options))

/** Like `layer`, with options that come from a `Config`. */
export const layerConfig = <Id, I, A, E>(
  tag: Tag<Id, Client<I, A, E>>,
  job: Job<I, A, E>,
  options: Wrap<ClientOptions<NoInfer<I>>>
): Layer.Layer<Id, RemoteError | ConfigError> =>
  scopedLayer(
    tag,
    Effect.flatMap(Config.unwrap(options), (unwrapped) => client(job, unwrapped))
  )

/**
 * Runs a job's tasks for as long as the layer lives, each in a fiber of its own. It fails if the database cannot be
 * reached at start, and outwaits any later outage.
 *
 * At shutdown it takes no more jobs. Tasks that outlast `gracePeriod` are interrupted and awaited, and their jobs are
 * handed back for another server to run.
 *
 * @example
 * ```ts
 * import { Remote } from "@parallelizer/bullmq"
 * import { Effect, Layer } from "effect"
 * import { Square } from "./job.js"
 *
 * const options = { connection: process.env.QUEUE_URL!, concurrency: 32, gracePeriod: "10 seconds" } as const
 * const server = Remote.serve(Square, (n) => Effect.succeed(n * n), options)
 * await Effect.runPromise(Effect.race(Layer.launch(server), Effect.sleep("200 millis"))) // Serves until interrupted.
 * ```
 */
export const serve = <I, A, E, R = never>(
  job: Job<I, A, E>,
  run: (input: I) => Effect.Effect<NoInfer<A>, NoInfer<E>, R>,
  options: ServeOptions
): Layer.Layer<never, RemoteError, R> =>
  scopedLayerDiscard(
    Effect.suspend(() =>
      Serving.make(job, Options.callable("run", run), {
        ...location(job.name, options),
        ...fleetLimits(options),
        concurrency: options.concurrency,
        stallTimeout: Options.millis("stallTimeout", options.stallTimeout ?? "30 seconds", 100, day),
        maxStalls: Options.integer("maxStalls", options.maxStalls ?? 3, 0),
        gracePeriod: Options.millis("gracePeriod", options.gracePeriod ?? 0),
        retention: Options.millis("retention", options.retention ?? "1 hour", 100)
      })
    )
  )
