/** Redis as it is run in production, from `redis-server` on loopback: a Cluster, and a pair under a Sentinel. */
import { Redis } from "ioredis"
import { setTimeout as sleep } from "node:timers/promises"
import { type Database, password, reservePort, startRedis } from "./databases.js"

export const portOf = ({ url }: Database): number => Number(new URL(url).port)

/** Sends one command as the administrator. */
export const command = async (url: string, name: string, ...args: Array<string | number>): Promise<unknown> => {
  const client = new Redis(url, { retryStrategy: null }).on("error", () => undefined)
  return client.call(name, ...args).finally(() => client.disconnect())
}

const until = async (condition: () => Promise<boolean>) => {
  while (!(await condition())) await sleep(50)
}

export const startCluster = async (): Promise<Array<Database>> => {
  const nodes: Array<Database> = []
  const slots = 16_384
  for (const index of [0, 1, 2]) {
    const bus = await reservePort()
    const node = await startRedis(["--cluster-enabled", "yes", "--cluster-port", String(bus)])
    const [from, to] = [index, index + 1].map((n) => Math.floor((slots * n) / 3))
    await command(node.url, "CLUSTER", "ADDSLOTSRANGE", from!, to! - 1)
    await command(node.url, "CLUSTER", "SET-CONFIG-EPOCH", index + 1)
    for (const { url } of nodes) await command(url, "CLUSTER", "MEET", "127.0.0.1", portOf(node), bus)
    nodes.push(node)
  }
  for (const { url } of nodes)
    await until(async () => String(await command(url, "CLUSTER", "INFO")).includes("state:ok"))
  return nodes
}

export const startReplicaOf = (primary: Database): Promise<Database> =>
  startRedis(["--replicaof", "127.0.0.1", String(portOf(primary)), "--masterauth", password])

export const sentinelGroup = "jobs"

/** Resolves once the Sentinel could promote the replica. */
export const startSentinel = async (): Promise<Record<"primary" | "replica" | "sentinel", Database>> => {
  const primary = await startRedis(["--repl-diskless-sync-delay", "0"])
  const replica = await startReplicaOf(primary)
  await until(async () => String(await command(replica.url, "INFO", "replication")).includes("master_link_status:up"))
  const config = [
    `sentinel monitor ${sentinelGroup} 127.0.0.1 ${portOf(primary)} 1`,
    `sentinel auth-pass ${sentinelGroup} ${password}`,
    `sentinel down-after-milliseconds ${sentinelGroup} 2000`,
    `sentinel failover-timeout ${sentinelGroup} 5000`
  ]
  const sentinel = await startRedis(["--sentinel"], config.join("\n"))
  await until(async () =>
    /master-link-status\W+ok/.test(JSON.stringify(await command(sentinel.url, "SENTINEL", "REPLICAS", sentinelGroup)))
  )
  return { primary, replica, sentinel }
}
