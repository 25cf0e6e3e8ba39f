import { Batcher, type ClosedError, Doer, Result, Runner, Serializer, Worker } from "@parallelizer/core"
import { Config, type ConfigError, Context, Effect, type Layer, type Scope, Stream } from "effect"
import { expectTypeOf } from "vitest"

class Db extends Context.Tag("Db")<Db, { readonly size: number }>() {}
class Log extends Context.Tag("Log")<Log, { readonly level: string }>() {}
class Out extends Context.Tag("Out")<Out, { readonly done: boolean }>() {}

const run = (name: string) =>
  Effect.flatMap(Db, ({ size }) => (name ? Effect.succeed(size) : Effect.fail("empty" as const)))

// A plain object needs no annotation, and each member adds its own errors and services.
const made = Worker.make(
  {
    run,
    integrate: (result, input, worker) => {
      expectTypeOf(result).toEqualTypeOf<Result.Result<number, "empty">>()
      expectTypeOf(input).toEqualTypeOf<string>()
      return Effect.zipRight(Log, worker.call(input))
    },
    result: Effect.flatMap(Out, ({ done }) => (done ? Effect.succeed(done) : Effect.fail("early" as const)))
  },
  { key: (name) => name.length }
)
expectTypeOf(made).toEqualTypeOf<
  Effect.Effect<
    Worker.Worker<string, number, "empty", true, ClosedError | "early">,
    never,
    Db | Log | Out | Scope.Scope
  >
>()

const sum = Runner.fold({
  run,
  initial: 0,
  integrate: (total, result) => Effect.succeed(total + (Result.isSuccess(result) ? result.value : 0))
})
expectTypeOf(Worker.run(sum, ["a"])).toEqualTypeOf<Effect.Effect<number, never, Db>>()
expectTypeOf(Worker.run(sum, Stream.fail("source" as const))).toEqualTypeOf<Effect.Effect<number, "source", Db>>()
expectTypeOf(Worker.run(Runner.collect(run), ["a"])).toEqualTypeOf<
  Effect.Effect<Array<Result.Result<number, "empty">>, never, Db>
>()

// @ts-expect-error The input must be a string.
export const wrongInput = Worker.run(sum, [1])
// @ts-expect-error Db is missing.
export const missingService = () => Effect.runPromise(Worker.run(sum, ["a"]))

class Sum extends Context.Tag("Sum")<Sum, Worker.Worker<string, number, "empty", number>>() {}
expectTypeOf(Worker.layer(Sum, sum)).toEqualTypeOf<Layer.Layer<Sum, never, Db>>()
expectTypeOf(Worker.layerConfig(Sum, sum, { concurrency: Config.integer("N") })).toEqualTypeOf<
  Layer.Layer<Sum, ConfigError.ConfigError, Db>
>()
// @ts-expect-error The tag promises a number, and this result is an array.
export const wrongResult = Worker.layer(Sum, Runner.collect(run))
// @ts-expect-error The tag promises that wait cannot fail.
export const wrongError = Worker.layer(Sum, { run, integrate: () => Effect.fail("bad"), result: Effect.succeed(1) })

// A Runner may give less than its Tag allows.
const infallible = Runner.fold({ run: (_: string) => Effect.succeed(1), initial: 0, integrate: (count) => count + 1 })
expectTypeOf(Worker.layer(Sum, infallible)).toEqualTypeOf<Layer.Layer<Sum>>()
const failing = Runner.fold({ run: (_: string) => Effect.fail(1), initial: 0, integrate: (count) => count + 1 })
// @ts-expect-error The tag does not allow this error.
export const wrongTaskError = Worker.layer(Sum, failing)

// A call can be handed to a function that also passes an index.
declare const worker: Sum["Type"]
expectTypeOf(Effect.forEach(["a"], worker.tryCall)).toEqualTypeOf<Effect.Effect<Array<boolean>, ClosedError>>()

const doer = Doer.make({ do: run, finish: Effect.as(Log, "closed" as const) })
expectTypeOf(Serializer.make(doer)).toEqualTypeOf<
  Effect.Effect<Serializer.Serializer<string, number, "empty", "closed">, never, Db | Log | Scope.Scope>
>()

// `Effect.Service` expects an Effect of any error and any services, which must not be taken for those of the function.
class Sizes extends Effect.Service<Sizes>()("Sizes", { scoped: Worker.make(run, { concurrency: 8 }) }) {}
class InTurn extends Effect.Service<InTurn>()("InTurn", { scoped: Worker.makeSynchronous(run) }) {}
class All extends Effect.Service<All>()("All", { scoped: Worker.make(Runner.collect(run)) }) {}
class Serial extends Effect.Service<Serial>()("Serial", { scoped: Serializer.make(run) }) {}
class Batches extends Effect.Service<Batches>()("Batches", {
  scoped: Batcher.make((names: ReadonlyArray<string>) => Effect.forEach(names, run), { size: 2 })
}) {}
expectTypeOf(Sizes.Default).toEqualTypeOf<Layer.Layer<Sizes, never, Db>>()
expectTypeOf(InTurn.Default).toEqualTypeOf<Layer.Layer<InTurn, never, Db>>()
expectTypeOf(All.Default).toEqualTypeOf<Layer.Layer<All, never, Db>>()
expectTypeOf(Serial.Default).toEqualTypeOf<Layer.Layer<Serial, never, Db>>()
expectTypeOf(Batches.Default).toEqualTypeOf<Layer.Layer<Batches, never, Db>>()
expectTypeOf<ReturnType<Sizes["submit"]>>().toEqualTypeOf<Effect.Effect<number, "empty" | ClosedError>>()
expectTypeOf<Sizes["wait"]>().toEqualTypeOf<Effect.Effect<void>>()
expectTypeOf<Serial["wait"]>().toEqualTypeOf<Effect.Effect<void>>()
