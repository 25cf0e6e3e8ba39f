/** What can be learnt of a running fiber, on Effect 4. */
import * as Clock from "effect/Clock"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import * as References from "effect/References"
import * as Scheduler from "effect/Scheduler"
import type * as Tracer from "effect/Tracer"
import type { Job, Spawn, Time } from "../Job.js"
import { deferrerOf } from "./deferral.js"
import { suspendUntil } from "./Signal.js"

export type AnyFiber = Fiber.Fiber<unknown, unknown>

/** Runs `f` in one step with the effect that it gives. What it throws is a defect. */
export const withFiber: <A, E = never, R = never>(
  f: (fiber: AnyFiber) => Effect.Effect<A, E, R>
) => Effect.Effect<A, E, R> = Effect.withFiber

/** `f` is told whether the fiber can be interrupted here. Where it cannot, a mask has nothing to restore. */
export const withInterruptibility = <A, E>(f: (interruptible: boolean) => Effect.Effect<A, E>): Effect.Effect<A, E> =>
  Effect.uninterruptibleMask((restore) => restore(f(restore(Effect.void) !== Effect.void)))

/**
 * The job that a fiber runs, or was forked from. All copies of this package share it, so that a cycle of waits is seen
 * through two. Its name changes with what a job shows to another copy.
 */
export const currentJob: Context.Reference<Job | undefined> = Context.Reference<Job | undefined>(
  "@parallelizer/core/currentJob/1",
  { defaultValue: () => undefined }
)

export const jobOf = (fiber: AnyFiber): Job | undefined => fiber.getRef(currentJob)
export const spanOf = (fiber: AnyFiber): Tracer.AnySpan | undefined => fiber.cache.span
export const annotationsOf = (fiber: AnyFiber): unknown => fiber.getRef(References.CurrentLogAnnotations)
export const servicesOf = (fiber: AnyFiber): Context.Context<never> => fiber.context

export const timeOf = (fiber: AnyFiber): Time => {
  const clock = fiber.getRef(Clock.Clock)
  return {
    isLive: clock === Context.get(Context.empty(), Clock.Clock),
    millis: () => clock.currentTimeMillisUnsafe(),
    nanos: () => clock.monotonicTimeNanosUnsafe()
  }
}

export const schedulerOf = (fiber: AnyFiber): Scheduler.Scheduler => fiber.cache.scheduler

/** `runSync` cannot wait for the event loop, and any other scheduler, such as TestClock's, decides for itself. */
export const usesEventLoop = (scheduler: Scheduler.Scheduler): boolean =>
  scheduler instanceof Scheduler.MixedScheduler && scheduler.executionMode === "async"

/** Lets the step that is in progress end first. */
export const afterThisStep: Effect.Effect<void> = suspendUntil((resume) => resume(Effect.void))

/** Returns once no fiber that the engine has interrupted can miss that, whatever resumes it. */
export const afterInterrupts: Effect.Effect<void> = afterThisStep

/** Starts fibers with the services of this one. */
export const spawner: Effect.Effect<Spawn> = Effect.withFiber((maker) => {
  const [run, deferrer] = [Effect.runForkWith(maker.context), deferrerOf(maker)]
  return Effect.succeed<Spawn>((effect) => {
    const fiber = run(Effect.andThen(afterThisStep, effect), { uninterruptible: true })
    return { ended: Fiber.await(fiber), interrupt: () => deferrer.defer(() => fiber.interruptUnsafe()) }
  })
})
