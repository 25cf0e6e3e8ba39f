// Runs in the browser, and posts what it found to the server that served it.
import { Parallel, Result, Runner, Serializer, Worker } from "@parallelizer/core"
import * as Effect from "effect/Effect"

const program = Effect.gen(function* () {
  const double = (n: number) => Effect.promise(async () => n * 2)
  const worker = yield* Worker.make(Runner.collect(double))
  yield* worker.callAll([1, 2, 3])
  const serializer = yield* Serializer.make({ do: double, finish: Effect.void })
  return {
    effect: "forkChild" in Effect ? 4 : 3,
    usesCores: (yield* worker.stats).concurrency === navigator.hardwareConcurrency,
    worker: (yield* worker.wait).length,
    serializer: yield* Effect.flatMap(serializer.call(21), Result.toEffect),
    // Long enough to make it wait for the event loop, which here has no setImmediate.
    parallel: (yield* Parallel.map(100_000, double)).at(-1)
  }
})

const found = await Effect.runPromise(Effect.scoped(program)).catch(String)
await fetch("/found", { method: "POST", body: JSON.stringify(found) })
