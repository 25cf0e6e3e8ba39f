/** Turning values into plain data and back, on Effect 4. */
import { storable } from "@parallelizer/core/internal/storable"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import type { Coder } from "../journal/format.js"

export type { Codec } from "effect/Schema"

export const coderOf = <A, Encoded>(schema: Schema.Codec<A, Encoded>): Coder<A> => {
  const codec = storable(schema)
  // A task of type `void` may give any value.
  const encode = schema.ast._tag === "Void" ? () => Effect.void : Schema.encodeEffect(codec)
  return { encode, decode: Schema.decodeUnknownEffect(codec) }
}
