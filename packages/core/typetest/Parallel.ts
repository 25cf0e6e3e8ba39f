import { Parallel, type Result } from "@parallelizer/core"
import { Context, Effect, pipe, Stream } from "effect"
import { expectTypeOf } from "vitest"

class Db extends Context.Tag("Db")<Db, { readonly size: number }>() {}
declare const length: (text: string) => Effect.Effect<number, "bad", Db>
const both = <V, K>(value: V, key: K) => Effect.succeed({ value, key })

expectTypeOf(Parallel.map(["a"], length)).toEqualTypeOf<Effect.Effect<Array<number>, "bad", Db>>()
expectTypeOf(Parallel.forAll(["a"], length)).toEqualTypeOf<Effect.Effect<void, "bad", Db>>()
expectTypeOf(Parallel.settle(["a"], length)).toEqualTypeOf<
  Effect.Effect<Array<Result.Result<number, "bad">>, never, Db>
>()
expectTypeOf(
  pipe(
    ["a"],
    Parallel.map((text) => length(text), { concurrency: 2 })
  )
).toEqualTypeOf<Effect.Effect<Array<number>, "bad", Db>>()
expectTypeOf(Parallel.map(length)(["a"])).toEqualTypeOf<Effect.Effect<Array<number>, "bad", Db>>()

type Pairs<V, K> = Effect.Effect<Array<{ value: V; key: K }>>
expectTypeOf(Parallel.map(3, (value, key) => both(value, key))).toEqualTypeOf<Pairs<number, number>>()
expectTypeOf(Parallel.map(new Map([[true, "v"]]), (value, key) => both(value, key))).toEqualTypeOf<
  Pairs<string, boolean>
>()
expectTypeOf(Parallel.map({ a: 1, b: 2 }, (value, key) => both(value, key))).toEqualTypeOf<Pairs<number, "a" | "b">>()

// @ts-expect-error The items are not strings.
export const wrongItems = Parallel.map([1], length)

expectTypeOf(Parallel.begin([length("a"), Effect.succeed("b")])).toEqualTypeOf<
  Effect.Effect<[number, string], "bad", Db>
>()
expectTypeOf(Parallel.parBegin({ a: length("a"), b: Effect.fail(1) })).toEqualTypeOf<
  Effect.Effect<{ a: number; b: never }, "bad" | number, Db>
>()
expectTypeOf(Parallel.begin(new Set([length("a")]), { concurrency: 2 })).toEqualTypeOf<
  Effect.Effect<Array<number>, "bad", Db>
>()
expectTypeOf(Stream.make("a").pipe(Parallel.stream(length))).toEqualTypeOf<Stream.Stream<number, "bad", Db>>()
