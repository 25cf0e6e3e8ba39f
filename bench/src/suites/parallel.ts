import { type Ours, withOurs } from "../fibers/contender.js"
import * as peers from "../fibers/peers.js"
import { CONCURRENCY as concurrency, range, sum } from "../fibers/work.js"
import type { Scenario, Suite } from "../Suite.js"

const COUNT = 100_000
const STREAMED = 10_000

const streams = (name: string, chunkSize: number, ratio?: number): Scenario => {
  const through = (operator: "ours" | "effect") =>
    withOurs(STREAMED, ({ Effect, Parallel, run, Stream }: Ours) => {
      const source = Stream.range(0, STREAMED - 1, chunkSize)
      const mapped =
        operator === "ours"
          ? Parallel.stream(source, run, { concurrency })
          : Stream.mapEffect(source, run, { concurrency })
      return Effect.runPromise(Stream.runSum(mapped))
    })
  return {
    name,
    tasks: STREAMED,
    rounds: 3,
    contenders: { "Parallel.stream": through("ours"), "Stream.mapEffect": through("effect") },
    targets: ratio === undefined ? [] : [{ against: ["Stream.mapEffect"], ratio }]
  }
}

const suite: Suite = {
  title: "Parallel",
  method:
    "The Worker suite's task and runs, at concurrency 16, values in input order. The streams come from " +
    "`Stream.range` and end in `Stream.runSum`. With one-element chunks, most of our time is the source's own.",
  scenarios: [
    {
      name: "Mapping 100,000 items",
      tasks: COUNT,
      chart: true,
      contenders: {
        "Parallel.map": withOurs(COUNT, async ({ Effect, Parallel, run }) =>
          sum(await Effect.runPromise(Parallel.map(inputs, run, { concurrency })))
        ),
        "Effect.forEach": peers.effectForEach(COUNT),
        "p-map": peers.pMap(COUNT)
      },
      targets: [{ against: ["Effect.forEach"], ratio: 2 }]
    },
    streams("A stream of 10,000, in chunks of 4,096", 4096, 20),
    streams("A stream of 10,000, in chunks of one", 1)
  ]
}

const inputs = range(COUNT)

export default suite
