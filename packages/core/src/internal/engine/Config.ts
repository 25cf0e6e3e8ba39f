import type * as Effect from "effect/Effect"
import type * as Result from "../../Result.js"
import type { Rate } from "./RateWindow.js"
import type { Task } from "./Task.js"

/** What a module asks of its engine. Options are already checked, and services are those of the maker's fiber. */
export interface Config<I, A, E, B = void, EB = never> {
  /** The module, as errors and logs name it. */
  readonly subject: string
  readonly concurrency: number
  readonly capacity: number
  readonly run: (input: I, index: number) => Effect.Effect<A, E>
  /** Sees every Result in the step that produces it, even while the scope closes. Must not throw. */
  readonly onResult?: ((result: Result.Result<A, E>, task: Task<I, A, E>) => void) | undefined
  /** Runs for one Result at a time, while its task keeps its slot. */
  readonly integrate?: ((result: Result.Result<A, E>, input: I) => Effect.Effect<unknown, EB>) | undefined
  readonly result?: Effect.Effect<B, EB> | undefined
  /** Called whenever someone is given a Panic by a future. */
  readonly onPanicRead?: ((future: object) => void) | undefined
  /** Called once the outcome is known. */
  readonly onOutcome?: (() => void) | undefined
  readonly key?: ((input: I) => unknown) | undefined
  readonly rate?: Rate | undefined
  /** Turns metrics on. */
  readonly name?: string | undefined
  /** Milliseconds for which the end of the scope drains before it interrupts. */
  readonly gracePeriod?: number | undefined
  /** Whether a task that waits for another frees its slot meanwhile. */
  readonly lendSlots?: boolean | undefined
  /** Whether an outside call waits until the engine is idle, and returns when it is idle again. */
  readonly takeTurns?: boolean | undefined
  /** Held by the lane that runs user code. */
  readonly permit?: Effect.Semaphore | undefined
}
