import * as Result from "@parallelizer/core/Result"
import * as Runner from "@parallelizer/core/Runner"
import * as Worker from "@parallelizer/core/Worker"
import * as Effect from "effect/Effect"
import { task } from "./work.js"

export * as Parallel from "@parallelizer/core/Parallel"
export * as Serializer from "@parallelizer/core/Serializer"
export * as Stream from "effect/Stream"
export { Effect, Result, Runner, Worker }

export const run = (n: number): Effect.Effect<number> => Effect.promise(() => task(n))

export const valueOf = (result: Result.Result<number>): number => (Result.isSuccess(result) ? result.value : NaN)

/** A Runner that adds up its values. */
export const summing = (
  each: (n: number) => Effect.Effect<number> = run
): Runner.Runner<number, number, never, number> => {
  let total = 0
  return {
    run: each,
    integrate: (result) => Effect.sync(() => (total += valueOf(result))),
    result: Effect.sync(() => total)
  }
}

/** Makes a Worker, calls it once for each number below `count`, and waits. */
export const callEach = (
  count: number,
  options: Worker.Options<number>,
  callOptions?: (n: number) => Worker.CallOptions
): Promise<number> =>
  Effect.gen(function* () {
    const worker = yield* Worker.make(summing(), options)
    for (let n = 0; n < count; n++) yield* worker.call(n, callOptions?.(n))
    return yield* worker.wait
  }).pipe(Effect.scoped, Effect.runPromise)
