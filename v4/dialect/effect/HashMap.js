import * as Option from "effect/Option"

export * from "effect/HashMap"

/** Where Effect 3 hands out a HashMap, Effect 4 has a record. */
export const get = (record, key) => Option.fromUndefinedOr(record[key])
