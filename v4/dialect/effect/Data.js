export * from "effect/Data"

export const struct = (fields) => fields
export const tuple = (...values) => values
