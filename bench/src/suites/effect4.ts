import { withOurs } from "../fibers/contender.js"
import * as peers from "../fibers/peers.js"
import { CONCURRENCY as concurrency, range } from "../fibers/work.js"
import type { Scenario, Suite } from "../Suite.js"

const COUNT = 100_000

const nodeOptions = ["--import", new URL("../effect4/register.js", import.meta.url).href]
const queues = (slots: number) => ({
  "fastq (promises)": peers.fastq(COUNT, slots),
  "p-limit": peers.pLimit(COUNT, slots)
})
const QUEUES = ["fastq (promises)", "p-limit"]

const scenarios: Array<Omit<Scenario, "tasks">> = [
  {
    name: "100,000 promise tasks",
    contenders: {
      Worker: withOurs(COUNT, ({ callEach }) => callEach(COUNT, { concurrency })),
      ...queues(concurrency),
      "bare fibers": peers.bareFibers(COUNT)
    },
    targets: [{ against: QUEUES, ratio: 1.5 }]
  },
  {
    name: "100,000 calls, one at a time",
    contenders: { Serializer: withOurs(COUNT, ({ serializerFutures }) => serializerFutures(COUNT)), ...queues(1) },
    targets: [{ against: QUEUES, ratio: 1.2 }]
  },
  {
    name: "Mapping 100,000 items",
    contenders: {
      "Parallel.map": withOurs(COUNT, ({ map }) => map(range(COUNT))),
      "Effect.forEach": peers.effectForEach(COUNT)
    },
    targets: [{ against: ["Effect.forEach"], ratio: 0.5 }]
  },
  {
    name: "A stream of 100,000, in chunks of 4,096",
    contenders: {
      "Parallel.stream": withOurs(COUNT, ({ stream }) => stream(COUNT, 4096, "ours")),
      "Stream.mapEffect": withOurs(COUNT, ({ stream }) => stream(COUNT, 4096, "mapEffect"))
    },
    targets: [{ against: ["Stream.mapEffect"], ratio: 4 }]
  }
]

const suite: Suite = {
  title: "On Effect 4",
  method: "The work and method of the Worker, Serializer and Parallel suites. All other suites are on Effect 3.",
  scenarios: scenarios.map((scenario) => ({ ...scenario, tasks: COUNT, nodeOptions }))
}

export default suite
