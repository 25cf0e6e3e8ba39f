/** Turning values into plain data and back, on Effect 3. */
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import type { Coder } from "../journal/format.js"

export type Codec<A, Encoded> = Schema.Schema<A, Encoded>

export const coderOf = <A, Encoded>(schema: Codec<A, Encoded>): Coder<A> => ({
  // `Schema.Void` lets any value through, and a task of type `void` may give one.
  encode: schema.ast._tag === "VoidKeyword" ? () => Effect.void : Schema.encode(schema),
  decode: Schema.decodeUnknown(schema)
})
