import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import type { Concurrency } from "effect/Types"
import type * as Result from "../Result.js"
import * as lifecycle from "./engine/lifecycle.js"
import { Failures } from "./Failures.js"
import { feed } from "./feed.js"
import * as options from "./options.js"
import { itemsOf } from "./sources.js"

/** What a loop keeps of its tasks. Unless it keeps Results, the first that is no Success ends it. */
export type Keep = "nothing" | "values" | "results"

/** Runs `f` for each item of a source, and gives what it keeps in input order. */
export const loop = (
  subject: string,
  source: unknown,
  f: (value: never, key: never) => Effect.Effect<unknown, unknown>,
  concurrency: Concurrency | undefined,
  keep: Keep
): Effect.Effect<Array<unknown> | undefined, unknown> =>
  Effect.suspend(() => {
    const { apply, inputs } = itemsOf(source)
    const kept: Array<unknown> | undefined = keep === "nothing" ? undefined : []
    const failures = new Failures<unknown>()
    const put = (index: number, value: unknown) => {
      // Filling the gap keeps the array dense when tasks end out of order.
      while (kept!.length < index) kept!.push(undefined)
      kept![index] = value
    }
    const configure: lifecycle.Configure<unknown, unknown, unknown, void, never> = (fiber, self) => ({
      subject,
      concurrency: options.concurrency(concurrency, fiber),
      capacity: 0,
      run: apply(f),
      onResult: (result: Result.Result<unknown, unknown>, { index }) => {
        if (keep === "results") {
          put(index, result)
          if (result._tag === "Panic") failures.add(result)
        } else if (result._tag === "Success") {
          if (keep === "values") put(index, result.value)
        } else if (result._tag === "Panic" || self().state._tag !== "Aborting") {
          failures.add(result)
          self().stop()
        }
      }
    })
    const all = lifecycle.use(configure, (engine) =>
      Effect.matchCauseEffect(feed<unknown, unknown, unknown, void, never, never>(engine, inputs), {
        onFailure: (cause) => {
          const also = failures.take()
          return Effect.failCause(also === undefined ? cause : Cause.parallel(cause, also))
        },
        onSuccess: () => {
          const cause = failures.take()
          return cause === undefined || keep === "results" ? Effect.succeed(kept) : Effect.failCause(cause)
        }
      })
    )
    return Effect.onError(all, () => failures.logRest(subject))
  })
