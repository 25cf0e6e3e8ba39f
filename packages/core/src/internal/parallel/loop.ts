import * as Effect from "effect/Effect"
import type { Concurrency } from "effect/Types"
import type * as Result from "../../Result.js"
import * as options from "../checks/options.js"
import { type Configure, Engine } from "../engine/index.js"
import { feed } from "../sources/feed.js"
import type { Items } from "../sources/items.js"

/** What a loop keeps of its tasks. Unless it keeps Results, the first that is no Success ends it. */
export type Keep = "nothing" | "values" | "results"

/** Logs the panics among Results that will not reach anybody. */
export const logPanics = (
  subject: string,
  results: ReadonlyArray<Result.Result<unknown, unknown> | undefined>
): Effect.Effect<void> =>
  Effect.forEach(
    results.filter((result) => result?._tag === "Panic"),
    ({ cause }) => Effect.logError(`${subject}: a task failed, and nobody waits for it`, cause),
    { discard: true }
  )

/** Runs `f` for each item, and gives what it keeps in input order. */
export const loop = (
  subject: string,
  items: () => Items,
  f: (value: never, key: never) => Effect.Effect<unknown, unknown>,
  concurrency: Concurrency | undefined,
  keep: Keep
): Effect.Effect<Array<unknown> | undefined, unknown> =>
  Effect.suspend(() => {
    const { apply, reader } = items()
    options.checkFunction("f", f)
    const kept: Array<unknown> = []
    const onResult = (result: Result.Result<unknown, unknown>, index: number) => {
      // Filling the gap keeps the array dense when tasks end out of order.
      while (kept.length < index) kept.push(undefined)
      kept[index] = keep === "values" && result._tag === "Success" ? result.value : result
    }
    const configure: Configure<unknown, unknown, unknown, void, never> = (fiber) => ({
      subject,
      concurrency: options.concurrency(concurrency, fiber),
      capacity: 0,
      body: { _tag: "Once", run: apply(f) },
      onFailure: keep === "results" ? "pass" : "abort",
      onResult: keep === "nothing" ? undefined : onResult
    })
    const all = Effect.as(
      Engine.use(configure, (engine) => feed(engine, reader)),
      keep === "nothing" ? undefined : kept
    )
    if (keep !== "results") return all
    return Effect.onError(all, () => logPanics(subject, kept as Array<Result.Result<unknown, unknown>>))
  })
