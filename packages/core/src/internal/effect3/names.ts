/** What Effect 3 and 4 both have, under different names or shapes. `#effect/names` is this file or its twin. */
import * as Cause from "effect/Cause"
import type * as Config from "effect/Config"
import * as Context from "effect/Context"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import type * as Exit from "effect/Exit"
import type * as Fiber from "effect/Fiber"
import * as FiberId from "effect/FiberId"
import * as FiberRef from "effect/FiberRef"
import * as Layer from "effect/Layer"
import * as Option from "effect/Option"
import type * as Scope from "effect/Scope"

export type { ConfigError } from "effect/ConfigError"
export type { Tag, Tag as OwnTag } from "effect/Context"
export type { DurationInput } from "effect/Duration"
export type { CloseableScope } from "effect/Scope"
export type Wrap<A> = Config.Config.Wrap<A>
export type ErrorOf<T extends Effect.Effect<unknown, unknown, unknown>> = Effect.Effect.Error<T>
export type ServicesOf<T extends Effect.Effect<unknown, unknown, unknown>> = Effect.Effect.Context<T>
export type SuccessOf<T extends Effect.Effect<unknown, unknown, unknown>> = Effect.Effect.Success<T>

export { isDie as hasDies, isInterruptedOnly as hasInterruptsOnly, TimeoutException as Timeout } from "effect/Cause"

export const errorsOf = <E>(cause: Cause.Cause<E>): Array<E> => [...Cause.failures(cause)]
export const defectsOf = (cause: Cause.Cause<unknown>): Array<unknown> => [...Cause.defects(cause)]

/** Both causes, whole. */
export const both: <E>(first: Cause.Cause<E>, second: Cause.Cause<E>) => Cause.Cause<E> = Cause.parallel

/** Nothing, if the cause holds only that error. */
export const withoutError = <E>(cause: Cause.Cause<E>, error: unknown): Cause.Cause<E> | undefined => {
  const rest = Cause.flatMap(cause, (other) => (other === error ? Cause.empty : Cause.fail(other)))
  return Cause.isEmpty(rest) ? undefined : rest
}

export const interruptionBy = (fiber?: Fiber.RuntimeFiber<unknown, unknown>): Cause.Cause<never> =>
  Cause.interrupt(fiber?.id() ?? FiberId.none)

export const yieldNow: Effect.Effect<void> = Effect.yieldNow()

export const forkDetached: <A, E>(effect: Effect.Effect<A, E>) => Effect.Effect<Fiber.Fiber<A, E>> = Effect.forkDaemon

export const makeTag: <S>(key: string) => Context.Tag<S, S> = Context.GenericTag

export const scopedLayer: <Id, S, E, R>(
  tag: Context.Tag<Id, S>,
  make: Effect.Effect<NoInfer<S>, E, R>
) => Layer.Layer<Id, E, Exclude<R, Scope.Scope>> = Layer.scoped

/** Nothing, if it is no duration. Duration reads NaN and negative amounts as zero, which would hide the mistake. */
export const millisOf = (given: unknown): number | undefined => {
  const amount = typeof given === "string" ? parseFloat(given) : typeof given === "object" ? 0 : Number(given)
  return amount >= 0 ? Option.getOrUndefined(Option.map(Duration.decodeUnknown(given), Duration.toMillis)) : undefined
}

/** What `concurrency` may be, and what it means on this fiber. */
export const CONCURRENCIES = 'an integer, "unbounded" or "inherit"'
export const concurrencyOn = (fiber: Fiber.RuntimeFiber<unknown, unknown>, given: unknown): unknown =>
  given === "inherit" ? fiber.getFiberRef(FiberRef.currentConcurrency) : given

/** Whether it is an Effect that is more often meant as a plain value. */
export const isData = (value: unknown): boolean => Option.isOption(value) || Either.isEither(value)

/** Runs the effect with the services of its fiber and, where those lack one, the given. */
export const withFallback = <A, E>(
  effect: Effect.Effect<A, E>,
  services: Context.Context<never>
): Effect.Effect<A, E> => Effect.mapInputContext(effect, (own: Context.Context<never>) => Context.merge(services, own))

/** A value that an effect, and the fibers that it forks, can be run with. */
export interface Local<A> {
  readonly get: Effect.Effect<A>
  readonly set: <X, E>(effect: Effect.Effect<X, E>, value: A) => Effect.Effect<X, E>
}

export const makeLocal = <A>(_key: string, initial: A): Local<A> => {
  const ref = FiberRef.unsafeMake(initial)
  return { get: FiberRef.get(ref), set: (effect, value) => Effect.locally(effect, ref, value) }
}

/** `Effect.onExit`, which leaves a typed error as it is when the finalizer panics. */
export const finalizing = <A, E>(
  effect: Effect.Effect<A, E>,
  finalizer: (exit: Exit.Exit<A, E>) => Effect.Effect<void>
): Effect.Effect<A, E> => Effect.onExit(effect, finalizer)
