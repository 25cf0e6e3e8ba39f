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
    columns: ["median ms"],
    contenders: { "4 serving processes": on(4), "1 serving process": on(1) },
    targets: [{ against: ["1 serving process"], ratio: 3.6 }]
  }
}

const suite: Suite = {
  title: "Remote",
  method:
    "Caller, servers and a fresh database share the machine. Redis has no persistence; Postgres syncs each commit. " +
    `After a warm-up, the time covers connecting, the calls, removing the jobs and closing. Ours has ${IN_FLIGHT} ` +
    `calls in flight, and packs of ${PACK_SIZE}. Bare BullMQ uses \`addBulk\` by 500 and one \`QueueEvents\`, and ` +
    "cannot recover a missed event. No-ops go to one server at concurrency 64.",
  unavailable: () =>
    !hasRedis() ? "redis-server is not on PATH" : !hasPostgres() ? "Postgres is not installed" : undefined,
  scenarios: [
    {
      name: "20,000 no-op calls on Redis",
      tasks: 20_000,
      columns: ["calls a second"],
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
      rounds: 1,
      columns: ["calls a second"],
      contenders: {
        "Remote, packed": contender("ours", noOp("Postgres"), 2000, packed),
        Remote: contender("ours", noOp("Postgres"), 2000)
      }
    },
    scaling("Redis"),
    scaling("Postgres"),
    {
      name: "200 round trips, one call at a time",
      tasks: 200,
      rounds: 1,
      contenders: {
        Redis: contender("ours", noOp("Redis"), 200, { inFlight: 1 }),
        Postgres: contender("ours", noOp("Postgres"), 200, { inFlight: 1 })
      }
    }
  ]
}

export default suite
