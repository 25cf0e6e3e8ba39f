/** Metrics, as Effect 4 makes and updates them. */
import type * as Fiber from "effect/Fiber"
import * as Metric from "effect/Metric"

export type Counter = Metric.Counter<number>
export type Gauge = Metric.Gauge<number>
export type Histogram = Metric.Histogram<number>
export type Labels = Readonly<Record<string, string>>

export const histogram = (
  name: string,
  description: string,
  boundaries: { readonly start: number; readonly factor: number; readonly count: number }
): Histogram => Metric.histogram(name, { description, boundaries: Metric.exponentialBoundaries(boundaries) })

export const labelled = <M extends Counter | Gauge | Histogram>(
  metric: M,
  labels: Labels | undefined,
  more: Record<string, string>
): M => Metric.withAttributes(metric as Counter, { ...labels, ...more }) as M

/** Updates metrics from outside any fiber, as one fiber would have. Its context holds the registry and the attributes. */
export interface Recorder {
  readonly labels: Labels | undefined
  update(metric: Counter | Histogram, value: number): void
  modify(metric: Gauge, step: number): void
}

export const recorderOf = ({ context }: Fiber.Fiber<unknown, unknown>): Recorder => ({
  labels: undefined,
  update: (metric, value) => metric.updateUnsafe(value, context),
  modify: (metric, step) => metric.modifyUnsafe(step, context)
})
