import { withOurs } from "../fibers/contender.js"
import * as peers from "../fibers/peers.js"
import { CONCURRENCY as concurrency, range } from "../fibers/work.js"
import type { Suite } from "../Suite.js"

const COUNT = 100_000

const priority = (n: number) => ({ priority: (n * 7919) % 10 })

const keyed = (count: number) => withOurs(count, ({ callEach }) => callEach(count, { concurrency, key: (n) => n }))

const suite: Suite = {
  title: "Worker",
  method:
    "Each task is an async function that doubles a number, run at concurrency 16; the answers are added up. Each " +
    'process does the work once, which is the column "first run", and then gives the median of seven more runs, or of as many as start within three seconds. ' +
    "`Worker` is one `call` for each input, with `run` and `integrate`, and " +
    "`Worker.run` pulls the inputs from an array. The promise queues get one call for each input and `Promise.all`. " +
    "p-map and fastq's callback API do less (no interruption, isolation or typed errors) and mark the floor.",
  scenarios: [
    {
      name: "100,000 promise tasks",
      tasks: COUNT,
      chart: true,
      contenders: {
        Worker: withOurs(COUNT, ({ callEach }) => callEach(COUNT, { concurrency })),
        "Worker.run": withOurs(COUNT, ({ Effect, summing, Worker }) =>
          Effect.runPromise(Worker.run(summing(), range(COUNT), { concurrency }))
        ),
        "Effect.forEach": peers.effectForEach(COUNT),
        "fastq (promises)": peers.fastq(COUNT, concurrency),
        "p-limit": peers.pLimit(COUNT, concurrency),
        "p-queue": peers.pQueue(COUNT),
        "fastq (callbacks)": peers.fastqCallbacks(COUNT),
        "p-map": peers.pMap(COUNT)
      },
      targets: [
        { against: ["fastq (promises)", "p-limit", "p-queue"], ratio: 1.5 },
        { against: ["Effect.forEach"], ratio: 1 }
      ]
    },
    {
      name: "100,000 tasks at ten priorities",
      tasks: COUNT,
      rounds: 3,
      contenders: {
        Worker: withOurs(COUNT, ({ callEach }) => callEach(COUNT, { concurrency }, priority)),
        "p-queue": peers.pQueue(COUNT, priority)
      },
      targets: [{ against: ["p-queue"], ratio: 1 }]
    },
    {
      name: "What options cost, on 100,000 tasks",
      tasks: COUNT,
      rounds: 3,
      contenders: {
        none: withOurs(COUNT, ({ callEach }) => callEach(COUNT, { concurrency })),
        "capacity: 1000": withOurs(COUNT, ({ callEach }) => callEach(COUNT, { concurrency, capacity: 1000 })),
        "key, all distinct": keyed(COUNT),
        "rateLimit, never reached": withOurs(COUNT, ({ callEach }) =>
          callEach(COUNT, { concurrency, rateLimit: { limit: COUNT, interval: "1 second" } })
        ),
        "name (metrics)": withOurs(COUNT, ({ callEach }) => callEach(COUNT, { concurrency, name: "bench" }))
      }
    },
    {
      name: "Distinct keys, ten times as many",
      tasks: COUNT,
      rounds: 3,
      contenders: { "100,000 keys": keyed(COUNT), "1,000,000 keys": keyed(10 * COUNT) }
    }
  ]
}

export default suite
