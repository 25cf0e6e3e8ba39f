import * as Remote from "@parallelizer/bullmq/Remote"
import * as Result from "@parallelizer/core/Result"
import * as Runner from "@parallelizer/core/Runner"
import * as Worker from "@parallelizer/core/Worker"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as ManagedRuntime from "effect/ManagedRuntime"
import * as Schema from "effect/Schema"
import { type Orders, queueName } from "./cluster.js"

const Double = Remote.job({ name: queueName, input: Schema.Number, success: Schema.Number })

export const serve = async ({ concurrency, millis, url }: Orders): Promise<void> => {
  const run = (n: number) => (millis === 0 ? Effect.succeed(n * 2) : Effect.as(Effect.sleep(millis), n * 2))
  await ManagedRuntime.make(Layer.orDie(Remote.serve(Double, run, { connection: url, concurrency }))).runtime()
}

/** How a caller calls. */
export interface Calling {
  readonly inFlight: number
  readonly packSize?: number
}

/** Connects, sums the values of `inputs`, and closes, which waits until the jobs are removed. */
export const call = (url: string, inputs: ReadonlyArray<number>, { inFlight, packSize }: Calling): Promise<number> =>
  Effect.gen(function* () {
    const pack = packSize === undefined ? undefined : { size: packSize }
    const { run } = yield* Remote.client(Double, { connection: url, pack })
    const runner = Runner.fold({
      run,
      initial: 0,
      integrate: (sum, result) => (Result.isSuccess(result) ? sum + result.value : NaN)
    })
    return yield* Worker.run(runner, inputs, { concurrency: inFlight })
  }).pipe(Effect.scoped, Effect.runPromise)
