import * as Schema from "effect/Schema"

export * from "effect/Schema"
export { BigInt as BigIntFromSelf, ObjectKeyword as Object } from "effect/Schema"

export const Literal = (...literals) => Schema.Literals(literals)
export const Lowercased = Schema.String.check(Schema.isLowercased())
export const Map = ({ key, value }) => Schema.ReadonlyMap(key, value)
export const Negative = Schema.Number.check(Schema.isLessThan(0))
