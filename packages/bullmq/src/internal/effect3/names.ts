/** What Effect 3 and 4 both have, under different names or shapes. `#effect/names` is this file or its twin. */
import * as Cause from "effect/Cause"
import * as Clock from "effect/Clock"
import type * as Config from "effect/Config"
import * as Context from "effect/Context"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as FiberId from "effect/FiberId"
import * as FiberRef from "effect/FiberRef"
import * as HashMap from "effect/HashMap"
import * as Option from "effect/Option"
import * as Tracer from "effect/Tracer"

export { isInterrupted as hasInterrupts, isDie as hasDies } from "effect/Cause"
export type { ConfigError } from "effect/ConfigError"
export type { Tag } from "effect/Context"
export type { DurationInput } from "effect/Duration"
export { scoped as scopedLayer, scopedDiscard as scopedLayerDiscard } from "effect/Layer"
export type Wrap<A> = Config.Config.Wrap<A>

export const realClock: Clock.Clock = Clock.make()

/** NaN, if it is no duration. Duration reads NaN and negative amounts as zero, which would hide the mistake. */
export const toMillis = (given: unknown): number =>
  typeof given === "object" || parseFloat(String(given as string)) >= 0
    ? Option.match(Duration.decodeUnknown(given), { onNone: () => NaN, onSome: Duration.toMillis })
    : NaN

export const partsOf = <E>(cause: Cause.Cause<E>): { errors: Array<E>; defects: Array<unknown> } => ({
  errors: [...Cause.failures(cause)],
  defects: [...Cause.defects(cause)]
})

/** A cause with neither errors nor defects is an interruption. */
export const causeOf = <E>(errors: ReadonlyArray<E>, defects: ReadonlyArray<unknown>): Cause.Cause<E> => {
  const parts = [...errors.map(Cause.fail), ...defects.map(Cause.die)]
  return parts.length === 0 ? Cause.interrupt(FiberId.none) : parts.reduce(Cause.sequential)
}

/** Gives `use` the span and the log annotations of the fiber, where it has any. */
export const withCaller = <A, E>(
  use: (span: Tracer.AnySpan | undefined, annotations: Record<string, unknown> | undefined) => Effect.Effect<A, E>
): Effect.Effect<A, E> =>
  Effect.withFiberRuntime((fiber) => {
    const annotations = fiber.getFiberRef(FiberRef.currentLogAnnotations)
    const span = Option.getOrUndefined(Context.getOption(fiber.currentContext, Tracer.ParentSpan))
    return use(span, HashMap.isEmpty(annotations) ? undefined : Object.fromEntries(annotations))
  })
