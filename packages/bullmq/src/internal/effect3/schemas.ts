/** Schemas, as Effect 3 applies them. */
import type * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import * as Schema from "effect/Schema"

export type { Schema as Codec } from "effect/Schema"

/** The way from a value to plain data, and the way back. */
export const converters = <A>(
  schema: Schema.Schema<A, unknown>
): [encode: (value: A) => Effect.Effect<unknown, unknown>, decode: (data: unknown) => Effect.Effect<A, unknown>] => [
  Schema.encode(schema),
  Schema.decode(schema)
]

/** The value of a conversion that succeeded at once. */
export const ifReady = <A>(converted: Effect.Effect<A, unknown>): { readonly value: A } | undefined =>
  Either.isEither(converted) && Either.isRight(converted) ? { value: converted.right as A } : undefined
