/** Schemas, as Effect 4 applies them. */
import { storable } from "@parallelizer/core/internal/storable"
import type * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Schema from "effect/Schema"

export type { Codec } from "effect/Schema"

/** The way from a value to plain data, and the way back. */
export const converters = <A>(
  schema: Schema.Codec<A, unknown>
): [encode: (value: A) => Effect.Effect<unknown, unknown>, decode: (data: unknown) => Effect.Effect<A, unknown>] => {
  const codec = storable(schema)
  return [Schema.encodeEffect(codec), Schema.decodeEffect(codec)]
}

/** The value of a conversion that succeeded at once. */
export const ifReady = <A>(converted: Effect.Effect<A, unknown>): { readonly value: A } | undefined =>
  Exit.isExit(converted) && Exit.isSuccess(converted) ? (converted as Exit.Success<A, unknown>) : undefined
