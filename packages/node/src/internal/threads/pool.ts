/** Ties the life of a pool to a Scope, and gives it the logger and the Clock. */
import { callback, forkScope, interrupt, millisOn, ownInterruption, provideScope } from "#effect/names"
import { ClosedError } from "@parallelizer/core/Errors"
import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as FiberSet from "effect/FiberSet"
import * as Scope from "effect/Scope"
import type { Environment } from "./Environment.js"
import type { Settings } from "./options.js"
import { Supervisor } from "./Supervisor.js"

const microtask = Effect.promise(() => Promise.resolve())

const makeEnvironment: Effect.Effect<Environment, never, Scope.Scope> = Effect.gen(function* () {
  const fork = yield* FiberSet.makeRuntime<never, void, never>()
  const clock = yield* Effect.clockWith(Effect.succeed)
  return {
    logError: (message, cause) => void fork(Effect.logError(message, cause)),
    logWarning: (message, cause = Cause.empty) => void fork(Effect.logWarning(message, cause)),
    now: () => millisOn(clock),
    after: (millis, action) => {
      // A TestClock ends a sleep of no time at once, which would be before this function has returned.
      const later = Effect.andThen(Effect.sleep(millis), microtask)
      const fiber = fork(Effect.interruptible(Effect.andThen(later, Effect.sync(action))))
      return () => interrupt(fiber)
    }
  }
})

/** Starts the threads. The inner effect waits until they are ready. */
const supervise = (settings: Settings) =>
  Effect.gen(function* () {
    for (const warning of settings.warnings) yield* Effect.logWarning(warning)
    const environment = yield* makeEnvironment
    // A Deferred of Effect 4 would run the waiting fiber in the middle of the supervisor's step.
    let onStarted: (exit: Exit.Exit<void, unknown>) => void
    const started = new Promise<Exit.Exit<void, unknown>>((resolve) => (onStarted = resolve))
    const supervisor = new Supervisor(settings, environment, (failure) =>
      onStarted(failure === undefined ? Exit.void : Exit.fail(failure.error))
    )
    yield* Effect.addFinalizer(() =>
      Effect.flatMap(ownInterruption, (cause) =>
        callback<void>((resume) => {
          onStarted(Exit.failCause(cause))
          const refusal = () => new ClosedError({ subject: "Threads" })
          supervisor.close(cause, refusal, () => resume(Effect.void))
        })
      )
    )
    return Effect.as(Effect.flatten(Effect.promise(() => started)), supervisor)
  })

/** A pool with its first threads ready. If that fails or is interrupted, the threads are gone before it returns. */
export const start = (settings: Settings): Effect.Effect<Supervisor, unknown, Scope.Scope> =>
  Effect.uninterruptibleMask((restore) =>
    Effect.gen(function* () {
      const scope = yield* forkScope(yield* Effect.scope)
      const ready = yield* provideScope(supervise(settings), scope)
      return yield* Effect.onError(restore(ready), (cause) => Scope.close(scope, Exit.failCause(cause)))
    })
  )
