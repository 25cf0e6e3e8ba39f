/** What Effect 3 and 4 both have, under different names or shapes. `#effect/names` is this file or its twin. */
import { storable } from "@parallelizer/core/internal/storable"
import * as Context from "effect/Context"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import type * as Fiber from "effect/Fiber"
import * as Option from "effect/Option"
import * as Queue from "effect/Queue"
import * as Random from "effect/Random"
import * as Schema from "effect/Schema"
import * as Stream from "effect/Stream"

export type { Key as Tag, Service as OwnTag } from "effect/Context"
export type { Input as DurationInput } from "effect/Duration"
export type { Fiber as RunningFiber } from "effect/Fiber"
export type { Codec } from "effect/Schema"

export { TimeoutError as Timeout } from "effect/Cause"
export { callback } from "effect/Effect"
export { equals as isAlike } from "effect/Equal"
export { make as makeLatch } from "effect/Latch"
export { effect as scopedLayer } from "effect/Layer"

export const makeTag = <S>(key: string): Context.Service<S, S> => Context.Service<S, S>(key)

export const dieMessage = (message: string): Effect.Effect<never> => Effect.die(new Error(message))

export const isRunning = (fiber: Fiber.Fiber<unknown, unknown>): boolean => fiber.pollUnsafe() === undefined

export const interruptNow = (fiber: Fiber.Fiber<unknown, unknown>): void => fiber.interruptUnsafe(fiber.id)

/** Zero, if it is no duration. */
export const millisOf = (given: Duration.Input): number =>
  Option.match(Duration.fromInput(given), { onNone: () => 0, onSome: Duration.toMillis })

/** Numbers from zero up to one, other than those of the run's own `Random`. */
export const randomFrom = (seed: number): (() => number) => {
  const random = Effect.runSync(Random.withSeed(Random.Random, `schedule ${seed}`))
  return () => random.nextDoubleUnsafe()
}

export const isStreamOrQueue = (source: unknown): boolean => Queue.isDequeue(source) || Stream.isStream(source)

/** In its stored form, since a Date, an Option or a BigInt does not encode to plain data by itself. */
export const encode = <A, I>(schema: Schema.Codec<A, I>, value: A): Effect.Effect<unknown, Error> =>
  schema.ast._tag === "Void" ? Effect.void : Schema.encodeEffect(storable(schema))(value)

export const decode = <A, I>(schema: Schema.Codec<A, I>, data: unknown): Effect.Effect<A, Error> =>
  Schema.decodeUnknownEffect(storable(schema))(data)
