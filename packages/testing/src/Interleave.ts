/**
 * Reruns an effect under seeded random schedules: its fibers may yield between any two operations, and go on in any
 * order. Every run has a Scope of its own and a `Random` made from its seed. Under TestClock it also has a TestClock of
 * its own. So a seed replays exactly, if the effect makes its state afresh and uses no real time or I/O.
 */
import * as Cause from "effect/Cause"
import * as Data from "effect/Data"
import * as Effect from "effect/Effect"
import { dual } from "effect/Function"
import type * as Scope from "effect/Scope"
import { dieMessage, type DurationInput, millisOf, type Timeout } from "#effect/names"
import { Seeded } from "#effect/Seeded"
import { check } from "./internal/check.js"
import * as schedule from "./internal/schedule.js"

/** The run with this `seed` failed, died, was interrupted or was stuck. A stuck one has Effect's own error for a timeout. */
export class InterleaveError<E = unknown> extends Data.TaggedError("InterleaveError")<{
  readonly seed: number
  readonly cause: Cause.Cause<E | Timeout>
}> {
  override get message(): string {
    const { cause, seed } = this
    return `The run with seed ${seed} failed. Replay it with { seed: ${seed}, runs: 1 }.\n${Cause.pretty(cause)}`
  }
}

/** Options of `replay`. A bad one is an `InvalidOptionError` defect. */
export interface ReplayOptions {
  /** An integer. */
  readonly seed: number
  /** A run is stuck once it has only waited, or only spun, for this long in real time. Default: 3 seconds. */
  readonly timeout?: DurationInput | undefined
}

/** Options of `explore`. A bad one is an `InvalidOptionError` defect. */
export interface Options extends Omit<ReplayOptions, "seed"> {
  /** How many schedules to try. Default: 100. */
  readonly runs?: number | undefined
  /** The seed of the first run. Each further run has the next integer. Default: 0. */
  readonly seed?: number | undefined
}

const checked = ({ runs = 100, seed = 0, timeout = "3 seconds" }: Options) => {
  const millis = millisOf(timeout)
  check(Number.isSafeInteger(runs) && runs >= 1, "runs", "an integer of 1 or more", runs)
  check(Number.isSafeInteger(seed), "seed", "an integer", seed)
  check(millis > 0, "timeout", "a duration above zero", timeout)
  return { millis, runs, seed }
}

/**
 * Runs the effect once for each seed, and fails at the first run that does not succeed. Interrupting it interrupts the
 * present run, and waits for its finalizers unless they are stuck.
 *
 * @example
 * ```ts
 * import { Interleave } from "@parallelizer/testing"
 * import { Effect, Ref } from "effect"
 *
 * const twoDeposits = Effect.gen(function* () {
 *   const balance = yield* Ref.make(0)
 *   const deposit = Effect.flatMap(Ref.get(balance), (amount) => Ref.set(balance, amount + 1))
 *   yield* Effect.all([deposit, deposit], { concurrency: 2 })
 *   if ((yield* Ref.get(balance)) !== 2) yield* Effect.fail("lost update")
 * })
 * const error = await Effect.runPromise(Effect.flip(Interleave.explore(twoDeposits, { runs: 200 })))
 * console.log(error._tag) // Output: InterleaveError
 * ```
 */
export const explore: {
  <A, E, R>(
    effect: Effect.Effect<A, E, R>,
    options?: Options
  ): Effect.Effect<void, InterleaveError<E>, Exclude<R, Scope.Scope>>
  (
    options?: Options
  ): <A, E, R>(effect: Effect.Effect<A, E, R>) => Effect.Effect<void, InterleaveError<E>, Exclude<R, Scope.Scope>>
} = dual(
  (args) => Effect.isEffect(args[0]),
  <A, E, R>(effect: Effect.Effect<A, E, R>, options: Options = {}) =>
    Effect.gen(function* () {
      const { millis, runs, seed: first } = checked(options)
      for (let run = 0; run < runs; run++) {
        const seed = first + run
        const exit = yield* schedule.run(effect, seed, millis)
        if (exit._tag === "Failure") return yield* Effect.fail(new InterleaveError<E>({ seed, cause: exit.cause }))
      }
    })
)

/** Runs the effect under the schedule of one seed, and ends as it does. Interruption is as for `explore`. */
export const replay: {
  <A, E, R>(
    effect: Effect.Effect<A, E, R>,
    options: ReplayOptions
  ): Effect.Effect<A, E | Timeout, Exclude<R, Scope.Scope>>
  (
    options: ReplayOptions
  ): <A, E, R>(effect: Effect.Effect<A, E, R>) => Effect.Effect<A, E | Timeout, Exclude<R, Scope.Scope>>
} = dual(2, <A, E, R>(effect: Effect.Effect<A, E, R>, options: ReplayOptions) =>
  Effect.suspend(() => {
    check(options.seed !== undefined, "seed", "an integer", options.seed)
    const { millis, seed } = checked(options)
    return Effect.flatten(schedule.run(effect, seed, millis))
  })
)

/**
 * Waits until every other fiber of the run has ended or is suspended. No time passes, and interruption ends this wait
 * alone. Use it in place of a few `yieldNow`s, which promise nothing under a random schedule. Outside a run it dies.
 */
export const idle: Effect.Effect<void> = Seeded.with(
  (seeded) => seeded?.idle ?? dieMessage("Interleave.idle works only inside Interleave.explore or Interleave.replay")
)
