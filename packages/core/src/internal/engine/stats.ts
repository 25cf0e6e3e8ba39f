import type { Machine } from "./Machine.js"

/** As `Worker.Stats`, which says what each means. */
export interface Stats {
  readonly state: "open" | "draining" | "closed"
  readonly paused: boolean
  readonly concurrency: number
  readonly queued: number
  readonly running: number
  readonly lending: number
  readonly succeeded: number
  readonly failed: number
  readonly panicked: number
  readonly interrupted: number
}

export const statsOf = <I, A, E>({ ending, scheduler, tasks }: Machine<I, A, E>, paused: boolean): Stats => {
  const { queued, slots } = scheduler
  const { Failure, Interrupted, Panic, Success } = tasks.counts
  return {
    state: ending.state._tag === "Open" ? "open" : ending.state._tag === "Closed" ? "closed" : "draining",
    paused,
    concurrency: slots.limit,
    queued,
    running: tasks.accepted - queued - slots.lenders.size - Success - Failure - Panic - Interrupted,
    lending: slots.lenders.size,
    succeeded: Success,
    failed: Failure,
    panicked: Panic,
    interrupted: Interrupted
  }
}
