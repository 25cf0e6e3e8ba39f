import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Schedule from "effect/Schedule"
import { type Step, stepper } from "#effect/schedules"
import { both } from "#effect/names"
import type { Retry } from "../../Limits.js"
import * as Result from "../../Result.js"
import * as options from "../checks/options.js"
import { Again, type Attempt } from "../engine/index.js"

/** One try of a task. */
export type Try<I, A, E> = (input: I, attempt: Attempt) => Effect.Effect<A | Again, E>

/** What a task remembers from its first failure on. */
interface Memo<E> {
  retries: number
  readonly step: Step<E> | undefined
}

const check = <E>(retry: Retry<E>, hasKey: boolean): void => {
  options.checkFields("retry", ["times", "schedule", "while", "after", "holds"], retry)
  const { after, holds = "worker", schedule, times } = retry
  options.check(times !== undefined || schedule !== undefined, "retry", "given times, a schedule or both", retry)
  options.bound("retry.times", 0, times)
  options.check(schedule === undefined || Schedule.isSchedule(schedule), "retry.schedule", "a Schedule", schedule)
  options.checkType("retry.while", "function", retry.while)
  options.checkType("retry.after", "function", after)
  options.check(holds === "worker" || holds === "key", "retry.holds", '"worker" or "key"', holds)
  options.check(holds === "worker" || hasKey, "retry.holds", '"worker" unless there is a key', holds)
}

/** A Retry-After date that has passed gives a negative amount: as a number, in a string, or on Effect 4 as a Duration. */
const isNegative = (wait: unknown): boolean => {
  if (Duration.isDuration(wait)) return Duration.toMillis(wait) < 0
  return typeof wait === "string" ? parseFloat(wait) < 0 : typeof wait !== "object" && Number(wait) < 0
}

/** Turns a typed failure into another try where `retry` says so. `hold` lets nothing start for a time. */
export const retrying = <I, A, E>(
  run: Try<I, A, E>,
  retry: Retry<E>,
  hasKey: boolean,
  hold: (millis: number, inKeyOf: Attempt | undefined) => void
): Try<I, A, E> => {
  check(retry, hasKey)
  const { after, holds, schedule, times = Infinity } = retry

  const decide = (error: E, attempt: Attempt): Effect.Effect<number | undefined> => {
    const wait = after?.(error) ?? 0
    const millis = isNegative(wait) ? 0 : options.finiteMillis("retry.after(…)", wait)
    if (millis > 0) hold(millis, holds === "key" ? attempt : undefined)
    const memo = (attempt.memo ??= { retries: 0, step: schedule && stepper(schedule) }) as Memo<E>
    if (memo.retries++ >= times) return Effect.succeed(undefined)
    const isWorthIt = retry.while === undefined || retry.while(error)
    return Effect.flatMap(Effect.isEffect(isWorthIt) ? isWorthIt : Effect.succeed(isWorthIt), (goesOn) =>
      goesOn ? (memo.step?.(error) ?? Effect.succeed(0)) : Effect.succeed(undefined)
    )
  }

  return (input, attempt) =>
    Effect.matchCauseEffect(run(input, attempt), {
      onSuccess: Effect.succeed,
      onFailure: (cause) => {
        const result = Result.fromCause(cause)
        if (result._tag !== "Failure") return Effect.failCause(cause)
        return Effect.matchCauseEffect(
          Effect.suspend(() => decide(result.error, attempt)),
          {
            onSuccess: (delay) =>
              delay === undefined || delay === Infinity
                ? Effect.failCause(cause)
                : Effect.succeed(new Again(delay, true)),
            onFailure: (panic) => Effect.failCause(both(panic, cause))
          }
        )
      }
    })
}
