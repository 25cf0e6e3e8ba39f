/** A Runner that answers from a script, for testing code that makes or drives a Worker. */
import type * as Result from "@parallelizer/core/Result"
import type { Runner } from "@parallelizer/core/Runner"
import * as Effect from "effect/Effect"
import { ScriptedAnswers } from "./internal/ScriptedAnswers.js"
import type { Recording, Script } from "./Script.js"

/** Serves one Worker. An unexpected `run`, or one after `result`, dies with `ScriptError`, and so does `result` then. */
export interface MockRunner<I, A, E = never, B = void, EW = never> extends Runner<I, A, E, B, EW>, Recording<I> {
  /** What `integrate` was given so far, in order. */
  readonly integrated: Effect.Effect<Array<{ readonly input: I; readonly result: Result.Result<A, E> }>>
  /** Whether `result` has been run. */
  readonly finished: Effect.Effect<boolean>
}

/** What a MockRunner or MockWorker answers. A bad one is an `InvalidOptionError` defect at construction. */
export interface Options<I, A, E = never, B = void, EW = never> {
  /** How each task ends. Default: no call is expected. */
  readonly run?: Script<I, A, E> | undefined
  /** What `wait` gives. Default: `Effect.void`. */
  readonly result?: Effect.Effect<B, EW> | undefined
}

/**
 * Makes a MockRunner, with a fresh record each time that it is run.
 *
 * @example
 * ```ts
 * import { Result, Worker } from "@parallelizer/core"
 * import { MockRunner } from "@parallelizer/testing"
 * import { Effect } from "effect"
 *
 * const program = Effect.gen(function* () {
 *   const runner = yield* MockRunner.make({ run: (n: number) => Result.Success(n) })
 *   yield* Worker.run(runner, [1, 2], { concurrency: 1 })
 *   return yield* runner.calls
 * })
 * console.log(await Effect.runPromise(program)) // Output: [ 1, 2 ]
 * ```
 */
export const make = <I = unknown, A = never, E = never, B = void, EW = never>(
  options: Options<I, A, E, B, EW> = {}
): Effect.Effect<MockRunner<I, A, E, B, EW>> =>
  Effect.sync(() => {
    const answers = new ScriptedAnswers(
      { mock: "MockRunner", script: "run", last: "result" },
      options.run,
      options.result
    )
    const integrated: Array<{ readonly input: I; readonly result: Result.Result<A, E> }> = []
    return {
      ...answers.recording,
      run: answers.answer,
      integrate: (result, input) => Effect.sync(() => void integrated.push({ input, result })),
      result: answers.last,
      integrated: Effect.sync(() => [...integrated]),
      finished: Effect.sync(() => answers.finished)
    }
  })
