import type * as Clock from "effect/Clock"
import type { Kind, Named } from "../metrics.js"

interface Timed {
  since: bigint
}

/** Reports the tasks of one engine. Gauges move by steps, so that engines with the same name add up. */
export class Meter {
  constructor(
    private readonly metrics: Named,
    private readonly clock: Clock.Clock
  ) {}

  accepted(task: Timed): void {
    this.metrics.queued.unsafeModify(1, [])
    task.since = this.clock.unsafeCurrentTimeNanos()
  }

  started(task: Timed): void {
    this.metrics.queued.unsafeModify(-1, [])
    this.metrics.running.unsafeModify(1, [])
    this.metrics.timeWaited.unsafeUpdate(this.lap(task), [])
  }

  ended(task: Timed, started: boolean, kind: Kind): void {
    this.metrics[started ? "running" : "queued"].unsafeModify(-1, [])
    if (started) this.metrics.timeRun.unsafeUpdate(this.lap(task), [])
    this.metrics.results[kind].unsafeUpdate(1, [])
  }

  private lap(task: Timed): number {
    const now = this.clock.unsafeCurrentTimeNanos()
    const nanos = now - task.since
    task.since = now
    return Number(nanos) / 1e6
  }
}
