import { withOurs } from "../fibers/contender.js"
import * as peers from "../fibers/peers.js"
import { range, sum, task } from "../fibers/work.js"
import type { Suite } from "../Suite.js"

const COUNT = 100_000

const callers = (count: number) =>
  withOurs(count, ({ Effect, run, Serializer, valueOf }) =>
    Effect.gen(function* () {
      const serializer = yield* Serializer.make({ do: run, finish: Effect.void })
      const results = yield* Effect.forEach(range(count), serializer.call, { concurrency: "unbounded" })
      return sum(results.map(valueOf))
    }).pipe(Effect.scoped, Effect.runPromise)
  )

const suite: Suite = {
  title: "Serializer",
  method:
    "The Worker suite's task and runs, at concurrency 1. All calls are made, then every result is read: " +
    "`callAsync` and `wait` for us, one call for each input and `Promise.all` for the others.",
  scenarios: [
    {
      name: "100,000 calls",
      tasks: COUNT,
      chart: true,
      contenders: {
        Serializer: withOurs(COUNT, ({ Effect, run, Serializer, valueOf }) =>
          Effect.gen(function* () {
            const serializer = yield* Serializer.make({ do: run, finish: Effect.void })
            const futures = []
            for (let n = 0; n < COUNT; n++) futures.push(yield* serializer.callAsync(n))
            let total = 0
            for (const future of futures) total += valueOf(yield* future.wait)
            return total
          }).pipe(Effect.scoped, Effect.runPromise)
        ),
        "fastq (promises)": peers.fastq(COUNT, 1),
        "p-limit": peers.pLimit(COUNT, 1),
        "async-mutex": async () => {
          const { Mutex } = await import("async-mutex")
          return peers.throughPromises(COUNT, () => {
            const mutex = new Mutex()
            return (n) => mutex.runExclusive(() => task(n))
          })
        }
      },
      rounds: 3,
      targets: [{ against: ["fastq (promises)", "p-limit", "async-mutex"], ratio: 1 }]
    },
    {
      name: "Fibers that all call at once, forks included",
      tasks: 2000,
      contenders: { "2,000 fibers": callers(2000), "20,000 fibers": callers(20_000) }
    }
  ]
}

export default suite
