/** A Worker that answers from a script, for testing code that calls one. */
import type { Source } from "@parallelizer/core/Source"
import * as Worker from "@parallelizer/core/Worker"
import * as Effect from "effect/Effect"
import type * as Layer from "effect/Layer"
import type * as Scope from "effect/Scope"
import { scopedLayer, type Tag } from "#effect/names"
import { type Call, runAnswer, ScriptedAnswers } from "./internal/ScriptedAnswers.js"
import { mockUnder } from "./internal/service.js"
import type { Options } from "./MockRunner.js"
import type { Recording } from "./Script.js"

export type { Options } from "./MockRunner.js"

/**
 * A real Worker without limits runs the answers, so closing, futures and interruption are the real ones. An unexpected
 * call dies with `ScriptError`, and so does `wait` then.
 */
export interface MockWorker<I, A, E = never, B = void, EW = never> extends Worker.Worker<I, A, E, B, EW>, Recording<I> {
  /** The inputs that were refused because it had closed. They are not among `calls`, and use up no step. */
  readonly refused: Effect.Effect<Array<I>>
}

const isArray = Array.isArray as (value: unknown) => value is ReadonlyArray<unknown>

/** The same limit, on the calls that the real Worker has as its inputs. It leaves a bad one for that to refuse. */
const forCalls = <I>(limit: Worker.RateLimit<I>): Worker.RateLimit<{ readonly input: I }> => {
  const cost = limit?.cost
  return typeof cost === "function" ? { ...limit, cost: ({ input }) => cost(input) } : (limit as Worker.RateLimit)
}

/**
 * Makes a MockWorker. The end of the scope interrupts the answers that still run, and waits for their finalizers.
 *
 * @example
 * ```ts
 * import { Result } from "@parallelizer/core"
 * import { MockWorker } from "@parallelizer/testing"
 * import { Effect } from "effect"
 *
 * const program = Effect.gen(function* () {
 *   const worker = yield* MockWorker.make({ run: [{ input: "home", answer: Result.Success("home.png") }] })
 *   const file = yield* worker.submit("home")
 *   yield* worker.verify
 *   return [file, yield* worker.calls]
 * })
 * console.log(await Effect.runPromise(Effect.scoped(program))) // Output: [ 'home.png', [ 'home' ] ]
 * ```
 */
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
      { run: runAnswer<I, A, E>, integrate: () => Effect.void, result: answers.last },
      { concurrency: "unbounded" }
    )
    const form =
      <X, EX>(member: string, real: Worker.Call<Call<I, A, E>, X, EX>): Worker.Call<I, X, EX> =>
      (input, given?: Worker.CallOptions) =>
        answers.offer(member, input, (call) => real(call, given))
    return {
      ...worker,
      ...answers.recording,
      refused: answers.refused,
      submit: form("submit", worker.submit),
      trySubmit: form("trySubmit", worker.trySubmit),
      call: form("call", worker.call),
      tryCall: form("tryCall", worker.tryCall),
      callAsync: form("callAsync", worker.callAsync),
      callAll: (inputs: unknown, given?: Worker.CallOptions) =>
        answers.offerAll(inputs as Source<I>, (calls) => worker.callAll(calls, given)),
      setRateLimit: (limits) => worker.setRateLimit(isArray(limits) ? limits.map(forCalls) : forCalls(limits)),
      running: Effect.map(worker.running, (all) =>
        all.map(({ input, since }) => ({ input: (input as Call<I, A, E>).input, since }))
      )
    }
  })

/** `make`, as a service under your own Tag, in the place of `Worker.layer`. `result` is needed unless it is void. */
export const layer = <Id, I, A, E, B, EW>(
  tag: Tag<Id, Worker.Worker<I, A, E, B, EW>>,
  ...[options]: NoInfer<
    [void] extends [B]
      ? [options?: Options<I, A, E, B, EW>]
      : [options: Options<I, A, E, B, EW> & { readonly result: Effect.Effect<B, EW> }]
  >
): Layer.Layer<Id> => scopedLayer(tag, make<I, A, E, B, EW>(options))

/** The mock that `layer` has put under the Tag, to look at its record. Dies if the service is no mock. */
export const from = <Id, I, A, E, B, EW>(
  tag: Tag<Id, Worker.Worker<I, A, E, B, EW>>
): Effect.Effect<MockWorker<I, A, E, B, EW>, never, Id> => mockUnder(tag, "MockWorker")
