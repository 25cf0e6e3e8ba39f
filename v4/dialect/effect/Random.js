import * as Random from "effect/Random"

export * from "effect/Random"

/** `Effect.withRandom` takes the seed itself. */
export const make = (seed) => seed
export const nextIntBetween = (min, max) => Random.nextIntBetween(min, max, { halfOpen: true })
