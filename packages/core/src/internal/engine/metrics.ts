import * as Metric from "effect/Metric"
import * as MetricBoundaries from "effect/MetricBoundaries"
import * as MetricLabel from "effect/MetricLabel"
import type * as Result from "../../Result.js"

// From 0.1 ms to about 28 minutes.
const milliseconds = MetricBoundaries.exponential({ start: 0.1, factor: 2, count: 26 })

const queued = Metric.gauge("parallelizer_queued", {
  description: "Inputs that were accepted and wait for their turn"
})

const running = Metric.gauge("parallelizer_running", {
  description: "Tasks that have started and not ended"
})

const results = Metric.counter("parallelizer_results", {
  description: "Tasks that have ended, by kind of Result",
  incremental: true
})

const retries = Metric.counter("parallelizer_retries", {
  description: "Failed tries that are to be repeated",
  incremental: true
})

const joined = Metric.counter("parallelizer_joined", {
  description: "Calls that were given the Result of another with the same id",
  incremental: true
})

const timeHeld = Metric.counter("parallelizer_time_held_ms", {
  description: "Milliseconds in which a rate, a Retry-After or a key kept tasks from a free slot",
  incremental: true
})

const timeWaited = Metric.histogram(
  "parallelizer_time_waited_ms",
  milliseconds,
  "Milliseconds from accepting an input to starting its task"
)

const timeRun = Metric.histogram(
  "parallelizer_time_run_ms",
  milliseconds,
  "Milliseconds from the start of a task to its end"
)

export type Kind = Result.Result<unknown>["_tag"]

/** The metrics of one name. */
export interface Named {
  /** Inputs that were accepted and have not started. */
  readonly queued: Metric.Metric.Gauge<number>
  /** Tasks that have started and not ended. */
  readonly running: Metric.Metric.Gauge<number>
  /** Tasks that have ended, by the `_tag` of their Result. */
  readonly results: Readonly<Record<Kind, Metric.Metric.Counter<number>>>
  /** Failed tries that are to be repeated. */
  readonly retries: Metric.Metric.Counter<number>
  /** Calls that were given the Result of another with the same id. */
  readonly joined: Metric.Metric.Counter<number>
  /** Milliseconds in which a rate, a Retry-After or a key kept tasks from a free slot. */
  readonly timeHeld: Metric.Metric.Counter<number>
  /** Milliseconds from accepting an input to starting its task. */
  readonly timeWaited: Metric.Metric.Histogram<number>
  /** Milliseconds from the start of a task to its end. */
  readonly timeRun: Metric.Metric.Histogram<number>
}

export const named = (name: string, labels: ReadonlyArray<MetricLabel.MetricLabel> = []): Named => {
  const all = [...labels, MetricLabel.make("name", name)]
  const of = (kind: Kind) => Metric.taggedWithLabels(results, [...all, MetricLabel.make("kind", kind)])
  return {
    queued: Metric.taggedWithLabels(queued, all),
    running: Metric.taggedWithLabels(running, all),
    results: { Success: of("Success"), Failure: of("Failure"), Panic: of("Panic"), Interrupted: of("Interrupted") },
    retries: Metric.taggedWithLabels(retries, all),
    joined: Metric.taggedWithLabels(joined, all),
    timeHeld: Metric.taggedWithLabels(timeHeld, all),
    timeWaited: Metric.taggedWithLabels(timeWaited, all),
    timeRun: Metric.taggedWithLabels(timeRun, all)
  }
}
