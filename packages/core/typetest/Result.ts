import { Result } from "@parallelizer/core"
import type { Effect } from "effect"
import { expectTypeOf } from "vitest"

declare const result: Result.Result<number, "bad">

if (Result.isSuccess(result)) expectTypeOf(result.value).toEqualTypeOf<number>()
if (Result.isFailure(result)) expectTypeOf(result.error).toEqualTypeOf<"bad">()
expectTypeOf(Result.toEffect(result)).toEqualTypeOf<Effect.Effect<number, "bad">>()
