/** What Worker and Serializer have in common as services. */
import type * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import type { Config } from "./engine/Config.js"
import * as options from "./options.js"

export interface Options {
  readonly capacity?: number | undefined
  readonly gracePeriod?: Duration.DurationInput | undefined
  readonly name?: string | undefined
  readonly spans?: boolean | undefined
}

/** The part of an engine's Config that both take from their options. */
export const configure = <I, A, E>(
  subject: string,
  run: (input: I) => Effect.Effect<A, E>,
  { capacity, gracePeriod, name, spans }: Options
): Pick<Config<I, A, E>, "subject" | "run" | "capacity" | "gracePeriod" | "name"> => {
  options.check(name === undefined || (typeof name === "string" && name !== ""), "name", "a non-empty string", name)
  options.checkType("spans", "boolean", spans)
  const traced = (input: I) =>
    Effect.withSpan(
      Effect.suspend(() => run(input)),
      name ?? subject,
      { captureStackTrace: false }
    )
  return {
    subject,
    name,
    run: spans ? traced : run,
    capacity: options.bound("capacity", 0, capacity),
    gracePeriod: gracePeriod === undefined ? undefined : options.millis("gracePeriod", gracePeriod)
  }
}

/** Runs an Effect of a Runner or Doer, and checks that the outcome has the `functions` and the `effect` of one. */
export const resolve = <T, E, R>(
  given: T | Effect.Effect<T, E, R>,
  what: string,
  functions: ReadonlyArray<keyof T & string>,
  effect: keyof T & string
): Effect.Effect<T, E, R> =>
  Effect.map(Effect.isEffect(given) ? (given as Effect.Effect<T, E, R>) : Effect.succeed(given), (value) => {
    for (const name of functions) {
      options.check(typeof value?.[name] === "function", `${what}.${name}`, "a function", value?.[name])
    }
    options.check(Effect.isEffect(value[effect]), `${what}.${effect}`, "an Effect", value[effect])
    return value
  })
