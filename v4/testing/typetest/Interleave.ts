import { Interleave, type InterleaveError } from "@parallelizer/testing"
import { type Cause, Context, Effect } from "effect"
import { expectTypeOf } from "vitest"

class Db extends Context.Service<Db, { readonly size: number }>()("Db") {}

const program = Effect.flatMap(Effect.andThen(Effect.scope, Db), ({ size }) =>
  size > 0 ? Effect.succeed(size) : Effect.fail("empty" as const)
)

// Each run has its own Scope, and every other service passes through.
type Explored = Effect.Effect<void, InterleaveError<"empty">, Db>
expectTypeOf(Interleave.explore(program)).toEqualTypeOf<Explored>()
expectTypeOf(program.pipe(Interleave.explore({ runs: 5 }))).toEqualTypeOf<Explored>()
expectTypeOf(Interleave.replay(program, { seed: 1 })).toEqualTypeOf<
  Effect.Effect<number, "empty" | Cause.TimeoutError, Db>
>()

// @ts-expect-error A replay needs its seed.
export const noSeed = Interleave.replay(program, {})

// A timeout is any of Effect 4's durations.
export const patient = Interleave.explore(program, { timeout: { seconds: 30 } })
