/** A Serializer that answers from a script, for testing code that calls one. */
import * as Serializer from "@parallelizer/core/Serializer"
import * as Effect from "effect/Effect"
import type * as Layer from "effect/Layer"
import type * as Scope from "effect/Scope"
import { scopedLayer, type Tag } from "#effect/names"
import { runAnswer, ScriptedAnswers } from "./internal/ScriptedAnswers.js"
import { mockUnder } from "./internal/service.js"
import type { Options } from "./MockDoer.js"
import type { Recording } from "./Script.js"

export type { Options } from "./MockDoer.js"

/**
 * A real Serializer runs the answers, so order, closing, futures and interruption are the real ones. An unexpected call
 * dies with `ScriptError`, and so does `wait` then.
 */
export interface MockSerializer<I, A, E = never, B = void, EB = never>
  extends Serializer.Serializer<I, A, E, B, EB>, Recording<I> {
  /** The inputs that were refused because it had closed. They are not among `calls`, and use up no step. */
  readonly refused: Effect.Effect<Array<I>>
}

/**
 * Makes a MockSerializer. The end of the scope interrupts the answer that runs, and waits for its finalizers.
 *
 * @example
 * ```ts
 * import { Result } from "@parallelizer/core"
 * import { MockSerializer } from "@parallelizer/testing"
 * import { Effect } from "effect"
 *
 * const program = Effect.gen(function* () {
 *   const printer = yield* MockSerializer.make({ do: [Result.Failure("jam")] })
 *   return yield* Effect.flip(printer.submit("invoice"))
 * })
 * console.log(await Effect.runPromise(Effect.scoped(program))) // Output: jam
 * ```
 */
export const make = <I = unknown, A = never, E = never, B = void, EB = never>(
  options: Options<I, A, E, B, EB> = {}
): Effect.Effect<MockSerializer<I, A, E, B, EB>, never, Scope.Scope> =>
  Effect.gen(function* () {
    const answers = new ScriptedAnswers(
      { mock: "MockSerializer", script: "do", last: "finish" },
      options.do,
      options.finish
    )
    const serializer = yield* Serializer.make({ do: runAnswer<I, A, E>, finish: answers.last })
    return {
      ...answers.recording,
      refused: answers.refused,
      submit: (input) => answers.offer("submit", input, serializer.submit),
      call: (input) => answers.offer("call", input, serializer.call),
      callAsync: (input) => answers.offer("callAsync", input, serializer.callAsync),
      callOnly: (input) => answers.offer("callOnly", input, serializer.callOnly),
      wait: serializer.wait,
      stats: serializer.stats
    }
  })

/** `make`, as a service under your own Tag, in the place of `Serializer.layer`. `finish` is needed unless it is void. */
export const layer = <Id, I, A, E, B, EB>(
  tag: Tag<Id, Serializer.Serializer<I, A, E, B, EB>>,
  ...[options]: NoInfer<
    [void] extends [B]
      ? [options?: Options<I, A, E, B, EB>]
      : [options: Options<I, A, E, B, EB> & { readonly finish: Effect.Effect<B, EB> }]
  >
): Layer.Layer<Id> => scopedLayer(tag, make<I, A, E, B, EB>(options))

/** The mock that `layer` has put under the Tag, to look at its record. Dies if the service is no mock. */
export const from = <Id, I, A, E, B, EB>(
  tag: Tag<Id, Serializer.Serializer<I, A, E, B, EB>>
): Effect.Effect<MockSerializer<I, A, E, B, EB>, never, Id> => mockUnder(tag, "MockSerializer")
