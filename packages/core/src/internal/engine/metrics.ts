import * as Metric from "effect/Metric"
import { type Counter, type Gauge, type Histogram, histogram, labelled, type Labels } from "#effect/metrics"
import type * as Result from "../../Result.js"

// From 0.1 ms to about 28 minutes.
const milliseconds = { start: 0.1, factor: 2, count: 26 }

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

const timeWaited = histogram(
  "parallelizer_time_waited_ms",
  "Milliseconds from accepting an input to starting its task",
  milliseconds
)

const timeRun = histogram("parallelizer_time_run_ms", "Milliseconds from the start of a task to its end", milliseconds)

export type Kind = Result.Result<unknown>["_tag"]

/** The metrics of one name. */
export interface Named {
  /** Inputs that were accepted and have not started. */
  readonly queued: Gauge
  /** Tasks that have started and not ended. */
  readonly running: Gauge
  /** Tasks that have ended, by the `_tag` of their Result. */
  readonly results: Readonly<Record<Kind, Counter>>
  /** Failed tries that are to be repeated. */
  readonly retries: Counter
  /** Calls that were given the Result of another with the same id. */
  readonly joined: Counter
  /** Milliseconds in which a rate, a Retry-After or a key kept tasks from a free slot. */
  readonly timeHeld: Counter
  /** Milliseconds from accepting an input to starting its task. */
  readonly timeWaited: Histogram
  /** Milliseconds from the start of a task to its end. */
  readonly timeRun: Histogram
}

export const named = (name: string, labels?: Labels): Named => {
  const of = (kind: Kind) => labelled(results, labels, { name, kind })
  return {
    queued: labelled(queued, labels, { name }),
    running: labelled(running, labels, { name }),
    results: { Success: of("Success"), Failure: of("Failure"), Panic: of("Panic"), Interrupted: of("Interrupted") },
    retries: labelled(retries, labels, { name }),
    joined: labelled(joined, labels, { name }),
    timeHeld: labelled(timeHeld, labels, { name }),
    timeWaited: labelled(timeWaited, labels, { name }),
    timeRun: labelled(timeRun, labels, { name })
  }
}
