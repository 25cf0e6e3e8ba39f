import { type Recorder, recorderOf } from "#effect/metrics"
import type { AnyFiber } from "#fibers/current"
import type { Time } from "../fibers/Job.js"
import { type Kind, type Named, named } from "./metrics.js"

interface Timed {
  since: bigint | undefined
}

/** Reports the tasks of one engine. Gauges move by steps, so that engines with the same name add up. */
export class Meter {
  private readonly metrics: Named
  private readonly recorder: Recorder
  private readonly held: Timed = { since: undefined }

  constructor(
    name: string,
    maker: AnyFiber,
    private readonly time: Time
  ) {
    this.recorder = recorderOf(maker)
    this.metrics = named(name, this.recorder.labels)
  }

  accepted(task: Timed): void {
    this.recorder.modify(this.metrics.queued, 1)
    task.since = this.time.nanos()
  }

  joined(): void {
    this.recorder.update(this.metrics.joined, 1)
  }

  started(task: Timed): void {
    this.recorder.modify(this.metrics.queued, -1)
    this.recorder.modify(this.metrics.running, 1)
    this.recorder.update(this.metrics.timeWaited, this.lap(task))
  }

  /** The task has run, and waits to start again. */
  requeued(task: Timed, isRetry: boolean): void {
    this.stopped(task)
    this.recorder.modify(this.metrics.queued, 1)
    if (isRetry) this.recorder.update(this.metrics.retries, 1)
  }

  ended(task: Timed, started: boolean, kind: Kind): void {
    if (started) this.stopped(task)
    else this.recorder.modify(this.metrics.queued, -1)
    this.recorder.update(this.metrics.results[kind], 1)
  }

  /** Counts the time since the last call if a limit was holding tasks back then, and notes whether one is now. */
  holding(isHolding: boolean): void {
    const { held } = this
    if (held.since !== undefined) this.recorder.update(this.metrics.timeHeld, this.lap(held))
    held.since = isHolding ? (held.since ?? this.time.nanos()) : undefined
  }

  private stopped(task: Timed): void {
    this.recorder.modify(this.metrics.running, -1)
    this.recorder.update(this.metrics.timeRun, this.lap(task))
  }

  private lap(timed: Timed): number {
    const now = this.time.nanos()
    const nanos = now - timed.since!
    timed.since = now
    return Number(nanos) / 1e6
  }
}
