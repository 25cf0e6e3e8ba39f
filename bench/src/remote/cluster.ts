/** A database and serving processes, fresh for each measurement. */
import { fork } from "node:child_process"
import { once } from "node:events"
import { startPostgres, startRedis } from "../../../packages/bullmq/test/support/dist/databases.js"

export interface Cluster {
  readonly database: "Redis" | "Postgres"
  readonly servers: number
  /** Of each server. */
  readonly concurrency: number
  /** How long each task waits. */
  readonly millis: number
}

/** What a serving process is told. */
export interface Orders extends Cluster {
  readonly library: "ours" | "bare"
  readonly url: string
}

export const queueName = "double"

/** Runs `use` once every server is ready. */
export const withCluster = async <A>(
  library: Orders["library"],
  cluster: Cluster,
  use: (url: string) => Promise<A>
): Promise<A> => {
  const { dispose, url } = await (cluster.database === "Redis" ? startRedis() : startPostgres({ durable: true }))
  const orders = JSON.stringify({ ...cluster, library, url } satisfies Orders)
  const servers = Array.from({ length: cluster.servers }, () => fork(new URL("./server.js", import.meta.url), [orders]))
  const exits = servers.map((server) => once(server, "exit"))
  try {
    const work = Promise.all(servers.map((server) => once(server, "message"))).then(() => use(url))
    return await Promise.race([work, Promise.race(exits).then(() => Promise.reject(new Error("A server exited")))])
  } finally {
    for (const server of servers) server.kill()
    await Promise.all(exits)
    await dispose()
  }
}
