/** Sets an engine up for a Runner or a plain function. */
import * as Effect from "effect/Effect"
import type { Concurrency } from "effect/Types"
import type { Journal } from "../../Journal.js"
import type { Retry } from "../../Limits.js"
import type { CallOptions, Inner, Runner } from "../../Runner.js"
import * as options from "../checks/options.js"
import { type Config, type Configure, type Engine, fromInside } from "../engine/index.js"
import * as service from "../service/service.js"
import { callAll } from "../sources/feed.js"
import { journaled } from "./journal.js"
import * as limits from "./limits.js"
import { retrying, type Try } from "./retry.js"

export interface Options<I, A, E> extends service.Options, limits.Options<I> {
  readonly concurrency?: Concurrency | undefined
  readonly retry?: Retry<E> | undefined
  readonly journal?: Journal<I, A> | undefined
}

/** What a Worker does, once its Effect has been run and its services are those of the maker's fiber. */
export type Resolved<I, A, E, B, EW> = Runner<I, A, E, B, EW> | service.Run<I, A, E>

const innerOf = <I, A, E, B, EW>(self: () => Engine<I, A, E, B, EW>): Inner<I> => ({
  call: (input, given?: CallOptions) => self().call(input, given, true),
  callAll: (inputs: unknown, given?: CallOptions) => callAll<I, A, E, B, EW, never>(self(), inputs, given, true),
  stop: Effect.suspend(() => self().stop()),
  wait: Effect.failSync(() => fromInside("Worker", "wait"))
})

const bodyOf = <I, A, E, B, EW>(
  run: service.Run<I, A, E>,
  isFunction: boolean,
  given: Options<I, A, E>,
  self: () => Engine<I, A, E, B, EW>
): Pick<Config<I, A, E>, "body" | "ownScope" | "isStored"> => {
  const { journal, key, retry } = given
  if (retry === undefined && journal === undefined) return service.once("Worker", run, isFunction, given)
  // A try has closed its Scope before its outcome is looked at, since a finalizer can still change that.
  let each: Try<I, A, E> = service.enclosed("Worker", run, isFunction, given)
  if (retry !== undefined) each = retrying(each, retry, key !== undefined, (millis, task) => self().hold(millis, task))
  if (journal !== undefined) each = journaled(each, journal, (cause) => self().fail(cause))
  return { body: { _tag: "Tries", run: each }, isStored: journal && ((input) => journal.has(input)) }
}

/** A Runner's worker that has a `key` and none of these lets what `key` throws reach the caller, which programs rely on. */
const keyThrowsAtCaller = <I, A, E>(given: Options<I, A, E>): boolean => {
  const { dedupe, fair, journal, perKey, rateLimit, rateLimits, retry } = given
  return [dedupe, fair, journal, perKey, rateLimit?.cost, rateLimits, retry].every((option) => option === undefined)
}

export const configure =
  <I, A, E, B, EW>(
    work: Resolved<I, A, E, B, EW>,
    given: Options<I, A, E>,
    kind: "service" | "synchronous" | "batch"
  ): Configure<I, A, E, B, EW> =>
  (fiber, self) => {
    const runner = service.isPlainFunction(work) ? undefined : (work as Runner<I, A, E, B, EW>)
    const run = runner === undefined ? (work as service.Run<I, A, E>) : (input: I) => runner.run(input)
    const inner = innerOf(self)
    const throwsAtCaller = kind === "service" && runner !== undefined && keyThrowsAtCaller(given)
    return {
      ...service.configure("Worker", given),
      ...limits.limitsOf(given),
      ...bodyOf(run, runner === undefined, given, self),
      concurrency: options.concurrency(given.concurrency, fiber),
      key: given.key && { of: given.key, throwsAtCaller },
      onFailure: runner === undefined ? "log" : "pass",
      integrate: runner && ((result, input) => runner.integrate(result, input, inner)),
      result: runner && Effect.suspend(() => runner.result),
      slots: kind === "synchronous" ? "take turns" : "lend"
    }
  }
