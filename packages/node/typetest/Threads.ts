import { Parallel, Runner, Worker } from "@parallelizer/core"
import { Progress, Threads } from "@parallelizer/node"
import { Context, Effect, type Layer, type ManagedRuntime, type Scope, type Stream } from "effect"
import { expectTypeOf } from "vitest"

interface Db {
  readonly db: true
}

interface Tasks {
  default: (n: number) => string
  later: (text: string, context: { signal: AbortSignal }) => Promise<number>
  effect: (n: number) => Effect.Effect<boolean, "bad">
  either: (n: number) => number | Effect.Effect<string, "bad">
  laterEffect: (n: number) => Promise<Effect.Effect<boolean, "bad">>
  nothing: () => void
  throws: (n: number) => never
  loose: typeof JSON.parse
  lookUp: (index: number, context: Threads.TaskContext<Array<string>>) => string
  spelledOut: (index: number, context: { shared: { seed: number } }) => number
  needsDb: (n: number) => Effect.Effect<number, never, Db>
  setup: () => Effect.Effect<void, "no config">
  limit: number
}

declare const url: URL
declare const pool: Threads.Threads<Tasks>

expectTypeOf(Threads.make<Tasks>(url)).toEqualTypeOf<
  Effect.Effect<Threads.Threads<Tasks>, Error | "no config", Scope.Scope>
>()

// Plain, async and Effect tasks.
expectTypeOf(pool.run).parameter(0).toEqualTypeOf<number>()
expectTypeOf(pool.run(1)).toEqualTypeOf<Effect.Effect<string>>()
expectTypeOf(pool.run(1, { transfer: [new ArrayBuffer(1)] })).toEqualTypeOf<Effect.Effect<string>>()
expectTypeOf(pool.map(new Set([1]))).toEqualTypeOf<Effect.Effect<Array<string>>>()
expectTypeOf(pool.task("later").run("")).toEqualTypeOf<Effect.Effect<number>>()
expectTypeOf(pool.task("effect").map([1])).toEqualTypeOf<Effect.Effect<Array<boolean>, "bad">>()
expectTypeOf(pool.task("either").run(1)).toEqualTypeOf<Effect.Effect<number | string, "bad">>()
expectTypeOf(pool.task("laterEffect").run(1)).toEqualTypeOf<Effect.Effect<boolean, "bad">>()
expectTypeOf(pool.task("nothing").run()).toEqualTypeOf<Effect.Effect<void>>()
expectTypeOf(pool.task("throws").run(1)).toEqualTypeOf<Effect.Effect<never>>()
expectTypeOf(pool.task("loose").run("1")).toEqualTypeOf<Effect.Effect<ReturnType<typeof JSON.parse>>>()
// @ts-expect-error The task takes numbers.
pool.run("one")
// @ts-expect-error Not a function.
pool.task("limit")
// @ts-expect-error Not a task.
pool.task("setup")

// forAll.
expectTypeOf(pool.forAll(3)).toEqualTypeOf<Effect.Effect<Array<string>>>()
expectTypeOf(pool.task("lookUp").forAll(3, ["a"])).toEqualTypeOf<Effect.Effect<Array<string>>>()
expectTypeOf(pool.task("spelledOut").forAll(3, { seed: 1 })).toEqualTypeOf<Effect.Effect<Array<number>>>()
// @ts-expect-error The task needs its shared value.
pool.task("lookUp").forAll(3)
// @ts-expect-error The shared value has another type.
pool.task("spelledOut").forAll(3, { seed: "" })
// @ts-expect-error The task does not take an index.
pool.task("later").forAll(3)

// Services come from the module's runtime.
declare const served: Threads.Threads<Tasks & { runtime: ManagedRuntime.ManagedRuntime<Db, never> }>
expectTypeOf(served.task("needsDb").run(1)).toEqualTypeOf<Effect.Effect<number>>()
expectTypeOf(served.run(1)).toEqualTypeOf<Effect.Effect<string>>()
// @ts-expect-error Nothing gives it Db.
pool.task("needsDb").run(1)

// `run` is a callback wherever one of an input is wanted, whatever else that is passed.
expectTypeOf(Effect.forEach([1], pool.run)).toExtend<Effect.Effect<Array<string>>>()
expectTypeOf(Parallel.map({ a: 1 }, pool.run)).toEqualTypeOf<Effect.Effect<Array<string>>>()
expectTypeOf(Runner.collect(pool.task("effect").run)).toEqualTypeOf(
  Runner.collect((_: number) => ({}) as Effect.Effect<boolean, "bad">)
)
// @ts-expect-error The task takes numbers.
Worker.run(Runner.collect(pool.run), ["one"])

// A module without types, one that is a function, and a layer.
declare const untyped: Threads.Threads
expectTypeOf(untyped.task("any name").run("anything")).toEqualTypeOf<Effect.Effect<unknown>>()
declare const commonJs: Threads.Threads<(n: number) => bigint>
expectTypeOf(commonJs.run(1)).toEqualTypeOf<Effect.Effect<bigint>>()
class Pool extends Context.Tag("Pool")<Pool, Threads.Threads<Tasks>>() {}
expectTypeOf(Threads.layer(Pool, url)).toEqualTypeOf<Layer.Layer<Pool, Error | "no config">>()

// Streams, keys and stats.
declare const generators: Threads.Threads<{
  default: (n: number) => Generator<string, boolean>
  later: () => AsyncGenerator<number>
  opened: (path: string) => Effect.Effect<AsyncIterable<Uint8Array>, "missing">
}>
expectTypeOf(generators.stream(1)).toEqualTypeOf<Stream.Stream<string>>()
expectTypeOf(generators.task("later").stream()).toEqualTypeOf<Stream.Stream<number>>()
expectTypeOf(generators.task("opened").stream("", { key: 1 })).toEqualTypeOf<Stream.Stream<Uint8Array, "missing">>()
expectTypeOf(untyped.stream(1)).toEqualTypeOf<Stream.Stream<unknown>>()
// @ts-expect-error The task takes numbers.
generators.stream("one")
expectTypeOf(pool.run(1, { key: new Date() })).toEqualTypeOf<Effect.Effect<string>>()
expectTypeOf(pool.stats).toEqualTypeOf<Effect.Effect<Threads.Stats>>()
expectTypeOf(Progress.show(pool)).toEqualTypeOf<Effect.Effect<void, never, Scope.Scope>>()
expectTypeOf(Threads.make(url, { env: process.env, argv: [1], recycle: { tasks: undefined } })).not.toBeNever()

// A task may be taken for one with a wider value.
export const wider: ReadonlyArray<Threads.Task<number, unknown>> = [pool, generators]
export const optional: Threads.Task<number, string | undefined> = pool
