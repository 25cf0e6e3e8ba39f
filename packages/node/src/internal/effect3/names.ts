/** What Effect 3 and 4 both have, under different names or shapes. `#effect/names` is this file or its twin. */
import * as Cause from "effect/Cause"
import type * as Clock from "effect/Clock"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as ExecutionStrategy from "effect/ExecutionStrategy"
import type * as Fiber from "effect/Fiber"
import * as FiberId from "effect/FiberId"
import * as Option from "effect/Option"
import * as Scope from "effect/Scope"

export type { Tag } from "effect/Context"
export type { DurationInput } from "effect/Duration"

export { isDie as hasDies, isInterruptedOnly as hasInterruptsOnly, parallel as both, sequential } from "effect/Cause"
export { async as callback, catchAllCause as catchCause, forkDaemon as forkDetached } from "effect/Effect"
export { scoped as scopedLayer } from "effect/Layer"
export { extend as provideScope } from "effect/Scope"

export const errorsOf = <E>(cause: Cause.Cause<E>): Array<E> => [...Cause.failures(cause)]
export const defectsOf = (cause: Cause.Cause<unknown>): Array<unknown> => [...Cause.defects(cause)]

export const interruption: Cause.Cause<never> = Cause.interrupt(FiberId.none)
export const ownInterruption: Effect.Effect<Cause.Cause<never>> = Effect.map(Effect.fiberId, Cause.interrupt)
export const interrupt = (fiber: Fiber.RuntimeFiber<void>): void => fiber.unsafeInterruptAsFork(FiberId.none)

/** What lets an error be yielded. */
export const yieldablePrototype = Cause.YieldableError.prototype as object

export const forkScope = (scope: Scope.Scope): Effect.Effect<Scope.CloseableScope> =>
  Scope.fork(scope, ExecutionStrategy.sequential)

export const millisOn = (clock: Clock.Clock): number => clock.unsafeCurrentTimeMillis()

/** Nothing, if it is no duration. */
export const millisOf = (given: unknown): number | undefined =>
  Option.getOrUndefined(Option.map(Duration.decodeUnknown(given), Duration.toMillis))
