/** What Worker, Serializer and Batcher have in common as services. */
import * as Effect from "effect/Effect"
import type { DurationInput } from "#effect/names"
import * as options from "../checks/options.js"
import type { Config } from "../engine/index.js"

export interface Options {
  readonly capacity?: number | undefined
  readonly gracePeriod?: DurationInput | undefined
  readonly drain?: "all" | "running" | undefined
  readonly name?: string | undefined
  readonly spans?: boolean | undefined
}

/** The part of an engine's Config that all take from their options. */
export const configure = (
  subject: string,
  { capacity, drain, gracePeriod, name, spans }: Options
): Pick<Config<never, never, never>, "subject" | "capacity" | "gracePeriod" | "drain" | "name"> => {
  options.check(name === undefined || (typeof name === "string" && name !== ""), "name", "a non-empty string", name)
  options.checkType("spans", "boolean", spans)
  options.check(drain === undefined || drain === "all" || drain === "running", "drain", '"all" or "running"', drain)
  return {
    subject,
    name,
    drain,
    capacity: options.bound("capacity", 0, capacity),
    gracePeriod: gracePeriod === undefined ? undefined : options.millis("gracePeriod", gracePeriod)
  }
}

export type Run<I, A, E> = (input: I) => Effect.Effect<A, E>

/** `run` as an Effect that also holds what `run` throws, in a Scope of its own if `scoped`, and in a span if asked. */
export const enclosed =
  <I, A, E>(subject: string, run: Run<I, A, E>, scoped: boolean, { name, spans }: Options): Run<I, A, E> =>
  (input) => {
    const task = Effect.suspend(() => {
      const effect = run(input)
      options.checkEffect("a task", effect)
      return effect
    })
    const whole = scoped ? Effect.scoped(task) : task
    return spans ? Effect.withSpan(whole, name ?? subject, { captureStackTrace: false }) : whole
  }

/** The part of a Config that runs each input once. A plain function gets a Scope for each. */
export const once = <I, A, E>(
  subject: string,
  run: Run<I, A, E>,
  isFunction: boolean,
  given: Options
): Pick<Config<I, A, E>, "body" | "ownScope"> =>
  given.spans
    ? { body: { _tag: "Once", run: enclosed(subject, run, isFunction, given) } }
    : { body: { _tag: "Once", run: (input) => run(input) }, ownScope: isFunction }

/** An Effect may be a function too, as a Tag class is, and so may a Runner or Doer. */
export const isPlainFunction = (given: unknown): boolean =>
  typeof given === "function" && !Effect.isEffect(given) && !("run" in given) && !("do" in given)

/**
 * Runs an Effect of a Runner or Doer, and checks that the outcome is a plain function, or has the `functions` and the
 * `effect` of one.
 */
export const resolve = <T>(
  given: unknown,
  what: string,
  functions: ReadonlyArray<string>,
  effect: string
): Effect.Effect<T> =>
  Effect.map(Effect.isEffect(given) ? (given as Effect.Effect<unknown>) : Effect.succeed(given), (value) => {
    if (isPlainFunction(value)) return value as T
    const members = (value ?? {}) as Record<string, unknown>
    for (const name of functions) options.checkFunction(`${what}.${name}`, members[name])
    options.checkEffect(`${what}.${effect}`, members[effect])
    return value as T
  })
