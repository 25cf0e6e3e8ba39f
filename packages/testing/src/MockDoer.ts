/** A Doer that answers from a script, for testing code that makes or drives a Serializer. */
import type { Doer } from "@parallelizer/core/Doer"
import * as Effect from "effect/Effect"
import { ScriptedAnswers } from "./internal/ScriptedAnswers.js"
import type { Recording, Script } from "./Script.js"

/** Serves one Serializer. An unexpected `do`, or one after `finish`, dies with `ScriptError`, and so does `finish` then. */
export interface MockDoer<I, A, E = never, B = void, EB = never> extends Doer<I, A, E, B, EB>, Recording<I> {
  /** Whether `finish` has been run. */
  readonly finished: Effect.Effect<boolean>
}

/** What a MockDoer or MockSerializer answers. A bad one is an `InvalidOptionError` defect at construction. */
export interface Options<I, A, E = never, B = void, EB = never> {
  /** How each call ends. Default: no call is expected. */
  readonly do?: Script<I, A, E> | undefined
  /** What `wait` gives. Default: `Effect.void`. */
  readonly finish?: Effect.Effect<B, EB> | undefined
}

/**
 * Makes a MockDoer, with a fresh record each time that it is run.
 *
 * @example
 * ```ts
 * import { Result, Serializer } from "@parallelizer/core"
 * import { MockDoer } from "@parallelizer/testing"
 * import { Effect } from "effect"
 *
 * const program = Effect.gen(function* () {
 *   const doer = yield* MockDoer.make({ do: [{ input: "invoice", answer: Result.Success(2) }] })
 *   const printer = yield* Serializer.make(doer)
 *   return yield* printer.submit("invoice")
 * })
 * console.log(await Effect.runPromise(Effect.scoped(program))) // Output: 2
 * ```
 */
export const make = <I = unknown, A = never, E = never, B = void, EB = never>(
  options: Options<I, A, E, B, EB> = {}
): Effect.Effect<MockDoer<I, A, E, B, EB>> =>
  Effect.sync(() => {
    const answers = new ScriptedAnswers({ mock: "MockDoer", script: "do", last: "finish" }, options.do, options.finish)
    return {
      ...answers.recording,
      do: answers.answer,
      finish: answers.last,
      finished: Effect.sync(() => answers.finished)
    }
  })
