import { Batcher, type ClosedError, Doer, Result, Runner, Serializer, Worker } from "@parallelizer/core"
import {
  type Cause,
  Config,
  Context,
  type Duration,
  Effect,
  type Layer,
  type Queue,
  Schedule,
  type Scope,
  Stream
} from "effect"
import { expectTypeOf } from "vitest"

class Db extends Context.Service<Db, { readonly size: number }>()("Db") {}
class Log extends Context.Service<Log, { readonly level: string }>()("Log") {}

const run = (name: string) => Db.use(({ size }) => (name ? Effect.succeed(size) : Effect.fail("empty" as const)))

// A plain object needs no annotation, and each member adds its own errors and services.
const made = Worker.make({
  run,
  integrate: (result, input, worker) => {
    expectTypeOf(result).toEqualTypeOf<Result.Result<number, "empty">>()
    return Log.use(() => worker.call(input))
  },
  result: Effect.succeed(1)
})
expectTypeOf(made).toEqualTypeOf<
  Effect.Effect<Worker.Worker<string, number, "empty", number, ClosedError>, never, Db | Log | Scope.Scope>
>()

const sum = Runner.fold({
  run,
  initial: 0,
  integrate: (total, result) => total + (Result.isSuccess(result) ? result.value : 0)
})

// Every source's error comes through, but not the end of a Queue.
declare const names: Queue.Dequeue<string, "queue" | Cause.Done>
expectTypeOf(Worker.run(sum, ["a"])).toEqualTypeOf<Effect.Effect<number, never, Db>>()
expectTypeOf(Worker.run(sum, Stream.fail("source" as const))).toEqualTypeOf<Effect.Effect<number, "source", Db>>()
expectTypeOf(Worker.run(sum, names)).toEqualTypeOf<Effect.Effect<number, "queue", Db>>()
// @ts-expect-error The input must be a string.
export const wrongInput = Worker.run(sum, [1])
// @ts-expect-error Db is missing.
export const missingService = () => Effect.runPromise(Worker.run(sum, ["a"]))

// Layers take a service class, or a key made by a call.
class Sum extends Context.Service<Sum, Worker.Worker<string, number, "empty", number>>()("Sum") {}
const Sizes = Context.Service<"Sizes", Worker.Worker<string, number, "empty">>("Sizes")
expectTypeOf(Worker.layer(Sum, sum)).toEqualTypeOf<Layer.Layer<Sum, never, Db>>()
expectTypeOf(Worker.layer(Sizes, run)).toEqualTypeOf<Layer.Layer<"Sizes", never, Db>>()
expectTypeOf(Worker.layerConfig(Sum, sum, { concurrency: Config.Int("N") })).toEqualTypeOf<
  Layer.Layer<Sum, Config.ConfigError, Db>
>()
// @ts-expect-error The service promises a number, and this result is an array.
export const wrongResult = Worker.layer(Sum, Runner.collect(run))

// Durations and Schedules are Effect 4's own.
declare const worker: Sum["Service"]
declare const delay: Duration.Input
expectTypeOf(worker.submit("a", { delay })).toEqualTypeOf<Effect.Effect<number, "empty" | ClosedError>>()
expectTypeOf(worker.callAll(names)).toEqualTypeOf<Effect.Effect<void, "queue" | ClosedError>>()
export const limited = Worker.make(run, {
  rateLimit: { limit: 5, interval: { seconds: 1 } },
  retry: { schedule: Schedule.exponential("10 millis") }
})
// @ts-expect-error Effect 4 has no concurrency to inherit.
export const inherited = Worker.make(run, { concurrency: "inherit" })

const doer = Doer.make({ do: run, finish: Log.useSync(() => "closed" as const) })
expectTypeOf(Serializer.make(doer)).toEqualTypeOf<
  Effect.Effect<Serializer.Serializer<string, number, "empty", "closed">, never, Db | Log | Scope.Scope>
>()

class Rows extends Context.Service<Rows, Batcher.Batcher<string, number, "empty">>()("Rows") {}
const runAll = (batch: ReadonlyArray<string>) => Effect.forEach(batch, run)
expectTypeOf(Batcher.layer(Rows, runAll, { size: 10 })).toEqualTypeOf<Layer.Layer<Rows, never, Db>>()
