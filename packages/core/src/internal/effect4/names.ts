/** What Effect 3 and 4 both have, under different names or shapes. `#effect/names` is this file or its twin. */
import * as Cause from "effect/Cause"
import * as Clock from "effect/Clock"
import type * as Config from "effect/Config"
import * as Console from "effect/Console"
import * as Context from "effect/Context"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import type * as Exit from "effect/Exit"
import type * as Fiber from "effect/Fiber"
import * as Layer from "effect/Layer"
import * as Metric from "effect/Metric"
import * as Option from "effect/Option"
import * as Random from "effect/Random"
import * as References from "effect/References"
import * as Scheduler from "effect/Scheduler"
import type * as Scope from "effect/Scope"

export type { Wrap } from "effect/Config"
export type { Key as Tag, Service as OwnTag } from "effect/Context"
export type { Input as DurationInput } from "effect/Duration"
export type { Error as ErrorOf, Services as ServicesOf, Success as SuccessOf } from "effect/Effect"
export type { Closeable as CloseableScope } from "effect/Scope"
export type ConfigError = Config.ConfigError

export { hasDies, hasInterruptsOnly, TimeoutError as Timeout } from "effect/Cause"
export { yieldNow } from "effect/Effect"

export const errorsOf = <E>({ reasons }: Cause.Cause<E>): Array<E> =>
  reasons.filter(Cause.isFailReason).map(({ error }) => error)
export const defectsOf = ({ reasons }: Cause.Cause<unknown>): Array<unknown> =>
  reasons.filter(Cause.isDieReason).map(({ defect }) => defect)

/** Both causes, whole. `Cause.combine` would make one of two panics that look alike. */
export const both = <E>(first: Cause.Cause<E>, second: Cause.Cause<E>): Cause.Cause<E> =>
  Cause.fromReasons([...first.reasons, ...second.reasons])

/** Nothing, if the cause holds only that error. */
export const withoutError = <E>({ reasons }: Cause.Cause<E>, error: unknown): Cause.Cause<E> | undefined => {
  const rest = reasons.filter((reason) => reason._tag !== "Fail" || reason.error !== error)
  return rest.length === 0 ? undefined : Cause.fromReasons(rest)
}

export const interruptionBy = (fiber?: Fiber.Fiber<unknown, unknown>): Cause.Cause<never> => Cause.interrupt(fiber?.id)

export const forkDetached = <A, E>(effect: Effect.Effect<A, E>): Effect.Effect<Fiber.Fiber<A, E>> =>
  Effect.forkDetach(effect, { startImmediately: true })

export const makeTag = <S>(key: string): Context.Service<S, S> => Context.Service<S, S>(key)

export const scopedLayer: <Id, S, E, R>(
  tag: Context.Key<Id, S>,
  make: Effect.Effect<NoInfer<S>, E, R>
) => Layer.Layer<Id, E, Exclude<R, Scope.Scope>> = Layer.effect

const UNITS = ["weeks", "days", "hours", "minutes", "seconds", "milliseconds", "microseconds", "nanoseconds"]

/** Nothing, if it is no duration. Duration reads NaN and any object as zero, and may be negative. */
export const millisOf = (given: unknown): number | undefined => {
  if (typeof given === "object" && given !== null && !Duration.isDuration(given)) {
    const parts = Object.entries(given).filter(([, amount]) => amount !== undefined)
    const isKnown = ([unit, amount]: [string, unknown]) =>
      (Array.isArray(given) || UNITS.includes(unit)) && Number(amount) >= 0
    if (parts.length === 0 || !parts.every(isKnown)) return undefined
  }
  const millis = Option.getOrUndefined(Option.map(Duration.fromInput(given as Duration.Input), Duration.toMillis))
  return millis !== undefined && millis >= 0 && !Number.isNaN(given) ? millis : undefined
}

/** What `concurrency` may be, and what it means on this fiber. */
export const CONCURRENCIES = 'an integer or "unbounded"'
export const concurrencyOn = (_fiber: Fiber.Fiber<unknown, unknown>, given: unknown): unknown => given

/** Whether it is an Effect that is more often meant as a plain value. Options and Results are no Effects here. */
export const isData = (_value: unknown): boolean => false

/** A Context also holds settings, such as the log level. Nothing tells them from services, so Effect's own are named. */
const settings = (): Array<Context.Key<never, unknown>> => [
  References.CurrentLogLevel,
  References.CurrentLogSpans,
  References.CurrentLoggers,
  References.CurrentStackFrame,
  References.MinimumLogLevel,
  References.LogToStderr,
  References.TracerEnabled,
  References.TracerSpanAnnotations,
  References.TracerSpanLinks,
  Clock.Clock,
  Console.Console,
  Metric.CurrentMetricAttributes,
  Random.Random,
  Scheduler.Scheduler
]
let withoutSettings: ((services: Context.Context<never>) => Context.Context<never>) | undefined

/** Runs the effect with the services of its fiber and, where those lack one, the given. */
export const withFallback = <A, E>(
  effect: Effect.Effect<A, E>,
  services: Context.Context<never>
): Effect.Effect<A, E> =>
  Effect.updateContext(effect, (own: Context.Context<never>) =>
    Context.merge((withoutSettings ??= Context.omit(...settings()))(services), own)
  )

/** A value that an effect, and the fibers that it forks, can be run with. */
export interface Local<A> {
  readonly get: Effect.Effect<A>
  readonly set: <X, E>(effect: Effect.Effect<X, E>, value: A) => Effect.Effect<X, E>
}

export const makeLocal = <A>(key: string, initial: A): Local<A> => {
  const reference = Context.Reference(key, { defaultValue: () => initial })
  return { get: reference, set: (effect, value) => Effect.provideService(effect, reference, value) }
}

/** `Effect.onExit`, which leaves a typed error as it is when the finalizer panics. Effect's own makes a defect of it. */
export const finalizing = <A, E>(
  effect: Effect.Effect<A, E>,
  finalizer: (exit: Exit.Exit<A, E>) => Effect.Effect<void>
): Effect.Effect<A, E> =>
  Effect.uninterruptibleMask((restore) =>
    Effect.flatMap(Effect.exit(restore(effect)), (exit) =>
      Effect.matchCauseEffect(
        Effect.suspend(() => finalizer(exit)),
        {
          onSuccess: () => exit,
          onFailure: (cause) => Effect.failCause(exit._tag === "Success" ? cause : both(exit.cause, cause))
        }
      )
    )
  )
