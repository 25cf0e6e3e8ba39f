export * from "effect/Chunk"

export const toArray = (values) => [...values]
export const toReadonlyArray = toArray
