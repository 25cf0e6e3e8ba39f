/** The transport to Postgres: a pool, and one connection that listens for the events of every queue. */
import {
  assertSchemaCompatibility,
  DEFAULT_SCHEMA,
  LATEST_SCHEMA_VERSION,
  type PgQueryable,
  type PostgresPoolConfig,
  quoteSchemaName,
  runMigrations,
  SchemaMigrationRequiredError
} from "bullmq"
import { constVoid } from "effect/Function"
import { Client, Pool } from "pg"
import * as Inside from "./inside.js"
import { cut, type Driver, type OnError } from "./transport.js"

/** Reads the schema's version, which needs no lock and no special right, and migrates only if it must. */
const prepare = async (client: PgQueryable, schema: string, config: PostgresPoolConfig): Promise<void> => {
  const options = { skipVersionCheck: config.skipVersionCheck === true }
  const mayMigrate = config.migrate !== false && config.skipMigrations !== true
  const version = await assertSchemaCompatibility(client, schema, options).catch((error: unknown) =>
    mayMigrate && error instanceof SchemaMigrationRequiredError ? 0 : Promise.reject(error)
  )
  if (version >= LATEST_SCHEMA_VERSION || !mayMigrate) return
  // Postgres does not notice that a client has left while it waits for a lock, as it does during a dump.
  await client.query("SET lock_timeout = '10s'")
  await runMigrations(client, schema, options).catch((error: Error) => {
    throw new Error(`the schema "${schema}" is missing or behind, and could not be migrated: ${error.message}`)
  })
  await client.query("RESET lock_timeout")
}

/** Connects to Postgres. */
export const driver: Driver = (target, onError) => {
  const config = target as PostgresPoolConfig & { readonly onConnect?: (client: Client) => unknown }
  const schema = config.schema ?? DEFAULT_SCHEMA
  const searchPath = `SET search_path TO ${quoteSchemaName(schema)}`
  const clients = new Set<Client>()
  const idle = new WeakSet<Client>()

  // pg closes politely, which never ends if the server is silent. Knowing every client lets `close` cut them.
  class Known extends Client {
    constructor(options?: object) {
      super(options)
      // An error with no listener would crash the process.
      clients.add(this.on("error", constVoid).once("end", () => clients.delete(this)))
    }
  }
  const socketsOf = (some: Iterable<Client>) => Array.from(some, (client) => client.connection.stream)

  const pool = new Pool({
    max: 8,
    ...config,
    Client: Known,
    // BullMQ would send the search path among the startup options, which PgBouncer refuses.
    onConnect: async (client: Client) => {
      await config.onConnect?.(client)
      await client.query(searchPath)
    }
  })
  pool.on("error", onError)
  pool.on("acquire", (client: Client) => idle.delete(client))
  pool.on("release", (_: unknown, client: Client) => idle.add(client))

  const listen = (onLost: OnError, name?: string) => {
    const client = new Known({ keepAlive: true, keepAliveInitialDelayMillis: 10_000, ...config })
    client.setMaxListeners(0).on("error", onLost)
    let last: Promise<unknown> = client.connect().then(() => idle.add(client))
    // A client takes one query at a time, and several queues may ask at once.
    const query = <Row>(text: string, values?: ReadonlyArray<unknown>) => {
      const answer = last.then(() => {
        idle.delete(client)
        return client.query<Row>(text, values).finally(() => idle.add(client))
      })
      last = answer
      answer.catch(onLost)
      return answer
    }
    last.catch(onLost)
    if (name !== undefined) void query("SELECT set_config('application_name', $1, false)", [name])
    return { client, query, ready: last }
  }

  const start = async () => {
    const client = await pool.connect()
    await prepare(client, schema, config).finally(() => client.release())
  }

  let forEvents: Inside.Listener | undefined
  return {
    ready: start(),
    lend: (build, onLost) => {
      const own: Array<Client> = []
      // BullMQ counts a queue's workers by the connections that bear its name, so each needs one of its own.
      const forWorker = (queue: string) => {
        const listener = listen(onLost, queue)
        own.push(listener.client)
        return listener
      }
      build({
        options: { connection: {} },
        backend: Inside.postgresBackend(pool, forWorker, () => (forEvents ??= listen(onError))),
        layout: (queue) => Inside.onPostgres(pool, queue)
      })
      return {
        isConnecting: () => false,
        close: () => {
          for (const client of own) client.end().catch(constVoid)
          return cut(socketsOf(own))
        }
      }
    },
    wires: () => Array.from(clients, (client) => ({ socket: client.connection.stream, owed: !idle.has(client) })),
    close: () => {
      pool.end().catch(constVoid)
      forEvents?.client.end().catch(constVoid)
      return cut(socketsOf(clients))
    }
  }
}
