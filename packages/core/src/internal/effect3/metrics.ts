/** Metrics, as Effect 3 makes and updates them. */
import type * as Fiber from "effect/Fiber"
import * as FiberRef from "effect/FiberRef"
import * as Metric from "effect/Metric"
import * as MetricBoundaries from "effect/MetricBoundaries"
import * as MetricLabel from "effect/MetricLabel"

export type Counter = Metric.Metric.Counter<number>
export type Gauge = Metric.Metric.Gauge<number>
export type Histogram = Metric.Metric.Histogram<number>
export type Labels = ReadonlyArray<MetricLabel.MetricLabel>

export const histogram = (
  name: string,
  description: string,
  boundaries: { readonly start: number; readonly factor: number; readonly count: number }
): Histogram => Metric.histogram(name, MetricBoundaries.exponential(boundaries), description)

export const labelled = <M extends Counter | Gauge | Histogram>(
  metric: M,
  labels: Labels | undefined,
  more: Record<string, string>
): M => {
  const all = [...(labels ?? []), ...Object.entries(more).map(([key, value]) => MetricLabel.make(key, value))]
  return Metric.taggedWithLabels(metric as Counter, all) as M
}

/** Updates metrics from outside any fiber, as one fiber would have. */
export interface Recorder {
  readonly labels: Labels | undefined
  update(metric: Counter | Histogram, value: number): void
  modify(metric: Gauge, step: number): void
}

export const recorderOf = (fiber: Fiber.RuntimeFiber<unknown, unknown>): Recorder => ({
  labels: fiber.getFiberRef(FiberRef.currentMetricLabels),
  update: (metric, value) => metric.unsafeUpdate(value, []),
  modify: (metric, step) => metric.unsafeModify(step, [])
})
