/** What Effect 3 and 4 both have, under different names or shapes. `#effect/names` is this file or its twin. */
import * as Cause from "effect/Cause"
import * as Clock from "effect/Clock"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as References from "effect/References"
import type * as Tracer from "effect/Tracer"

export { hasDies, hasInterrupts } from "effect/Cause"
export type { ConfigError, Wrap } from "effect/Config"
export type { Key as Tag } from "effect/Context"
export type { Input as DurationInput } from "effect/Duration"
export { effect as scopedLayer, effectDiscard as scopedLayerDiscard } from "effect/Layer"

export const realClock: Clock.Clock = Clock.Clock.defaultValue()

const isPart = ([unit, amount]: [string, unknown]) =>
  /^([01]|weeks|days|hours|minutes|(milli|micro|nano)?seconds)$/.test(unit) && Number(amount) >= 0

/** NaN, if it is no duration. Duration reads NaN as zero, and passes over units that it does not know. */
export const toMillis = (given: unknown): number => {
  if (typeof given === "object" && !Duration.isDuration(given)) {
    const parts = Object.entries(given ?? {}).filter(([, amount]) => amount !== undefined)
    if (parts.length === 0 || !parts.every(isPart)) return NaN
  }
  if (Number.isNaN(given)) return NaN
  return Option.match(Duration.fromInput(given as Duration.Input), { onNone: () => NaN, onSome: Duration.toMillis })
}

export const partsOf = <E>({ reasons }: Cause.Cause<E>): { errors: Array<E>; defects: Array<unknown> } => ({
  errors: reasons.flatMap((reason) => (reason._tag === "Fail" ? [reason.error] : [])),
  defects: reasons.flatMap((reason) => (reason._tag === "Die" ? [reason.defect] : []))
})

/** A cause with neither errors nor defects is an interruption. `Cause.combine` would drop parts that look alike. */
export const causeOf = <E>(errors: ReadonlyArray<E>, defects: ReadonlyArray<unknown>): Cause.Cause<E> => {
  const reasons = [...errors.map(Cause.makeFailReason), ...defects.map(Cause.makeDieReason)]
  return reasons.length === 0 ? Cause.interrupt() : Cause.fromReasons(reasons)
}

/** Gives `use` the span and the log annotations of the fiber, where it has any. */
export const withCaller = <A, E>(
  use: (span: Tracer.AnySpan | undefined, annotations: Record<string, unknown> | undefined) => Effect.Effect<A, E>
): Effect.Effect<A, E> =>
  Effect.withFiber((fiber) => {
    const annotations = fiber.getRef(References.CurrentLogAnnotations)
    return use(fiber.cache.span, Object.keys(annotations).length === 0 ? undefined : annotations)
  })
