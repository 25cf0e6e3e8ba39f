import { withOurs } from "../fibers/contender.js"
import * as peers from "../fibers/peers.js"
import type { Batch } from "../fibers/work.js"
import type { Contender, Scenario, Suite } from "../Suite.js"

/** Gives a contender its batch function, and reports how full the batches were. */
const counted =
  (contender: (batch: Batch) => ReturnType<Contender>): Contender =>
  async () => {
    let [batches, inputs] = [0, 0]
    const sample = await contender(async (numbers) => {
      batches++
      inputs += numbers.length
      return numbers.map((n) => n * 2)
    })
    return { ...sample, extra: { ...sample.extra, "inputs a batch": inputs / batches } }
  }

const scenario = (name: string, work: peers.Batching): Scenario => ({
  name,
  tasks: work.count,
  contenders: {
    Batcher: counted((batch) => withOurs(work.count, ({ batched }) => batched(work, batch))()),
    RequestResolver: counted((batch) => peers.requestResolver(work, batch)),
    DataLoader: counted((batch) => peers.dataLoader(work, batch))
  },
  targets: [{ against: ["RequestResolver"], ratio: 1 }]
})

const suite: Suite = {
  title: "Batcher",
  method:
    "A batch doubles up to 100 numbers. `RequestResolver` runs under `batching: true`. DataLoader has its cache " +
    "off, and async functions for callers.",
  scenarios: [
    scenario("20,000 inputs from 200 callers", { count: 20_000, loops: 200, size: 100 }),
    scenario("2,000 inputs from 2,000 callers, forks included", { count: 2000, loops: 2000, size: 100 })
  ]
}

export default suite
