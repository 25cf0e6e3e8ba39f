import type * as Clock from "effect/Clock"
import type { Kind, Named } from "../metrics.js"

/** Reports the tasks of one engine. Gauges move by steps, so that engines with the same name add up. */
export class Meter {
  /** When each task was accepted or, once it runs, started. */
  private readonly since = new Map<object, bigint>()

  constructor(
    private readonly metrics: Named,
    private readonly clock: Clock.Clock
  ) {}

  accepted(task: object): void {
    this.metrics.queued.unsafeModify(1, [])
    this.since.set(task, this.clock.unsafeCurrentTimeNanos())
  }

  started(task: object): void {
    this.metrics.queued.unsafeModify(-1, [])
    this.metrics.running.unsafeModify(1, [])
    this.metrics.timeWaited.unsafeUpdate(this.lap(task), [])
  }

  ended(task: object, started: boolean, kind: Kind): void {
    this.metrics[started ? "running" : "queued"].unsafeModify(-1, [])
    if (started) this.metrics.timeRun.unsafeUpdate(this.lap(task), [])
    this.metrics.results[kind].unsafeUpdate(1, [])
    this.since.delete(task)
  }

  private lap(task: object): number {
    const now = this.clock.unsafeCurrentTimeNanos()
    const nanos = now - this.since.get(task)!
    this.since.set(task, now)
    return Number(nanos) / 1e6
  }
}
