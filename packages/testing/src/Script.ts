/** How a mock is told what to answer, and what it keeps of its calls. */
import type * as Result from "@parallelizer/core/Result"
import * as Data from "effect/Data"
import type * as Effect from "effect/Effect"

/** How one call ends: a Result, or an Effect, which may sleep or wait for a gate. */
export type Answer<A, E = never> = Result.Result<A, E> | Effect.Effect<A, E>

/** An answer for one call with this input. Arrays and plain objects are compared by content, the rest by `Equal`. */
export interface Expected<I, A, E = never> {
  readonly input: I
  readonly answer: Answer<A, E>
}

/**
 * A list, of which each call uses up the first step that fits its input; a bare answer fits every input. Or a function,
 * which gives `undefined` for an input that it does not expect.
 */
export type Script<I, A, E = never> =
  ReadonlyArray<Expected<I, A, E> | Answer<A, E>> | ((input: I) => Answer<A, E> | undefined)

/** What every mock with a script has. */
export interface Recording<I> {
  /** The inputs so far, in order, unexpected ones included. */
  readonly calls: Effect.Effect<Array<I>>
  /** Dies with `ScriptError` if a call was unexpected, or a step of the list is unused. */
  readonly verify: Effect.Effect<void>
}

/** The defect of a mock whose calls and script differ. `call` shows the call, such as `MockWorker.call("a")`. */
export class ScriptError extends Data.TaggedError("ScriptError")<{ readonly call: string; readonly problem: string }> {
  override get message(): string {
    return `${this.call} ${this.problem}`
  }
}
