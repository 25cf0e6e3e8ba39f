import type * as Effect from "effect/Effect"
import type * as Result from "../../Result.js"
import type { Limits } from "../scheduling/Scheduler.js"

/** A task, as a module sees it that may want it to run more than once. */
export interface Attempt {
  /** Whether `isStored` said so of its input. Rate limits leave it out for as long as this is set. */
  unrated: boolean
  /** The module's own, kept from one try to the next. */
  memo: unknown
}

/** What a try succeeds with to give up its slot and be started again. */
export class Again {
  constructor(
    readonly delay: number,
    readonly isRetry: boolean
  ) {}
}

/** The user's code, in one of three forms. */
export type Body<I, A, E> =
  | { readonly _tag: "Once"; readonly run: (input: I, index: number) => Effect.Effect<A, E> }
  | { readonly _tag: "Tries"; readonly run: (input: I, attempt: Attempt) => Effect.Effect<A | Again, E> }
  /** Needs `batching`, and gives one value for each input. */
  | { readonly _tag: "Batch"; readonly run: (inputs: Array<I>) => Effect.Effect<ReadonlyArray<A>, E> }

/** Who deals with a task that does not succeed. */
export type OnFailure =
  /** The module does, in `integrate` or `onResult`. */
  | "pass"
  /** The first ends the engine, and is its outcome. */
  | "abort"
  /** Its caller does. With none, or one that never reads its future, it is logged. */
  | "log"
  /** As `"log"`, but a typed failure in a future that is never read is not logged. */
  | "log, quiet futures"

/** What a module asks of its engine. Options are already checked, and services are those of the maker's fiber. */
export interface Config<I, A, E, B = void, EB = never> extends Limits {
  /** The module, as errors and logs name it. */
  readonly subject: string
  /** Turns metrics on. */
  readonly name?: string | undefined
  readonly body: Body<I, A, E>
  /** Whether each run has a Scope of its own. */
  readonly ownScope?: boolean | undefined
  readonly onFailure: OnFailure
  /** Sees every Result in the step that produces it, even while the scope closes. Must not throw. */
  readonly onResult?: ((result: Result.Result<A, E>, index: number, hasCaller: boolean) => void) | undefined
  /** Runs for one Result at a time, while its task keeps its slot. */
  readonly integrate?: ((result: Result.Result<A, E>, input: I) => Effect.Effect<unknown, EB>) | undefined
  readonly result?: Effect.Effect<B, EB> | undefined
  /** Called once the outcome is known. */
  readonly onOutcome?: (() => void) | undefined
  /** Needs `perKey`. What it throws is the task's Panic, or with `throwsAtCaller` the caller's defect. */
  readonly key?: { readonly of: (input: I) => unknown; readonly throwsAtCaller: boolean } | undefined
  readonly dedupe?: { readonly id: (input: I) => unknown; readonly remember: boolean } | undefined
  readonly isStored?: ((input: I) => boolean) | undefined
  /** Milliseconds for which the end of the scope drains before it interrupts. */
  readonly gracePeriod?: number | undefined
  /** With `"running"`, the grace period begins by cancelling what is queued. */
  readonly drain?: "all" | "running" | undefined
  /**
   * How its tasks share slots. With `"lend"`, one that waits for another frees its slot meanwhile. `"take turns"` is that
   * too, and an outside call waits until the engine is idle, and returns when it is idle again. With `"exclusive"`, one
   * runs at a time, and holds a permit.
   */
  readonly slots?: "lend" | "take turns" | "exclusive" | undefined
}
