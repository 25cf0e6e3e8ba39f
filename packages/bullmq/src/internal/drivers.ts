/**
 * Opens BullMQ's back end on Redis or Postgres. Nothing here reconnects or times out: the first error ends a
 * `Database`, and `connection.ts` opens another.
 */
import { createRedisBackend, type IQueueBackend, PostgresConnection, PostgresQueueBackend } from "bullmq"
import * as Effect from "effect/Effect"
import { constVoid } from "effect/Function"
import * as Redacted from "effect/Redacted"
import type { Redis, RedisOptions } from "ioredis"
import { isIP, Socket } from "node:net"
import type { Address } from "./address.js"
import * as Bulk from "./bulk.js"

/** A job's queue in one database. */
export interface Database extends Bulk.Bulk {
  readonly jobs: IQueueBackend
  /** Where clients ask servers to interrupt jobs. It is a queue apart, so that servers need not read all events. */
  readonly cancellations: IQueueBackend
  /** For `readEvents`, which blocks: the events of `jobs` on a client, and of `cancellations` on a server. */
  readonly events: IQueueBackend
  /** Resolves once everything is connected. */
  readonly ready: () => Promise<unknown>
  /** Cuts every connection without waiting for the other side, which may be gone. */
  readonly close: () => Promise<unknown>
}

/** What a process does with a queue. Only servers lock jobs, and their options are BullMQ's own. */
export interface Role {
  readonly name: string
  readonly locks?: {
    readonly lockDuration: number
    readonly stalledInterval: number
    readonly maxStalledCount: number
  }
}

/** Starts to connect. Errors that belong to no request go to `onError`. */
export type Open = (onError: (error: unknown) => void) => Database

const cancellationsOf = (name: string) => `${name}.cancellations`

const redis =
  (Base: typeof Redis, url: URL, { locks, name }: Role): Open =>
  (onError) => {
    const clients: Array<Redis> = []
    let closed = false
    // BullMQ duplicates a client for each blocking read, and reconnects one whose read is overdue, even after a close.
    class Client extends Base {
      override connect() {
        return closed ? Promise.reject(new Error("Connection is closed.")) : super.connect()
      }
      override duplicate() {
        return connect()
      }
      // Commands that are sent in one turn leave in one write, which spares both ends a system call for each.
      override sendCommand(...args: Parameters<Redis["sendCommand"]>) {
        const { status, stream } = this
        if (status === "ready" && stream.writableCorked === 0) {
          stream.cork()
          process.nextTick(() => stream.uncork())
        }
        return super.sendCommand(...args)
      }
    }
    const host = url.hostname.replace(/^\[|\]$/g, "")
    const options = {
      retryStrategy: null,
      maxRetriesPerRequest: null,
      connectTimeout: 0,
      disconnectTimeout: 0,
      // Node sends no server name unless it is told to, and hosted services route by it.
      ...(url.protocol === "rediss:" && isIP(host) === 0 && { tls: { servername: host } })
    } satisfies RedisOptions
    const connect = (): Redis => {
      const client = new Client(url.href, options)
      clients.push(client.on("error", onError))
      return client
    }

    const main = connect()
    const settings = { ...locks, connection: main }
    const jobs = createRedisBackend(name, settings, { withBlockingConnection: locks !== undefined })
    const events = createRedisBackend(locks ? cancellationsOf(name) : name, settings, { blocking: true })
    for (const backend of [jobs, events]) backend.on("error", onError)
    return {
      jobs,
      cancellations: jobs.forQueue(cancellationsOf(name)),
      events,
      ...Bulk.redis(main, jobs),
      ready: () => Promise.all([jobs.waitUntilReady(), events.waitUntilReady()]),
      close: () => {
        closed = true
        const open = clients.filter((client) => client.status !== "end")
        return Promise.all(open.map((client) => new Promise((resolve) => client.once("end", resolve).disconnect())))
      }
    }
  }

const postgres =
  (url: URL, { locks, name }: Role): Open =>
  (onError) => {
    const sockets = new Set<Socket>()
    let closed = false
    // In the URL, `options` would replace the search path that BullMQ sets. Given apart, it is added to.
    const bare = new URL(url)
    if (bare.searchParams.has("options")) bare.searchParams.delete("options")
    const connection = new PostgresConnection({
      connectionString: bare.href,
      options: url.searchParams.get("options") ?? undefined,
      migrate: true,
      max: 8,
      // pg closes politely, which never ends if the server is silent. Owning the sockets lets `close` cut them.
      stream: () => {
        const socket = new Socket()
        sockets.add(socket.once("close", () => sockets.delete(socket)))
        if (closed) process.nextTick(() => socket.destroy())
        return socket
      }
    })
    // A client that is checked out, as it is for the migration, has no listener and would crash the process.
    connection.pool.on("connect", (client) => client.on("error", onError))

    const jobs = new PostgresQueueBackend(connection, name, { ...locks, connection: bare.href })
    jobs.on("error", onError)
    const cancellations = jobs.forQueue(cancellationsOf(name))
    return {
      jobs,
      cancellations,
      events: locks ? cancellations : jobs,
      ...Bulk.postgres(connection, name),
      ready: () => jobs.waitUntilReady().then(() => connection.getListenClient()),
      close: async () => {
        closed = true
        for (const backend of [cancellations, jobs]) backend.disconnect().catch(constVoid)
        // One turn lets the idle connections say goodbye.
        await new Promise(setImmediate)
        await Promise.all(
          [...sockets].map((socket) => new Promise((resolve) => socket.once("close", resolve).destroy()))
        )
      }
    }
  }

/** Only the driver that the address needs is loaded. BullMQ loads pg itself. */
export const load = (address: Address, role: Role): Effect.Effect<Open> => {
  const url = new URL(Redacted.value(address.url))
  return address.kind === "postgres"
    ? Effect.succeed(postgres(url, role))
    : Effect.promise(async () => redis((await import("ioredis")).Redis, url, role))
}
