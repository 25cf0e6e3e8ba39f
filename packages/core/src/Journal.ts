/** Where a Worker keeps its successes, so that a run that was killed can start again where it was. */
import type * as Effect from "effect/Effect"
import type * as Option from "effect/Option"
import type { JournalError } from "./Errors.js"

/**
 * The values `A` of inputs `I`, by an id that the journal takes from each input. Give one to a Worker as its `journal`
 * option. `FileJournal` in `@parallelizer/node` keeps it in a file, and `TestJournal` in `@parallelizer/testing` in memory.
 */
export interface Journal<in I, in out A> {
  /** Whether the input's id was stored when the journal was opened. What was written since does not count. */
  readonly has: (input: I) => boolean
  /** The value that was stored when the journal was opened. None if there was none, or it can no longer be used. */
  readonly read: (input: I) => Effect.Effect<Option.Option<A>, JournalError>
  /** Returns once the value would survive the death of this process. An interrupted write may still be stored. */
  readonly write: (input: I, value: A) => Effect.Effect<void, JournalError>
}
