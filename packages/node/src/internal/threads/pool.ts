/** Ties the life of a pool to a Scope, and gives it the logger and the Clock. */
import { ClosedError } from "@parallelizer/core/Errors"
import * as Cause from "effect/Cause"
import * as Deferred from "effect/Deferred"
import * as Effect from "effect/Effect"
import * as ExecutionStrategy from "effect/ExecutionStrategy"
import * as Exit from "effect/Exit"
import * as FiberId from "effect/FiberId"
import * as FiberSet from "effect/FiberSet"
import * as Scope from "effect/Scope"
import type { Environment } from "./Environment.js"
import type { Settings } from "./options.js"
import { Supervisor } from "./Supervisor.js"

const makeEnvironment: Effect.Effect<Environment, never, Scope.Scope> = Effect.gen(function* () {
  const fork = yield* FiberSet.makeRuntime<never, void, never>()
  const clock = yield* Effect.clock
  return {
    logError: (message, cause) => void fork(Effect.logError(message, cause)),
    logWarning: (message, cause = Cause.empty) => void fork(Effect.logWarning(message, cause)),
    now: () => clock.unsafeCurrentTimeMillis(),
    after: (millis, action) => {
      // A TestClock ends a sleep of no time at once, which would be before this function has returned.
      const later = Effect.zipRight(Effect.sleep(millis), Effect.yieldNow())
      const fiber = fork(Effect.interruptible(Effect.zipRight(later, Effect.sync(action))))
      return () => fiber.unsafeInterruptAsFork(FiberId.none)
    }
  }
})

/** Starts the threads. The inner effect waits until they are ready. */
const supervise = (settings: Settings) =>
  Effect.gen(function* () {
    for (const warning of settings.warnings) yield* Effect.logWarning(warning)
    const environment = yield* makeEnvironment
    const started = yield* Deferred.make<void, unknown>()
    const supervisor = new Supervisor(settings, environment, (failure) =>
      Deferred.unsafeDone(started, failure === undefined ? Exit.void : Exit.fail(failure.error))
    )
    yield* Effect.addFinalizer(() =>
      Effect.fiberIdWith((closer) =>
        Effect.async<void>((resume) => {
          Deferred.unsafeDone(started, Exit.interrupt(closer))
          const refusal = () => new ClosedError({ subject: "Threads" })
          supervisor.close(Cause.interrupt(closer), refusal, () => resume(Effect.void))
        })
      )
    )
    return Effect.as(Deferred.await(started), supervisor)
  })

/** A pool with its first threads ready. If that fails or is interrupted, the threads are gone before it returns. */
export const start = (settings: Settings): Effect.Effect<Supervisor, unknown, Scope.Scope> =>
  Effect.uninterruptibleMask((restore) =>
    Effect.gen(function* () {
      const scope = yield* Scope.fork(yield* Effect.scope, ExecutionStrategy.sequential)
      const ready = yield* Scope.extend(supervise(settings), scope)
      return yield* Effect.onError(restore(ready), (cause) => Scope.close(scope, Exit.failCause(cause)))
    })
  )
