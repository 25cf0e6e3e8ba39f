/** How one task ended: with a value, a typed error, a defect, or by interruption. */
import * as Cause from "effect/Cause"
import type * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import { dual } from "effect/Function"
import { defectsOf, errorsOf, hasDies, interruptionBy } from "#effect/names"

/** The outcome of one task. Every accepted input ends in exactly one. */
export type Result<A, E = never> = Success<A> | Failure<E> | Panic<E> | Interrupted

/** The task gave a value. */
export interface Success<out A> {
  readonly _tag: "Success"
  readonly value: A
}

/** The task failed with a typed error, and its cause holds no defect. */
export interface Failure<out E> {
  readonly _tag: "Failure"
  readonly error: E
  readonly cause: Cause.Cause<E>
}

/** The task died, threw, or had an `Effect.promise` rejected. The cause may hold typed errors too. */
export interface Panic<out E = never> {
  readonly _tag: "Panic"
  readonly defect: unknown
  readonly cause: Cause.Cause<E>
}

/** The task was cancelled, or interrupted itself. */
export interface Interrupted {
  readonly _tag: "Interrupted"
  readonly cause: Cause.Cause<never>
}

/** Makes a `Success`. */
export const Success = <A>(value: A): Success<A> => ({ _tag: "Success", value })

/** Makes a `Failure`, whose cause is the error alone unless one is given. */
export const Failure = <E>(error: E, cause: Cause.Cause<E> = Cause.fail(error)): Failure<E> => ({
  _tag: "Failure",
  error,
  cause
})

/** Makes a `Panic`, whose cause is the defect alone unless one is given. */
export const Panic = <E = never>(defect: unknown, cause: Cause.Cause<E> = Cause.die(defect)): Panic<E> => ({
  _tag: "Panic",
  defect,
  cause
})

/** Makes an `Interrupted`, by no fiber in particular unless a cause is given. */
export const Interrupted = (cause: Cause.Cause<never> = interruptionBy()): Interrupted => ({
  _tag: "Interrupted",
  cause
})

/** Classifies a cause: a defect makes it a `Panic` whatever else it holds, then a typed error makes it a `Failure`. */
export const fromCause = <E>(cause: Cause.Cause<E>): Result<never, E> => {
  if (hasDies(cause)) return Panic(defectsOf(cause)[0], cause)
  const errors = errorsOf(cause)
  return errors.length > 0 ? Failure(errors[0] as E, cause) : Interrupted(cause as Cause.Cause<never>)
}

/** The Result of an Exit. Failures are classified as by `fromCause`. */
export const fromExit = <A, E>(exit: Exit.Exit<A, E>): Result<A, E> =>
  exit._tag === "Success" ? Success(exit.value) : fromCause(exit.cause)

/** The Exit with the same value, or the same whole cause. */
export const toExit = <A = never, E = never>(result: Result<A, E>): Exit.Exit<A, E> =>
  result._tag === "Success" ? Exit.succeed(result.value) : Exit.failCause(result.cause)

/** An Effect that ends the way the task did. */
export const toEffect: <A = never, E = never>(result: Result<A, E>) => Effect.Effect<A, E> = toExit

/** One function for each kind of Result. */
export interface Cases<in A, in E, out OnSuccess, out OnFailure, out OnPanic, out OnInterrupted> {
  readonly onSuccess: (value: A) => OnSuccess
  readonly onFailure: (error: E, cause: Cause.Cause<E>) => OnFailure
  readonly onPanic: (defect: unknown, cause: Cause.Cause<E>) => OnPanic
  readonly onInterrupted: (cause: Cause.Cause<never>) => OnInterrupted
}

/** Calls the function for the Result's kind. */
export const match: {
  <A, E, S, F, P, I>(cases: Cases<A, E, S, F, P, I>): (result: Result<A, E>) => S | F | P | I
  <A, E, S, F, P, I>(result: Result<A, E>, cases: Cases<A, E, S, F, P, I>): S | F | P | I
} = dual(2, <A, E, S, F, P, I>(result: Result<A, E>, cases: Cases<A, E, S, F, P, I>) => {
  switch (result._tag) {
    case "Success":
      return cases.onSuccess(result.value)
    case "Failure":
      return cases.onFailure(result.error, result.cause)
    case "Panic":
      return cases.onPanic(result.defect, result.cause)
    case "Interrupted":
      return cases.onInterrupted(result.cause)
  }
})

/** Whether the task gave a value. */
export const isSuccess = <A, E>(result: Result<A, E>): result is Success<A> => result._tag === "Success"

/** Whether the task failed with a typed error. */
export const isFailure = <A, E>(result: Result<A, E>): result is Failure<E> => result._tag === "Failure"

/** Whether the task died. */
export const isPanic = <A, E>(result: Result<A, E>): result is Panic<E> => result._tag === "Panic"

/** Whether the task was interrupted. */
export const isInterrupted = <A, E>(result: Result<A, E>): result is Interrupted => result._tag === "Interrupted"
