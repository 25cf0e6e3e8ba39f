import * as NodeWorker from "@effect/platform-node/NodeWorker"
import * as PlatformWorker from "@effect/platform/Worker"
import { ClosedError } from "@parallelizer/core/Errors"
import * as Cause from "effect/Cause"
import * as Deferred from "effect/Deferred"
import * as Effect from "effect/Effect"
import * as ExecutionStrategy from "effect/ExecutionStrategy"
import * as Exit from "effect/Exit"
import * as Fiber from "effect/Fiber"
import * as FiberSet from "effect/FiberSet"
import * as Scope from "effect/Scope"
import { Dispatcher } from "./Dispatcher.js"
import { loadError, threadError } from "./errors.js"
import type { Settings } from "./options.js"
import { type Host, Thread } from "./Thread.js"

/** A thread is not replaced once this many in a row have died in its place with no task to show for it. */
const maxFutileStarts = 5

/** Starts the threads and keeps them replaced. The inner effect waits until the first of each is ready. */
const supervise = (settings: Settings) =>
  Effect.gen(function* () {
    const forkAny = yield* FiberSet.makeRuntime<never, void, never>()
    const fork = (effect: Effect.Effect<void>) => forkAny(Effect.interruptible(effect))
    const dispatcher = new Dispatcher(fork)
    const started = yield* Deferred.make<void, unknown>()
    let [starting, places, closed] = [settings.size, settings.size, false]

    const host: Host = {
      settings,
      platform: yield* PlatformWorker.PlatformWorker,
      fork,
      onReady: () => {
        if (--starting === 0) Deferred.unsafeDone(started, Exit.void)
        dispatcher.wake()
      },
      onAnswer: (piece, answer) => dispatcher.onAnswer(piece, answer),
      onQuiet: () => dispatcher.wake(),
      onRetire: (thread) => dispatcher.onRetire(thread)
    }

    const giveUp = (last: unknown) => {
      const what = `Gave up on a thread of ${settings.url}, after ${maxFutileStarts} in a row died without a task`
      const error = threadError("Respawn", what, last)
      if (--places === 0) dispatcher.shutDown(Cause.die(error), () => error)
      return Effect.logError(`${places} of ${settings.size} threads are left`, Cause.die(error))
    }

    const keepOneThread = Effect.gen(function* () {
      for (let futile = 0; ;) {
        const thread = yield* Thread.make(host)
        if (closed) return thread.channel.close()
        dispatcher.threads.add(thread)
        const death = yield* thread.run
        const blamed = dispatcher.onDeath(thread, death)
        const cause = death._tag === "Dismissed" ? undefined : death.cause
        if (cause !== undefined && !thread.isReady && starting > 0) {
          return yield* Effect.asVoid(Deferred.fail(started, loadError(settings.url, cause)))
        }
        if (cause !== undefined && !blamed) yield* Effect.logError(`A thread of ${settings.url} died`, cause)
        futile = blamed || thread.hasAnswered ? 0 : futile + 1
        if (futile === maxFutileStarts && !closed) {
          return yield* giveUp(cause === undefined ? "it failed while idle" : Cause.squash(cause))
        }
      }
    })

    const keepers = Array.from({ length: settings.size }, () => fork(keepOneThread))
    yield* Effect.addFinalizer(() =>
      Effect.fiberIdWith((closer) => {
        closed = true
        dispatcher.shutDown(Cause.interrupt(closer), () => new ClosedError({ subject: "Threads" }))
        Deferred.unsafeDone(started, Exit.interrupt(closer))
        return Effect.forEach(keepers, Fiber.await, { discard: true })
      })
    )
    return Effect.as(Deferred.await(started), dispatcher)
  })

/** A pool with all its threads ready. If that fails or is interrupted, the threads are gone before it returns. */
export const start = (settings: Settings): Effect.Effect<Dispatcher, unknown, Scope.Scope> =>
  Effect.uninterruptibleMask((restore) =>
    Effect.gen(function* () {
      const scope = yield* Scope.fork(yield* Effect.scope, ExecutionStrategy.sequential)
      const ready = yield* supervise(settings).pipe(Scope.extend(scope), Effect.provide(NodeWorker.layerWorker))
      return yield* Effect.onError(restore(ready), (cause) => Scope.close(scope, Exit.failCause(cause)))
    })
  )
