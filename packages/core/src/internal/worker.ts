/** Sets an engine up for a Runner. */
import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import type { Concurrency } from "effect/Types"
import type * as Duration from "effect/Duration"
import type { CallOptions, Inner, Runner } from "../Runner.js"
import * as calls from "./engine/calls.js"
import type { Config } from "./engine/Config.js"
import type { Engine } from "./engine/Engine.js"
import type { AnyFiber } from "./engine/Job.js"
import * as lifecycle from "./engine/lifecycle.js"
import * as options from "./options.js"
import * as service from "./service.js"

export interface Options<I> extends service.Options {
  readonly concurrency?: Concurrency | undefined
  readonly key?: ((input: I) => unknown) | undefined
  readonly rateLimit?: { readonly limit: number; readonly interval: Duration.DurationInput } | undefined
}

const innerOf = <I, A, E, B, EW>(self: () => Engine<I, A, E, B, EW>): Inner<I> => ({
  call: (input, given?: CallOptions) => calls.call(self(), input, given?.priority, true),
  callAll: (inputs, given?: CallOptions) => calls.callAll(self(), inputs, { priority: given?.priority, inner: true }),
  stop: Effect.sync(() => self().stop()),
  wait: Effect.failSync(() => lifecycle.fromInside("Worker", "wait"))
})

const rateOf = (given: NonNullable<Options<never>["rateLimit"]>) => {
  options.check(Predicate.isRecord(given), "rateLimit", "{ limit, interval }", given)
  const { interval, limit } = given
  const millis = options.millis("rateLimit.interval", interval)
  options.check(millis > 0, "rateLimit.interval", "a duration above zero", interval)
  return { limit: options.integer("rateLimit.limit", 1, limit), millis }
}

export const configure =
  <I, A, E, B, EW>(runner: Runner<I, A, E, B, EW>, given: Options<I>, takeTurns = false) =>
  (fiber: AnyFiber, self: () => Engine<I, A, E, B, EW>): Config<I, A, E, B, EW> => {
    options.checkType("key", "function", given.key)
    const inner = innerOf(self)
    return {
      ...service.configure("Worker", (input: I) => runner.run(input), given),
      integrate: (result, input) => runner.integrate(result, input, inner),
      result: Effect.suspend(() => runner.result),
      concurrency: options.concurrency(given.concurrency, fiber),
      key: given.key,
      rate: given.rateLimit === undefined ? undefined : rateOf(given.rateLimit),
      lendSlots: true,
      takeTurns
    }
  }
