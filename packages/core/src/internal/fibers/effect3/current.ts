/** What can be learnt of a running fiber, on Effect 3. */
import * as Clock from "effect/Clock"
import * as Context from "effect/Context"
import * as DefaultServices from "effect/DefaultServices"
import * as Effect from "effect/Effect"
import type * as Fiber from "effect/Fiber"
import * as FiberRef from "effect/FiberRef"
import { globalValue } from "effect/GlobalValue"
import * as Runtime from "effect/Runtime"
import * as RuntimeFlags from "effect/RuntimeFlags"
import * as Scheduler from "effect/Scheduler"
import type * as Tracer from "effect/Tracer"
import type { Job, Spawn, Time } from "../Job.js"

export type AnyFiber = Fiber.RuntimeFiber<unknown, unknown>

/** Runs `f` in one step with the effect that it gives. What it throws is a defect. */
export const withFiber: <A, E = never, R = never>(
  f: (fiber: AnyFiber) => Effect.Effect<A, E, R>
) => Effect.Effect<A, E, R> = Effect.withFiberRuntime as never

/** `f` is told whether the fiber can be interrupted here. */
export const withInterruptibility = <A, E>(f: (interruptible: boolean) => Effect.Effect<A, E>): Effect.Effect<A, E> =>
  Effect.withFiberRuntime((_, { runtimeFlags }) => f(RuntimeFlags.interruptible(runtimeFlags)))

/**
 * The job that a fiber runs, or was forked from. Effect calls `fork` at every fork, which is how lanes learn of them.
 * All copies of this package share it, so that a cycle of waits is seen through two. Its name changes with what a job
 * shows to another copy.
 */
export const currentJob: FiberRef.FiberRef<Job | undefined> = globalValue("@parallelizer/core/currentJob/1", () =>
  FiberRef.unsafeMake<Job | undefined>(undefined, {
    fork: (job) => {
      if (job !== undefined) job.forked = true
      return job
    },
    join: (parent) => parent
  })
)

export const jobOf = (fiber: AnyFiber): Job | undefined => fiber.getFiberRef(currentJob)
export const spanOf = (fiber: AnyFiber): Tracer.AnySpan | undefined => fiber.currentSpan
export const annotationsOf = (fiber: AnyFiber): unknown => fiber.getFiberRef(FiberRef.currentLogAnnotations)
export const servicesOf = (fiber: AnyFiber): Context.Context<never> => fiber.currentContext

export const timeOf = (fiber: AnyFiber): Time => {
  const clock = Context.get(fiber.currentDefaultServices, Clock.Clock)
  return {
    isLive: clock === Context.get(DefaultServices.liveServices, Clock.Clock),
    millis: () => clock.unsafeCurrentTimeMillis(),
    nanos: () => clock.unsafeCurrentTimeNanos()
  }
}

export const schedulerOf = (fiber: AnyFiber): Scheduler.Scheduler => fiber.currentScheduler

/** `runSync` cannot wait for the event loop, and a scheduler of the user's own decides for itself when things run. */
export const usesEventLoop = (scheduler: Scheduler.Scheduler): boolean =>
  scheduler instanceof Scheduler.SyncScheduler ? scheduler.deferred : scheduler === Scheduler.defaultScheduler

/** Returns once no fiber that the engine has interrupted can miss that. Here the signal is in its inbox at once. */
export const afterInterrupts: Effect.Effect<void> = Effect.void

/** Starts fibers with the services of this one. */
export const spawner: Effect.Effect<Spawn> = Effect.map(
  Effect.uninterruptible(Effect.runtime<never>()),
  (runtime) => (effect) => {
    const fiber = Runtime.runFork(runtime, effect, { immediate: false })
    return { ended: fiber.await, interrupt: () => fiber.unsafeInterruptAsFork(fiber.id()) }
  }
)
