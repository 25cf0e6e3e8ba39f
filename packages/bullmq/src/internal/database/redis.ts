/** The transport to Redis: one shared connection, or one to each node of a Cluster. */
import { createRedisBackend } from "bullmq"
import { constVoid } from "effect/Function"
import { type Cluster, Redis, type RedisOptions } from "ioredis"
import { isIP, type Socket } from "node:net"
import { isInstance, type Target } from "../address.js"
import * as Inside from "./inside.js"
import { cut, type Driver } from "./transport.js"

type Client = Redis | Cluster
type Overrides = Omit<RedisOptions, "replyMapping">

// These replace the user's own settings, which suit short commands and not ones that block.
const required = {
  maxRetriesPerRequest: null,
  enableOfflineQueue: true,
  enableAutoPipelining: false,
  lazyConnect: false,
  // The check asks for INFO, which a user without @dangerous may not do.
  enableReadyCheck: false,
  connectTimeout: 0,
  disconnectTimeout: 0,
  commandTimeout: undefined,
  socketTimeout: undefined
}

const isCluster = (client: Client): client is Cluster => client.isCluster
const nodesOf = (client: Client): Array<Redis> => (isCluster(client) ? client.nodes() : [client])
// A node has no socket until it starts to connect.
const socketOf = (node: Redis) => node.stream as Socket | undefined

const fromOptions = ({ url, ...options }: Target, overrides: Overrides): Redis => {
  if (typeof url !== "string") return new Redis({ ...options, ...overrides })
  const { hostname, protocol } = new URL(url)
  const host = hostname.replace(/^\[|\]$/g, "")
  // Node sends no server name unless it is told to, and hosted services route by it.
  const tls = protocol === "rediss:" && isIP(host) === 0 && { tls: { servername: host } }
  return new Redis(url, { ...tls, ...options, ...overrides })
}

/** A new connection. An instance of the user's is only copied, so it is never blocked, changed or closed. */
const connect = (target: Target, retryAfter: number | null, connectionName?: string): Client => {
  const retry = () => retryAfter
  const own = { ...(required as unknown as Overrides), ...(connectionName !== undefined && { connectionName }) }
  const overrides = { ...own, retryStrategy: retry, sentinelRetryStrategy: retry }
  if (!isInstance(target)) return fromOptions(target, overrides)
  const given = target as unknown as Client
  if (!isCluster(given)) return given.duplicate(overrides)
  return given.duplicate([], {
    clusterRetryStrategy: retry,
    enableOfflineQueue: true,
    enableAutoPipelining: false,
    lazyConnect: false,
    scaleReads: "master",
    redisOptions: { ...(given.options.redisOptions as Overrides), ...own, lazyConnect: true }
  })
}

const close = (clients: ReadonlyArray<Client>): Promise<void> => {
  const sockets = clients.flatMap(nodesOf).flatMap((node) => socketOf(node) ?? [])
  for (const client of clients) {
    // BullMQ reconnects a client whose blocking read is overdue, even after a close.
    client.connect = () => Promise.reject(new Error("Connection is closed."))
    client.disconnect()
  }
  return cut(sockets)
}

/** Has the commands of one turn leave in one write, which spares both ends a system call for each. */
const writeInBatches = (client: Redis) => {
  const send = client.sendCommand.bind(client)
  client.sendCommand = (...args) => {
    const { status, stream } = client
    if (status === "ready" && stream.writableCorked === 0) {
      stream.cork()
      process.nextTick(() => stream.uncork())
    }
    return send(...args)
  }
}

/** Connects to Redis. */
export const driver: Driver = (target, onError) => {
  const shared = connect(target, null)
  shared.on("error", onError).on("end", () => onError(new Error("Connection is closed.")))
  if (!isCluster(shared)) writeInBatches(shared)
  let skipVersionCheck = false

  const start = async () => {
    await new Promise((resolve) => shared.once("ready", resolve))
    // BullMQ reads the version from INFO. Without it, it keeps to the commands of the oldest Redis that it knows.
    await shared.info("server").catch(() => (skipVersionCheck = true))
  }

  return {
    ready: start(),
    lend: (build) => {
      const own: Array<Client> = []
      // BullMQ duplicates the client for each blocking read, and reports the errors of the copies. They reconnect by
      // themselves, because it also drops one whose read is slow, which need not be an outage.
      const duplicate = (first?: RedisOptions, second?: { readonly redisOptions?: RedisOptions }) => {
        const client = connect(target, 100, (second?.redisOptions ?? first)?.connectionName)
        own.push(client.on("error", constVoid))
        return client
      }
      Object.assign(shared, { duplicate })
      build({
        options: { connection: shared, skipVersionCheck },
        backend: createRedisBackend,
        layout: (queue) => Inside.onRedis(shared, queue)
      })
      return {
        isConnecting: () => own.some(({ status }) => status !== "ready" && status !== "end"),
        close: () => close(own)
      }
    },
    wires: () =>
      nodesOf(shared).flatMap((node) => {
        const socket = socketOf(node)
        return socket === undefined ? [] : [{ socket, owed: node.commandQueue.length > 0 }]
      }),
    close: () => close([shared])
  }
}
