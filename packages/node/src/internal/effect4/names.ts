/** What Effect 3 and 4 both have, under different names or shapes. `#effect/names` is this file or its twin. */
import * as Cause from "effect/Cause"
import type * as Clock from "effect/Clock"
import * as Data from "effect/Data"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import type * as Fiber from "effect/Fiber"
import * as Option from "effect/Option"

export type { Key as Tag } from "effect/Context"
export type { Input as DurationInput } from "effect/Duration"

export { hasDies, hasInterruptsOnly } from "effect/Cause"
export { catchCause } from "effect/Effect"
export { effect as scopedLayer } from "effect/Layer"
export { fork as forkScope, provide as provideScope } from "effect/Scope"

/**
 * `Effect.callback` runs the fiber inside `resume`, which pools, commands and journals call in the middle of changing
 * their state. So here the fiber goes on in a microtask, as it does on Effect 3, unless it has not had to wait.
 */
export const callback = <A, E = never>(
  register: (resume: (effect: Effect.Effect<A, E>) => void) => void | Effect.Effect<void>
): Effect.Effect<A, E> =>
  Effect.callback((resume) => {
    let isWaiting = false
    const cleanup = register((effect) =>
      isWaiting ? void Promise.resolve().then(() => resume(effect)) : resume(effect)
    )
    isWaiting = true
    return cleanup
  })

export const forkDetached = <A, E>(effect: Effect.Effect<A, E>): Effect.Effect<Fiber.Fiber<A, E>> =>
  Effect.forkDetach(effect, { startImmediately: true })

/** `Cause.combine` would make one of two defects that look alike. */
export const both = <E>(...causes: [Cause.Cause<E>, Cause.Cause<E>]): Cause.Cause<E> =>
  Cause.fromReasons(causes.flatMap(({ reasons }) => reasons))
export { both as sequential }

export const errorsOf = <E>(cause: Cause.Cause<E>): Array<E> =>
  cause.reasons.flatMap((reason) => (reason._tag === "Fail" ? [reason.error] : []))
export const defectsOf = (cause: Cause.Cause<unknown>): Array<unknown> =>
  cause.reasons.flatMap((reason) => (reason._tag === "Die" ? [reason.defect] : []))

export const interruption: Cause.Cause<never> = Cause.interrupt()
export const ownInterruption: Effect.Effect<Cause.Cause<never>> = Effect.map(Effect.fiberId, Cause.interrupt)
export const interrupt = (fiber: Fiber.Fiber<void>): void => fiber.interruptUnsafe()

/** What lets an error be yielded. */
export const yieldablePrototype = Data.Error.prototype as object

export const millisOn = (clock: Clock.Clock): number => clock.currentTimeMillisUnsafe()

/** Nothing, if it is no duration. Duration reads any object as one, and what it does not know in it as zero. */
export const millisOf = (given: unknown): number | undefined => {
  const read = (input: unknown) =>
    Option.getOrUndefined(Option.map(Duration.fromInput(input as Duration.Input), Duration.toMillis))
  if (typeof given !== "object" || given === null || Array.isArray(given) || Duration.isDuration(given))
    return read(given)
  const parts = Object.entries(given).filter(([, amount]) => amount !== undefined)
  const isSound = parts.length > 0 && parts.every(([unit, amount]) => Number(amount) >= 0 && read({ [unit]: 1 }))
  return isSound ? read(given) : undefined
}
