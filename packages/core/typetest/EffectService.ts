import { Batcher, type Runner, Serializer, Worker } from "@parallelizer/core"
import { Context, Effect, type Layer, type Scope } from "effect"
import { expectTypeOf } from "vitest"

class Db extends Context.Tag("Db")<Db, { readonly size: number }>() {}
class Sizes extends Context.Tag("Sizes")<Sizes, Worker.Worker<string, number, never>>() {}

const length = (name: string) => Effect.succeed(name.length)
const size = (_: string) => Effect.map(Db, ({ size }) => size)

// `Effect.Service` accepts any error and any needs. That must not become the type of what is written inside it.
class Plain extends Effect.Service<Plain>()("Plain", { scoped: Worker.make(length, { concurrency: 8 }) }) {}
expectTypeOf(Plain.Default).toEqualTypeOf<Layer.Layer<Plain>>()
expectTypeOf<Plain["wait"]>().toEqualTypeOf<Effect.Effect<void>>()

class Needy extends Effect.Service<Needy>()("Needy", {
  scoped: (concurrency: number) => Worker.make(size, { concurrency })
}) {}
expectTypeOf(Needy.Default(2)).toEqualTypeOf<Layer.Layer<Needy, never, Db>>()

class Serial extends Effect.Service<Serial>()("Serial", { scoped: Serializer.make(size) }) {}
expectTypeOf(Serial.Default).toEqualTypeOf<Layer.Layer<Serial, never, Db>>()
expectTypeOf<Serial["wait"]>().toEqualTypeOf<Effect.Effect<void>>()

class Batched extends Effect.Service<Batched>()("Batched", {
  scoped: Batcher.make((names: ReadonlyArray<string>) => Effect.forEach(names, size), { size: 8 })
}) {}
expectTypeOf(Batched.Default).toEqualTypeOf<Layer.Layer<Batched, never, Db>>()

class Dependent extends Effect.Service<Dependent>()("Dependent", {
  effect: Effect.map(Sizes, ({ submit }) => ({ submit })),
  dependencies: [Worker.layer(Sizes, length)]
}) {}
expectTypeOf(Dependent.Default).toEqualTypeOf<Layer.Layer<Dependent>>()

// Generic code still gets its own type parameters back.
type Sizer<R> = Runner.Runner<string, number, never, void, never, R>

export const make = <E, R>(runner: Effect.Effect<Sizer<R>, E, R>): Effect.Effect<unknown, E, R | Scope.Scope> =>
  Worker.make(runner)
export const use = <R>(runner: Sizer<R>): Effect.Effect<void, never, Exclude<R, Scope.Scope>> =>
  Effect.scoped(Effect.flatMap(Worker.make(runner), (worker) => worker.wait))
export const layer = <E, R>(runner: Effect.Effect<Sizer<R>, E, R>): Layer.Layer<Sizes, E, Exclude<R, Scope.Scope>> =>
  Worker.layer(Sizes, runner)
