/** The errors of this package. */
import * as Data from "effect/Data"

/**
 * Something went wrong with a thread rather than in a task's own code.
 *
 * - `"Load"`: the task module could not be loaded, and has no error of its own to show for it.
 * - `"Crash"`: the thread exited or ran out of memory.
 * - `"Clone"`: an input or a value could not be copied between threads.
 * - `"Respawn"`: new threads keep dying, and the pool has none for the call until one starts again.
 */
export class ThreadError extends Data.TaggedError("ThreadError")<{
  readonly reason: "Load" | "Crash" | "Clone" | "Respawn"
  readonly message: string
  readonly cause: unknown
}> {}
