import { withOurs } from "../fibers/contender.js"
import * as peers from "../fibers/peers.js"
import { CONCURRENCY as concurrency, inCrowds, range } from "../fibers/work.js"
import type { Suite } from "../Suite.js"

const COUNT = 100_000
const FEWER = 30_000
const CALLERS = 64

const priority = (n: number) => ({ priority: (n * 7919) % 10 })

const suspended = (size: number) =>
  withOurs(2 * FEWER, ({ callEach }) => callEach(2 * FEWER, { concurrency: size }, { each: inCrowds(size) }))

const suite: Suite = {
  title: "Worker",
  method:
    "`Worker` and the promise queues get one call for each input; `Worker.run` pulls from an array. Bare fibers in " +
    "a `whileLoop` are the floor on Effect, and p-map, with no interruption, isolation or typed errors, the floor " +
    "without it. A suspended task waits until 16, or 2,000, do.",
  scenarios: [
    {
      name: "100,000 promise tasks",
      tasks: COUNT,
      chart: true,
      columns: ["µs a task", "first run ms"],
      contenders: {
        Worker: withOurs(COUNT, ({ callEach }) => callEach(COUNT, { concurrency })),
        "Worker.run": withOurs(COUNT, ({ runAll }) => runAll(range(COUNT))),
        "Effect.forEach": peers.effectForEach(COUNT),
        "fastq (promises)": peers.fastq(COUNT, concurrency),
        "p-limit": peers.pLimit(COUNT, concurrency),
        "p-queue": peers.pQueue(COUNT),
        "bare fibers": peers.bareFibers(COUNT),
        "p-map": peers.pMap(COUNT)
      },
      targets: [
        { against: ["bare fibers"], ratio: 0.5 },
        { against: ["fastq (promises)", "p-limit", "p-queue"], ratio: 1 },
        { against: ["Effect.forEach"], ratio: 1 },
        { against: ["Effect.forEach"], ratio: 1.2, column: "first run ms" }
      ]
    },
    {
      name: "30,000 submits from 64 callers",
      tasks: FEWER,
      contenders: {
        submit: withOurs(FEWER, ({ submitEach }) => submitEach(FEWER, CALLERS, { concurrency })),
        "Effect's Semaphore": peers.semaphoreCallers(FEWER, CALLERS),
        "p-limit": peers.pLimitCallers(FEWER, CALLERS)
      },
      targets: [{ against: ["Effect's Semaphore"], ratio: 3 }]
    },
    {
      name: "60,000 tasks, with 2,000 suspended and with 16",
      tasks: 2 * FEWER,
      contenders: {
        "Worker, 2,000": suspended(2000),
        "Worker, 16": suspended(16),
        "bare fibers, 2,000": peers.bareFibers(2 * FEWER, 2000, inCrowds(2000)),
        "bare fibers, 16": peers.bareFibers(2 * FEWER, 16, inCrowds(16))
      },
      targets: [{ against: ["Worker, 16"], ratio: 0.7 }]
    },
    {
      name: "30,000 tasks at ten priorities",
      tasks: FEWER,
      contenders: {
        Worker: withOurs(FEWER, ({ callEach }) => callEach(FEWER, { concurrency }, { callOptions: priority })),
        "p-queue": peers.pQueue(FEWER, priority)
      },
      targets: [{ against: ["p-queue"], ratio: 1 }]
    }
  ]
}

export default suite
