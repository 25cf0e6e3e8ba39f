import { hasPostgres, hasRedis } from "../../../packages/bullmq/test/support/dist/databases.js"
import { range } from "../fibers/work.js"
import { measure } from "../measure.js"
import { type Cluster, type Orders, withCluster } from "../remote/cluster.js"
import type { Calling } from "../remote/ours.js"
import type { Contender, Scenario, Suite } from "../Suite.js"

const IN_FLIGHT = 1000
const PACK_SIZE = 250
const single: Calling = { inFlight: IN_FLIGHT }
const packed: Calling = { inFlight: IN_FLIGHT, packSize: PACK_SIZE }

const contender =
  (library: Orders["library"], cluster: Cluster, count: number, calling = single): Contender =>
  async () => {
    const { call } = await (library === "ours" ? import("../remote/ours.js") : import("../remote/bare.js"))
    return withCluster(library, cluster, async (url) => {
      await call(url, range(cluster.millis === 0 ? count : count / 5), calling)
      const before = process.cpuUsage()
      const { ms } = await measure(() => call(url, range(count), calling), count * (count - 1), 0)
      const { system, user } = process.cpuUsage(before)
      return {
        ms,
        extra: { "calls a second": (count * 1000) / ms, "caller's CPU, µs a call": (system + user) / count }
      }
    })
  }

const noOp = (database: Cluster["database"]): Cluster => ({ database, servers: 1, concurrency: 64, millis: 0 })

const scaling = (database: Cluster["database"]): Scenario => {
  const on = (servers: number) => contender("ours", { database, servers, concurrency: 5, millis: 500 }, 100)
  return {
    name: `100 tasks that wait 500 ms, 5 at once on each server, on ${database}`,
    tasks: 100,
    rounds: 1,
    contenders: { "4 serving processes": on(4), "1 serving process": on(1) },
    targets: [{ against: ["1 serving process"], ratio: 3.6 }]
  }
}

const suite: Suite = {
  title: "Remote",
  method:
    "The caller, the serving processes and a fresh database share this machine, over loopback. Redis has no " +
    "persistence, and Postgres waits for the disk at each commit. After an untimed run (a shorter one for tasks that wait), the " +
    "time covers connecting, summing every value, removing the jobs and closing. Ours is a Worker with " +
    `${IN_FLIGHT.toLocaleString("en-US")} calls in flight, and packs of up to ${PACK_SIZE}. Bare BullMQ calls \`addBulk\` with 500 jobs at a time, reads ` +
    "values from one `QueueEvents` and removes jobs as they complete, so it has no way to recover a missed event. " +
    "No-op calls go to one serving process with a concurrency of 64. Peak memory and CPU time are the caller's.",
  unavailable: () =>
    !hasRedis() ? "redis-server is not on PATH" : !hasPostgres() ? "Postgres is not installed" : undefined,
  scenarios: [
    {
      name: "20,000 no-op calls on Redis",
      tasks: 20_000,
      rounds: 3,
      chart: true,
      contenders: {
        "Remote, packed": contender("ours", noOp("Redis"), 20_000, packed),
        Remote: contender("ours", noOp("Redis"), 20_000),
        "bare BullMQ": contender("bare", noOp("Redis"), 20_000)
      },
      targets: [
        { against: ["bare BullMQ"], ratio: 4 },
        { contender: "Remote", against: ["bare BullMQ"], ratio: 0.5 }
      ]
    },
    {
      name: "2,000 no-op calls on Postgres",
      tasks: 2000,
      rounds: 3,
      contenders: {
        "Remote, packed": contender("ours", noOp("Postgres"), 2000, packed),
        Remote: contender("ours", noOp("Postgres"), 2000)
      }
    },
    scaling("Redis"),
    scaling("Postgres"),
    {
      name: "500 round trips, one call at a time",
      tasks: 500,
      rounds: 1,
      contenders: {
        Redis: contender("ours", noOp("Redis"), 500, { inFlight: 1 }),
        Postgres: contender("ours", noOp("Postgres"), 500, { inFlight: 1 })
      }
    }
  ]
}

export default suite
