import type { Options } from "@parallelizer/core/Worker"
import { strictEqual } from "node:assert"
import { setTimeout } from "node:timers/promises"
import { withOurs } from "../fibers/contender.js"
import * as peers from "../fibers/peers.js"
import { CONCURRENCY as concurrency, expected } from "../fibers/work.js"
import { heapUsed } from "../measure.js"
import type { Contender, Scenario, Suite } from "../Suite.js"

const COUNT = 50_000
const FEW = 500
const WINDOW_MS = 200
const LEFT = "heap bytes left, a key"

const worker = (count: number, options: Options<number>) =>
  withOurs(count, ({ callEach }) => callEach(count, { concurrency, ...options }))

/** Times ten tasks for each key, all queued at once, and weighs the open worker once the keys' windows have passed. */
const overKeys =
  (keys: number): Contender =>
  async () => {
    const { fromBacklog } = await import("../fibers/ours.js")
    const tasks = 10 * keys
    const perKey = { concurrency: 2, rateLimit: { limit: 10, interval: WINDOW_MS } }
    const options = { concurrency, key: (n: number) => Math.floor(n / 10), perKey, fair: true }
    let [before, start, ms, left] = [0, 0, 0, 0]
    await fromBacklog(20_000, options, {})
    const total = await fromBacklog(tasks, options, {
      empty: () => {
        before = heapUsed()
        start = performance.now()
      },
      idle: async (step) => {
        ms = performance.now() - start
        await setTimeout(2 * WINDOW_MS)
        await step()
        left = heapUsed() - before
      }
    })
    strictEqual(total, expected(tasks))
    return { ms, tasks, extra: { [LEFT]: left / keys } }
  }

const besideBottleneck = (name: string, keys?: number): Scenario => ({
  name,
  tasks: FEW,
  rounds: 1,
  contenders: {
    Worker: worker(FEW, {
      rateLimit: { limit: FEW, interval: 1000 },
      ...(keys === undefined ? {} : { key: (n) => String(n % keys), perKey: { concurrency: 2 } })
    }),
    Bottleneck: peers.bottleneck(FEW, FEW, keys)
  },
  targets: [{ against: ["Bottleneck"], ratio: 10 }]
})

const suite: Suite = {
  title: "Limits",
  method:
    "No rate is reached, so this is the cost of keeping to one. Each of the many keys has a rate and ten queued " +
    "tasks, two at once; what they leave is weighed on the open worker, after their windows and a read of `stats`. " +
    "Bottleneck, which sets a timer for each task, has `maxConcurrent`, a reservoir and, for keys, a chained `Group`.",
  scenarios: [
    {
      name: "What options cost, on 50,000 tasks",
      tasks: COUNT,
      contenders: {
        none: worker(COUNT, {}),
        "capacity: 1000": worker(COUNT, { capacity: 1000 }),
        "key, all distinct": worker(COUNT, { key: (n) => n }),
        rateLimit: worker(COUNT, { rateLimit: { limit: COUNT, interval: 1000 } }),
        "name (metrics)": worker(COUNT, { name: "bench" })
      }
    },
    {
      name: "Many keys, with `perKey` and `fair`",
      tasks: 1_000_000,
      rounds: 1,
      columns: ["µs a task", LEFT],
      nodeOptions: ["--expose-gc"],
      contenders: {
        "1 million tasks, 100,000 keys": overKeys(100_000),
        "100,000 tasks, 10,000 keys": overKeys(10_000)
      },
      targets: [
        { against: ["100,000 tasks, 10,000 keys"], ratio: 0.5, column: "µs a task" },
        { column: LEFT, atMost: 8 }
      ]
    },
    besideBottleneck("500 tasks under a rate, beside Bottleneck"),
    besideBottleneck("500 tasks under a rate and two at once for each of 50 keys, beside Bottleneck", 50)
  ]
}

export default suite
