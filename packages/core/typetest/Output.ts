import { type ClosedError, Output, type OutputError, type Result, Stdio } from "@parallelizer/core"
import { Effect, pipe, type Scope } from "effect"
import { expectTypeOf } from "vitest"

declare const size: (name: string) => Effect.Effect<number, "missing", "Files">
type Sizes = Effect.Effect<Array<Result.Result<number, "missing">>, OutputError, "Files" | Stdio.Stdio>

expectTypeOf(Stdio.out("text")).toEqualTypeOf<Effect.Effect<void, OutputError, Stdio.Stdio>>()
expectTypeOf(Output.forEach(["a"], size, { tag: (name, index) => name.repeat(index) })).toEqualTypeOf<Sizes>()
expectTypeOf(Output.forEach(3, (n) => size(n.toFixed()))).toEqualTypeOf<Sizes>()
expectTypeOf(
  pipe(
    ["a"],
    Output.forEach((name) => size(name), { tag: (name) => ({ stderr: name }) })
  )
).toEqualTypeOf<Sizes>()

const made = Output.makeGroup<number, "missing">({ order: "completed" })
expectTypeOf<Effect.Effect.Context<typeof made>>().toEqualTypeOf<Stdio.Stdio | Scope.Scope>()

declare const group: Effect.Effect.Success<typeof made>
expectTypeOf(group.add(Effect.zipRight(Stdio.out("a"), size("a")))).toEqualTypeOf<
  Effect.Effect<void, ClosedError | OutputError, "Files">
>()
