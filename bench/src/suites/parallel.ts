import { withOurs } from "../fibers/contender.js"
import * as peers from "../fibers/peers.js"
import { range } from "../fibers/work.js"
import type { Scenario, Suite } from "../Suite.js"

const COUNT = 100_000
const FEWER = 20_000
const STREAMED = 5000

const inputs = range(COUNT)

const streams = (name: string, chunkSize: number, ratio?: number): Scenario => ({
  name,
  tasks: STREAMED,
  contenders: {
    "Parallel.stream": withOurs(STREAMED, ({ stream }) => stream(STREAMED, chunkSize, "ours")),
    "Stream.mapEffect": withOurs(STREAMED, ({ stream }) => stream(STREAMED, chunkSize, "mapEffect"))
  },
  targets: ratio === undefined ? [] : [{ against: ["Stream.mapEffect"], ratio }]
})

const suite: Suite = {
  title: "Parallel",
  method:
    "Values come in input order. Streams run from `Stream.range` to `Stream.runSum`; in chunks of one, most of our " +
    "time is the source's.",
  scenarios: [
    {
      name: "Mapping 100,000 items",
      tasks: COUNT,
      chart: true,
      contenders: {
        "Parallel.map": withOurs(COUNT, ({ map }) => map(inputs)),
        "Effect.forEach": peers.effectForEach(COUNT),
        "p-map": peers.pMap(COUNT)
      },
      targets: [{ against: ["Effect.forEach"], ratio: 2 }]
    },
    {
      name: "Mapping ten items, 2,000 times",
      tasks: FEWER,
      contenders: {
        "Parallel.map": withOurs(FEWER, ({ mapFew }) => mapFew(FEWER, 10)),
        "Effect.forEach": peers.effectForEachOfFew(FEWER, 10)
      },
      targets: [{ against: ["Effect.forEach"], ratio: 2 }]
    },
    streams("A stream of 5,000, in chunks of 4,096", 4096, 20),
    streams("A stream of 5,000, in chunks of one", 1)
  ]
}

export default suite
