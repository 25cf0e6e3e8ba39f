/**
 * The callers that have been interrupted and wait for their tasks to stop. Those of one turn of the event loop share a
 * timer, which keeps the interruption of very many calls cheap.
 */
import * as Effect from "effect/Effect"
import { callback } from "#effect/fibers"
import type { SetTimer } from "../time.js"
import type { Call } from "./job.js"

interface Group {
  readonly waiters: Set<() => void>
  readonly clearTimer: () => void
}

export class Stopping {
  private readonly groups = new Set<Group>()
  private newest: Group | undefined

  constructor(
    private readonly setTimer: SetTimer,
    private readonly timeout: number
  ) {}

  /** Waits until a withdrawn call's task has stopped, or for the timeout. It is meant for a finalizer. */
  await(call: Call): Effect.Effect<void> {
    return callback((resume) => {
      if (call.onStopped === undefined || this.timeout === 0) return resume(Effect.void)
      const group = this.newest ?? this.open()
      const release = () => {
        if (!group.waiters.delete(release)) return
        if (group.waiters.size === 0) this.close(group)
        resume(Effect.void)
      }
      group.waiters.add(release)
      call.onStopped = release
    })
  }

  /** Lets every caller go on, for when the database cannot be asked. */
  releaseAll(): void {
    for (const { waiters } of this.groups) for (const release of waiters) release()
  }

  private open(): Group {
    const waiters = new Set<() => void>()
    const group = { waiters, clearTimer: this.setTimer(this.timeout, () => waiters.forEach((release) => release())) }
    this.groups.add((this.newest = group))
    setImmediate(() => this.newest === group && (this.newest = undefined))
    return group
  }

  private close(group: Group): void {
    group.clearTimer()
    this.groups.delete(group)
    if (this.newest === group) this.newest = undefined
  }
}
