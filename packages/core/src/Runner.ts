/** What a Worker does: run many inputs at once, integrate their Results one at a time, give one result. */
import type * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import type { LazyArg } from "effect/Function"
import { type DurationInput, isData } from "#effect/names"
import type { ClosedError, WouldDeadlockError } from "./Errors.js"
import type * as Result from "./Result.js"
import type { Source } from "./Source.js"

/** Options of one call. */
export interface CallOptions {
  /** Higher starts first, and equals start in the order they were accepted. Default: 0. */
  readonly priority?: number | undefined
  /** How long after its acceptance the input may start. Until then it holds up no other, not even of its key. */
  readonly delay?: DurationInput | undefined
}

/** A form of call. Its second signature lets it be handed to `Effect.forEach` and others that also pass an index. */
export interface Call<in I, out X, out E = never> {
  (input: I, options?: CallOptions): Effect.Effect<X, E | ClosedError>
  (input: I): Effect.Effect<X, E | ClosedError>
}

/** `call` for each input of a source. A Stream or an AsyncIterable stays open until the tasks of its inputs have ended. */
export interface CallAll<in I> {
  <E = never, R = never>(inputs: Source<I, E, R>, options?: CallOptions): Effect.Effect<void, E | ClosedError, R>
  (inputs: Iterable<I>): Effect.Effect<void, ClosedError>
}

/** The Worker as `integrate` sees it. */
export interface Inner<in I> {
  /** Submits an input. Never waits for room, and is accepted while the worker drains. Refused after `stop`. */
  readonly call: Call<I, void>
  /** `call` for each input. After an interruption the rest are not accepted. */
  readonly callAll: CallAll<I>
  /** Ends the worker early, as the Worker's own `stop` does. This `integrate` goes on to its end. */
  readonly stop: Effect.Effect<void>
  /** Always fails, since the worker cannot finish before `integrate` does. */
  readonly wait: Effect.Effect<never, WouldDeadlockError>
}

/**
 * Any object of this shape is a Runner. `I` is the input, `A` and `E` are the value and error of `run`, and `B` is the
 * result. `EW` is the error of `integrate` and `result`, and `R` the services of all three. The last three parameters
 * let each member's types be inferred on their own; leave them out when you write the type.
 */
export interface Runner<I, A, E, B, EW = never, R = never, EB = EW, RI = R, RB = R> {
  /** Runs for many inputs at once. */
  readonly run: (input: I) => Effect.Effect<A, E, R>
  /** Runs for one Result at a time, in the order the tasks ended. If it fails, the worker fails. */
  readonly integrate: (result: Result.Result<A, E>, input: I, worker: Inner<I>) => Effect.Effect<unknown, EW, RI>
  /** Runs once, after everything is integrated. */
  readonly result: Effect.Effect<B, EB, RB>
}

/** Gives the Runner back, with the parameters of `integrate` inferred from `run`. */
export const make = <I, A, E, B, EW = never, R = never, EB = never, RI = never, RB = never>(
  runner: Runner<I, A, E, B, EW, R, EB, RI, RB>
): Runner<I, A, E, B, EW | EB, R | RI | RB> => runner

/** The parts of a `fold`. */
export interface Fold<I, A, E, S, EW = never, R = never, RI = R> {
  readonly run: (input: I) => Effect.Effect<A, E, R>
  /** The first state. Give a function that makes it if the state is changed in place. */
  readonly initial: S | LazyArg<S>
  /** Gives the next state, or an Effect of it. */
  readonly integrate: (
    state: NoInfer<S>,
    result: Result.Result<A, E>,
    input: I,
    worker: Inner<I>
  ) => Effect.Effect<NoInfer<S>, EW, RI> | NoInfer<S>
}

/**
 * A Runner that threads a state through `integrate` and gives the last one. Each worker starts from `initial`.
 *
 * @example
 * ```ts
 * import { Result, Runner, Worker } from "@parallelizer/core"
 * import { Effect } from "effect"
 *
 * const sum = Runner.fold({
 *   run: (word: string) => Effect.succeed(word.length),
 *   initial: 0,
 *   integrate: (total, result) => Effect.map(Result.toEffect(result), (length) => total + length)
 * })
 * console.log(await Effect.runPromise(Worker.run(sum, ["one", "three"]))) // Output: 8
 * ```
 */
export const fold = <I, A, E, S, EW = never, R = never, RI = never>({
  initial,
  integrate,
  run
}: Fold<I, A, E, S, EW, R, RI>): Effect.Effect<Runner<I, A, E, S, EW, R | RI>> =>
  Effect.sync(() => {
    let state = typeof initial === "function" ? (initial as LazyArg<S>)() : initial
    const set = (next: S) => void (state = next)
    return {
      run,
      integrate: (result, input, worker) => {
        const next = integrate(state, result, input, worker)
        // On Effect 3, Options and Eithers are Effects too, but a fold over one means the state itself.
        if (Effect.isEffect(next) && !(isData(next) && isData(state)))
          return Effect.map(next as Effect.Effect<S, EW, RI>, set)
        set(next as S)
        return Effect.void
      },
      result: Effect.sync(() => state)
    }
  })

/** A Runner that gathers every Result, in the order the tasks ended. Each worker gets an array of its own. */
export const collect = <I, A, E, R>(
  run: (input: I) => Effect.Effect<A, E, R>
): Effect.Effect<Runner<I, A, E, Array<Result.Result<A, E>>, never, R>> =>
  fold({
    run,
    initial: (): Array<Result.Result<A, E>> => [],
    integrate: (results, result) => {
      results.push(result)
      return results
    }
  })

/** What `partition` gives. Both are in the order the tasks ended. A failure is any Result but a Success. */
export interface Partition<out I, out A, out E> {
  readonly successes: Array<{ readonly input: I; readonly value: A }>
  readonly failures: Array<{ readonly input: I; readonly cause: Cause.Cause<E> }>
}

/**
 * A Runner that sorts the inputs into those that succeeded and those that did not. Each worker gets arrays of its own.
 *
 * @example
 * ```ts
 * import { Runner, Worker } from "@parallelizer/core"
 * import { Effect } from "effect"
 *
 * const halve = (n: number) => (n % 2 === 0 ? Effect.succeed(n / 2) : Effect.fail("odd"))
 * const { failures, successes } = await Effect.runPromise(Worker.run(Runner.partition(halve), [3, 4]))
 * console.log(successes, failures.length) // Output: [ { input: 4, value: 2 } ] 1
 * ```
 */
export const partition = <I, A, E, R>(
  run: (input: I) => Effect.Effect<A, E, R>
): Effect.Effect<Runner<I, A, E, Partition<I, A, E>, never, R>> =>
  fold({
    run,
    initial: (): Partition<I, A, E> => ({ successes: [], failures: [] }),
    integrate: (parts, result, input) => {
      if (result._tag === "Success") parts.successes.push({ input, value: result.value })
      else parts.failures.push({ input, cause: result.cause })
      return parts
    }
  })
