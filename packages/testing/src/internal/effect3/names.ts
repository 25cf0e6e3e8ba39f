/** What Effect 3 and 4 both have, under different names or shapes. `#effect/names` is this file or its twin. */
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Equal from "effect/Equal"
import type * as Fiber from "effect/Fiber"
import * as Mailbox from "effect/Mailbox"
import * as Option from "effect/Option"
import * as Predicate from "effect/Predicate"
import * as Queue from "effect/Queue"
import * as Schema from "effect/Schema"
import * as Stream from "effect/Stream"
import * as Utils from "effect/Utils"

export type { Tag, Tag as OwnTag } from "effect/Context"
export type { DurationInput } from "effect/Duration"
export type { RuntimeFiber as RunningFiber } from "effect/Fiber"
export type { Schema as Codec } from "effect/Schema"

export { TimeoutException as Timeout } from "effect/Cause"
export { GenericTag as makeTag } from "effect/Context"
export { async as callback, dieMessage, makeLatch } from "effect/Effect"
export { scoped as scopedLayer } from "effect/Layer"

export const isRunning = (fiber: Fiber.RuntimeFiber<unknown, unknown>): boolean => fiber.unsafePoll() === null

export const interruptNow = (fiber: Fiber.RuntimeFiber<unknown, unknown>): void =>
  fiber.unsafeInterruptAsFork(fiber.id())

/** Zero, if it is no duration. */
export const millisOf = (given: Duration.DurationInput): number =>
  Option.match(Duration.decodeUnknown(given), { onNone: () => 0, onSome: Duration.toMillis })

/** Numbers from zero up to one. */
export const randomFrom = (seed: number): (() => number) => {
  const random = new Utils.PCGRandom(Math.floor(seed / 2 ** 32) >>> 0, seed >>> 0)
  return () => random.number()
}

/** Compares arrays and plain objects by content. */
export const isAlike = (a: unknown, b: unknown): boolean => Utils.structuralRegion(() => Equal.equals(a, b))

/** Every Effect is a Stream too, but no source. */
export const isStreamOrQueue = (source: unknown): boolean =>
  Queue.isDequeue(source) ||
  Mailbox.isReadonlyMailbox(source) ||
  (!Effect.isEffect(source) && Predicate.hasProperty(source, Stream.StreamTypeId))

export const encode = <A, I>(schema: Schema.Schema<A, I>, value: A): Effect.Effect<unknown, Error> =>
  schema.ast._tag === "VoidKeyword" ? Effect.void : Schema.encode(schema)(value)

export const decode = <A, I>(schema: Schema.Schema<A, I>, data: unknown): Effect.Effect<A, Error> =>
  Schema.decodeUnknown(schema)(data)
