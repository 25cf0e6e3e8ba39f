// For Effect 3 only: Effect 4's bridge to OpenTelemetry needs Node 22. Its Prometheus exporter is tested in ../effect4.
import * as NodeSdk from "@effect/opentelemetry/NodeSdk"
import { expect, it } from "@effect/vitest"
import {
  AggregationTemporality,
  InMemoryMetricExporter,
  PeriodicExportingMetricReader
} from "@opentelemetry/sdk-metrics"
import { InMemorySpanExporter, SimpleSpanProcessor } from "@opentelemetry/sdk-trace-base"
import { Runner, Serializer, Worker } from "@parallelizer/core"
import { Effect } from "effect"

type Job = Effect.Effect<unknown, unknown>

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
