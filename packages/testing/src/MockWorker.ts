/** A Worker that answers from a script, for testing code that calls one. */
import * as Worker from "@parallelizer/core/Worker"
import type * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import type * as Scope from "effect/Scope"
import { ScriptedAnswers } from "./internal/ScriptedAnswers.js"
import { mockUnder } from "./internal/service.js"
import type { Options } from "./MockRunner.js"
import type { Recording } from "./Script.js"

export type { Options } from "./MockRunner.js"

/**
 * A real Worker without limits runs the answers, so closing, futures and interruption are the real ones. An unexpected
 * call dies with `ScriptError`, and so does `wait` then.
 */
export interface MockWorker<I, A, E = never, B = void, EW = never> extends Worker.Worker<I, A, E, B, EW>, Recording<I> {
  /** The inputs that got a `ClosedError`. They are not among `calls`, and use up no step. */
  readonly refused: Effect.Effect<Array<I>>
}

/** Makes a MockWorker. The end of the scope interrupts the answers that still run, and waits for their finalizers. */
export const make = <I = unknown, A = never, E = never, B = void, EW = never>(
  options: Options<I, A, E, B, EW> = {}
): Effect.Effect<MockWorker<I, A, E, B, EW>, never, Scope.Scope> =>
  Effect.gen(function* () {
    const answers = new ScriptedAnswers(
      { mock: "MockWorker", script: "run", last: "result" },
      options.run,
      options.result
    )
    const worker = yield* Worker.make(
      { run: (answer: Effect.Effect<A, E>) => answer, integrate: () => Effect.void, result: answers.last },
      { concurrency: "unbounded" }
    )
    return {
      ...worker,
      ...answers.recording,
      refused: answers.refused,
      call: (input, given?: Worker.CallOptions) => answers.offer("call", input, (answer) => worker.call(answer, given)),
      submit: (input, given?: Worker.CallOptions) =>
        answers.offer("submit", input, (answer) => worker.submit(answer, given) as never),
      trySubmit: (input, given?: Worker.CallOptions) =>
        answers.offer("trySubmit", input, (answer) => worker.trySubmit(answer, given) as never),
      setRateLimit: (limits) => worker.setRateLimit(limits as never),
      callAll: (inputs: unknown, given?: Worker.CallOptions) =>
        answers.offerAll("callAll", inputs as Iterable<I>, (all) => worker.callAll(all, given)),
      tryCall: (input, given?: Worker.CallOptions) =>
        answers.offer("tryCall", input, (answer) => worker.tryCall(answer, given)),
      callAsync: (input, given?: Worker.CallOptions) =>
        answers.offer("callAsync", input, (answer) => worker.callAsync(answer, given))
    }
  })

/** `make`, as a service under your own Tag, in the place of `Worker.layer`. `result` is needed unless it is void. */
export const layer = <Id, I, A, E, B, EW>(
  tag: Context.Tag<Id, Worker.Worker<I, A, E, B, EW>>,
  ...[options]: NoInfer<
    [void] extends [B]
      ? [options?: Options<I, A, E, B, EW>]
      : [options: Options<I, A, E, B, EW> & { readonly result: Effect.Effect<B, EW> }]
  >
): Layer.Layer<Id> => Layer.scoped(tag, make<I, A, E, B, EW>(options))

/** The mock that `layer` has put under the Tag, to look at its record. Dies if the service is no mock. */
export const from = <Id, I, A, E, B, EW>(
  tag: Context.Tag<Id, Worker.Worker<I, A, E, B, EW>>
): Effect.Effect<MockWorker<I, A, E, B, EW>, never, Id> => mockUnder(tag, "MockWorker")
