import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import type { Journal } from "../../Journal.js"
import * as options from "../checks/options.js"
import { Again } from "../engine/index.js"
import type { Try } from "./retry.js"

/** Reads a stored value in the place of `run`, and stores what `run` gives. `fail` fails the whole worker. */
export const journaled = <I, A, E>(
  run: Try<I, A, E>,
  journal: Journal<I, A>,
  fail: (cause: Cause.Cause<never>) => void
): Try<I, A, E> => {
  const isValid = (["has", "read", "write"] as const).every((member) => typeof journal?.[member] === "function")
  options.check(isValid, "journal", "a Journal, such as FileJournal.make gives", journal)

  const orFail = <X>(use: () => Effect.Effect<X, unknown>): Effect.Effect<X> =>
    Effect.matchCauseEffect(Effect.suspend(use), {
      onSuccess: Effect.succeed,
      onFailure: (cause) => {
        fail(Cause.die(Cause.squash(cause)))
        return Effect.interrupt
      }
    })
  const store = (input: I, value: A | Again) =>
    value instanceof Again
      ? Effect.succeed(value)
      : Effect.as(
          orFail(() => journal.write(input, value)),
          value
        )

  return (input, attempt) => {
    if (!attempt.unrated) {
      return Effect.uninterruptibleMask((restore) =>
        Effect.flatMap(restore(run(input, attempt)), (value): Effect.Effect<A | Again> => store(input, value))
      )
    }
    return Effect.map(
      orFail(() => journal.read(input)),
      (stored) => {
        if (stored._tag === "Some") return stored.value
        // It has to run after all, so it goes back to wait for the rate limits.
        attempt.unrated = false
        return new Again(0, false)
      }
    )
  }
}
