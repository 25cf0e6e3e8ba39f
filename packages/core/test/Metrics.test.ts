import { expect, it } from "@effect/vitest"
import { Metrics, Runner, Worker } from "@parallelizer/core"
import { Effect, Metric, TestClock } from "effect"
import { settle } from "./support.js"

type Job = Effect.Effect<unknown, unknown>

const read = (name: string) => {
  const { queued, results, running, timeRun, timeWaited } = Metrics.named(name)
  return Effect.all({
    gauges: Effect.forEach([queued, running], (gauge) => Effect.map(Metric.value(gauge), ({ value }) => value)),
    results: Effect.forEach(Object.values(results), (counter) =>
      Effect.map(Metric.value(counter), ({ count }) => count)
    ),
    times: Effect.forEach([timeWaited, timeRun], (times) =>
      Effect.map(Metric.value(times), ({ count, sum }) => [count, sum])
    )
  })
}

it.scoped("follows tasks through the backlog to each kind of Result", () =>
  Effect.gen(function* () {
    const worker = yield* Worker.make(
      Runner.collect((job: Job) => Effect.delay(job, 100)),
      { concurrency: 1, name: "followed" }
    )
    yield* worker.callAll([Effect.void, Effect.fail("e"), Effect.die("d")])
    const cancelled = yield* worker.callAsync(Effect.void)
    yield* settle
    expect((yield* read("followed")).gauges).toEqual([3, 1])
    yield* Effect.all([cancelled.cancel, TestClock.adjust(300), worker.wait])
    expect(yield* read("followed")).toEqual({
      gauges: [0, 0],
      results: [1, 1, 1, 1],
      times: [
        [3, 300],
        [3, 300]
      ]
    })
  })
)
