/** A future that the test settles, for testing code that is handed a CallResult. */
import type { CallResult } from "@parallelizer/core/CallResult"
import * as Result from "@parallelizer/core/Result"
import * as Deferred from "effect/Deferred"
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { check } from "./internal/check.js"
import { isResult } from "./internal/ScriptedAnswers.js"

/** Settles once, by `settle` or as `Interrupted` by `cancel`. Interrupting a `wait` leaves it pending. */
export interface MockCallResult<A, E = never> extends CallResult<A, E> {
  /** Gives it its Result, and answers `false` if it already had one. */
  readonly settle: (result: Result.Result<A, E>) => Effect.Effect<boolean>
  /** The members that were run so far, in order. */
  readonly calls: Effect.Effect<Array<keyof CallResult<A, E>>>
}

/** Makes a MockCallResult: a settled one if `result` is given, and otherwise a pending one. */
export const make = <A = never, E = never>(result?: Result.Result<A, E>): Effect.Effect<MockCallResult<A, E>> =>
  Effect.gen(function* () {
    const deferred = yield* Deferred.make<Result.Result<A, E>>()
    const calls: Array<keyof CallResult<A, E>> = []
    const recorded = <X>(member: keyof CallResult<A, E>, effect: Effect.Effect<X>) =>
      Effect.suspend(() => {
        calls.push(member)
        return effect
      })
    const settle = (result: Result.Result<A, E>) =>
      Effect.suspend(() => {
        check(isResult(result), "result", "a Result", result)
        return Deferred.succeed(deferred, result)
      })
    if (result !== undefined) yield* settle(result)
    return {
      wait: recorded("wait", Deferred.await(deferred)),
      tryWait: recorded("tryWait", Effect.flatMap(Deferred.poll(deferred), Effect.transposeOption)),
      channel: Stream.fromEffect(recorded("channel", Deferred.await(deferred))),
      cancel: recorded("cancel", Effect.asVoid(settle(Result.Interrupted()))),
      settle,
      calls: Effect.sync(() => [...calls])
    }
  })
