/** A Batcher that answers each input from a script, for testing code that calls one. */
import * as Batcher from "@parallelizer/core/Batcher"
import * as Effect from "effect/Effect"
import type * as Layer from "effect/Layer"
import type * as Scope from "effect/Scope"
import { scopedLayer, type Tag } from "#effect/names"
import { type Call, runAnswer, ScriptedAnswers } from "./internal/ScriptedAnswers.js"
import { mockUnder } from "./internal/service.js"
import type { Recording, Script } from "./Script.js"

/**
 * A real Batcher runs each answer at once, as a batch of its own, so closing and interruption are the real ones. An
 * unexpected call dies with `ScriptError`, and so does `wait` then.
 */
export interface MockBatcher<I, A = void, E = never> extends Batcher.Batcher<I, A, E>, Recording<I> {
  /** The inputs that were refused because it had closed. They are not among `calls`, and use up no step. */
  readonly refused: Effect.Effect<Array<I>>
}

/** What a MockBatcher answers. A bad one is an `InvalidOptionError` defect at construction. */
export interface Options<I, A = void, E = never> {
  /** How each input ends. Default: no call is expected. */
  readonly run?: Script<I, A, E> | undefined
}

/**
 * Makes a MockBatcher. The end of the scope interrupts the answers that still run, and waits for their finalizers.
 *
 * @example
 * ```ts
 * import { Result } from "@parallelizer/core"
 * import { MockBatcher } from "@parallelizer/testing"
 * import { Effect } from "effect"
 *
 * const program = Effect.gen(function* () {
 *   const rows = yield* MockBatcher.make({ run: (row: string) => Result.Success(row.length) })
 *   return yield* rows.submit("abc")
 * })
 * console.log(await Effect.runPromise(Effect.scoped(program))) // Output: 3
 * ```
 */
export const make = <I = unknown, A = never, E = never>(
  options: Options<I, A, E> = {}
): Effect.Effect<MockBatcher<I, A, E>, never, Scope.Scope> =>
  Effect.gen(function* () {
    const answers = new ScriptedAnswers({ mock: "MockBatcher", script: "run", last: "wait" }, options.run)
    const run = ([call]: ReadonlyArray<Call<I, A, E>>) => Effect.map(runAnswer(call!), (value) => [value])
    const batcher = yield* Batcher.make(run, { size: 1, concurrency: "unbounded" })
    return {
      ...answers.recording,
      refused: answers.refused,
      submit: (input) => answers.offer("submit", input, batcher.submit),
      call: (input) => answers.offer("call", input, batcher.call),
      callAll: (inputs) => answers.offerAll(inputs, batcher.callAll),
      wait: Effect.flatMap(Effect.exit(batcher.wait), (exit) => Effect.andThen(answers.noSurprise, exit)),
      stats: batcher.stats
    }
  })

/** `make`, as a service under your own Tag, in the place of `Batcher.layer`. */
export const layer = <Id, I, A, E>(
  tag: Tag<Id, Batcher.Batcher<I, A, E>>,
  options?: NoInfer<Options<I, A, E>>
): Layer.Layer<Id> => scopedLayer(tag, make<I, A, E>(options))

/** The mock that `layer` has put under the Tag, to look at its record. Dies if the service is no mock. */
export const from = <Id, I, A, E>(
  tag: Tag<Id, Batcher.Batcher<I, A, E>>
): Effect.Effect<MockBatcher<I, A, E>, never, Id> => mockUnder(tag, "MockBatcher")
