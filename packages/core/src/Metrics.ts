/** The Effect Metrics that a Worker, Serializer or Batcher with a `name` reports. */
import type { Labels } from "#effect/metrics"
import * as internal from "./internal/engine/index.js"
// oxlint-disable-next-line no-restricted-imports -- Through the front door, the public types would reach the whole engine.
import type { Named } from "./internal/engine/metrics.js"

/** The metrics of one name. Read them with `Metric.value`. */
export type Metrics = Named

/**
 * The metrics tagged with `name`. Everything that has this name adds up in them. Give `labels` if it was made under
 * `Effect.tagMetrics`.
 */
export const named: (name: string, labels?: Labels) => Metrics = internal.named
