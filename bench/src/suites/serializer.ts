import { withOurs } from "../fibers/contender.js"
import * as peers from "../fibers/peers.js"
import { task } from "../fibers/work.js"
import type { Suite } from "../Suite.js"

const COUNT = 100_000
const FEWER = 10_000

const callers = (count: number) => withOurs(count, ({ serializerCallers }) => serializerCallers(count))

const suite: Suite = {
  title: "Serializer",
  method:
    "At concurrency 1, all calls are made (`callAsync`), then all are awaited. async-mutex gets fewer, since it " +
    "slows as its queue grows.",
  scenarios: [
    {
      name: "100,000 calls",
      tasks: COUNT,
      chart: true,
      contenders: {
        Serializer: withOurs(COUNT, ({ serializerFutures }) => serializerFutures(COUNT)),
        "fastq (promises)": peers.fastq(COUNT, 1),
        "p-limit": peers.pLimit(COUNT, 1),
        "async-mutex, 10,000 calls": async () => {
          const { Mutex } = await import("async-mutex")
          const sample = await peers.throughPromises(FEWER, () => {
            const mutex = new Mutex()
            return (n) => mutex.runExclusive(() => task(n))
          })
          return { ...sample, tasks: FEWER }
        }
      },
      targets: [{ against: ["fastq (promises)", "p-limit"], ratio: 1 }]
    },
    {
      name: "Fibers that all call at once, forks included",
      tasks: 1000,
      contenders: { "1,000 fibers": callers(1000), "10,000 fibers": callers(10_000) }
    }
  ]
}

export default suite
