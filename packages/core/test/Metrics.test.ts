import * as NodeSdk from "@effect/opentelemetry/NodeSdk"
import { expect, it } from "@effect/vitest"
import {
  AggregationTemporality,
  InMemoryMetricExporter,
  PeriodicExportingMetricReader
} from "@opentelemetry/sdk-metrics"
import { InMemorySpanExporter, SimpleSpanProcessor } from "@opentelemetry/sdk-trace-base"
import { Metrics, Runner, Serializer, Worker } from "@parallelizer/core"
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

it.live("sends metrics and spans through OpenTelemetry", () => {
  const spans = new InMemorySpanExporter()
  const metrics = new InMemoryMetricExporter(AggregationTemporality.CUMULATIVE)
  const [spanProcessor, metricReader] = [
    new SimpleSpanProcessor(spans),
    new PeriodicExportingMetricReader({ exporter: metrics })
  ]
  return Effect.gen(function* () {
    const worker = yield* Worker.make(
      Runner.collect((job: Job) => job),
      { name: "pool", spans: true }
    )
    const serializer = yield* Serializer.make(
      { do: (job: Job) => job, finish: Effect.void },
      { name: "line", spans: true }
    )
    yield* Effect.withSpan(worker.call(Effect.void), "first caller")
    yield* Effect.withSpan(serializer.call(Effect.fail("e")), "second caller")
    yield* worker.wait
    yield* Effect.promise(() => Promise.all([spanProcessor.forceFlush(), metricReader.forceFlush()]))

    const all = spans.getFinishedSpans()
    const parentOf = (name: string) => {
      const id = all.find((span) => span.name === name)?.parentSpanContext?.spanId
      return all.find((span) => span.spanContext().spanId === id)?.name
    }
    expect([parentOf("pool"), parentOf("line")]).toEqual(["first caller", "second caller"])

    const exported = metrics.getMetrics().flatMap(({ scopeMetrics }) => scopeMetrics.flatMap((scope) => scope.metrics))
    const pointsOf = (name: string) => exported.find(({ descriptor }) => descriptor.name === name)?.dataPoints
    expect(pointsOf("parallelizer_results")).toEqual(
      expect.arrayContaining([
        expect.objectContaining({ value: 1, attributes: { name: "pool", kind: "Success" } }),
        expect.objectContaining({ value: 1, attributes: { name: "line", kind: "Failure" } })
      ])
    )
    for (const name of ["queued", "running", "time_waited_ms", "time_run_ms"]) {
      expect(pointsOf(`parallelizer_${name}`)).toContainEqual(expect.objectContaining({ attributes: { name: "pool" } }))
    }
  }).pipe(
    Effect.scoped,
    Effect.provide(NodeSdk.layer(() => ({ resource: { serviceName: "test" }, spanProcessor, metricReader })))
  )
})
