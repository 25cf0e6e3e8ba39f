// The part of @effect/vitest that the tests use. Its own version for Effect 4 needs a vitest that Node 20 cannot run.
import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Logger from "effect/Logger"
import { TestClock } from "effect/testing"
import * as fc from "fast-check"
import * as vitest from "vitest"
import { rootKeeper } from "./effect/Fiber.js"

export * from "vitest"

const run = async (effect, context) => {
  const exit = await Effect.runPromiseExit(Effect.withSupervisor(Effect.scoped(effect), rootKeeper), {
    signal: context?.signal
  })
  if (exit._tag === "Failure") throw Cause.prettyErrors(exit.cause)[0] ?? new Error("The test was interrupted")
}

const testerWith = (provide, test = vitest.it) => {
  const perform = (body, args, context) => run(provide(Effect.suspend(() => body(...args))), context)
  const tester = (name, body, options) => test(name, optionsOf(options), (context) => perform(body, [context], context))
  tester.each = (cases) => (name, body, options) =>
    test.for(cases)(name, optionsOf(options), (each, context) => perform(body, [each], context))
  tester.runIf = (condition) => testerWith(provide, test.runIf(condition))
  tester.prop = (name, arbitraries, body, { fastCheck, ...options } = {}) => {
    const all = Array.isArray(arbitraries) ? fc.tuple(...arbitraries) : fc.record(arbitraries)
    test(name, options, (context) =>
      fc.assert(
        fc.asyncProperty(all, (values) => perform(body, [values, context], context)),
        fastCheck
      )
    )
  }
  return tester
}

const optionsOf = (options) => (typeof options === "number" ? { timeout: options } : (options ?? {}))

const inTestTime = testerWith(Effect.provide([TestClock.layer(), Logger.layer([])]))
const live = testerWith((effect) => effect)
const testers = { effect: inTestTime, scoped: inTestTime, live, scopedLive: live }

export const it = new Proxy(vitest.it, { get: (target, name) => testers[name] ?? target[name] })
