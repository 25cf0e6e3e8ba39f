import { callback } from "#effect/names"
import * as Effect from "effect/Effect"
import { clearTimeout, setTimeout } from "node:timers"

/** Lets fibers wait for a condition on state that callbacks change. Whoever changes the state calls `notify`. */
export class Changes {
  private readonly watchers = new Set<() => void>()

  readonly notify = (): void => {
    for (const watcher of this.watchers) watcher()
  }

  /** Waits until the condition holds, or for `millis` of real time if that is given. It can be interrupted. */
  until(condition: () => boolean, millis?: number): Effect.Effect<void> {
    return callback((resume) => {
      if (condition()) return resume(Effect.void)
      const leave = () => {
        this.watchers.delete(watcher)
        clearTimeout(timer)
      }
      const finish = () => {
        leave()
        resume(Effect.void)
      }
      const watcher = () => (condition() ? finish() : undefined)
      const timer = millis === undefined ? undefined : setTimeout(finish, millis)
      this.watchers.add(watcher)
      return Effect.sync(leave)
    })
  }
}
