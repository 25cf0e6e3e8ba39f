import * as Sink from "effect/Sink"

export * from "effect/Sink"

export const foldLeft = (initial, f) => Sink.reduce(() => initial, f)
