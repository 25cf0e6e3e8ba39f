import type * as Clock from "effect/Clock"
import * as FiberRef from "effect/FiberRef"
import type { AnyFiber } from "../fibers/origin.js"
import { type Kind, type Named, named } from "./metrics.js"

interface Timed {
  since: bigint | undefined
}

/** Reports the tasks of one engine. Gauges move by steps, so that engines with the same name add up. */
export class Meter {
  private readonly metrics: Named
  private readonly held: Timed = { since: undefined }

  constructor(
    name: string,
    maker: AnyFiber,
    private readonly clock: Clock.Clock
  ) {
    this.metrics = named(name, maker.getFiberRef(FiberRef.currentMetricLabels))
  }

  accepted(task: Timed): void {
    this.metrics.queued.unsafeModify(1, [])
    task.since = this.clock.unsafeCurrentTimeNanos()
  }

  joined(): void {
    this.metrics.joined.unsafeUpdate(1, [])
  }

  started(task: Timed): void {
    this.metrics.queued.unsafeModify(-1, [])
    this.metrics.running.unsafeModify(1, [])
    this.metrics.timeWaited.unsafeUpdate(this.lap(task), [])
  }

  /** The task has run, and waits to start again. */
  requeued(task: Timed, isRetry: boolean): void {
    this.stopped(task)
    this.metrics.queued.unsafeModify(1, [])
    if (isRetry) this.metrics.retries.unsafeUpdate(1, [])
  }

  ended(task: Timed, started: boolean, kind: Kind): void {
    if (started) this.stopped(task)
    else this.metrics.queued.unsafeModify(-1, [])
    this.metrics.results[kind].unsafeUpdate(1, [])
  }

  /** Counts the time since the last call if a limit was holding tasks back then, and notes whether one is now. */
  holding(isHolding: boolean): void {
    const { held } = this
    if (held.since !== undefined) this.metrics.timeHeld.unsafeUpdate(this.lap(held), [])
    held.since = isHolding ? (held.since ?? this.clock.unsafeCurrentTimeNanos()) : undefined
  }

  private stopped(task: Timed): void {
    this.metrics.running.unsafeModify(-1, [])
    this.metrics.timeRun.unsafeUpdate(this.lap(task), [])
  }

  private lap(timed: Timed): number {
    const now = this.clock.unsafeCurrentTimeNanos()
    const nanos = now - timed.since!
    timed.since = now
    return Number(nanos) / 1e6
  }
}
