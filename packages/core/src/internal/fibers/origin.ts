/** What a fiber passes on to the tasks that it submits, and which job it is part of. */
import * as Effect from "effect/Effect"
import type * as Fiber from "effect/Fiber"
import * as FiberRef from "effect/FiberRef"
import { globalValue } from "effect/GlobalValue"
import type * as HashMap from "effect/HashMap"
import * as RuntimeFlags from "effect/RuntimeFlags"
import * as Tracer from "effect/Tracer"

export type AnyFiber = Fiber.RuntimeFiber<unknown, unknown>

/** Runs `f` in one step with the effect that it gives. What it throws is a defect. */
export const withFiber: <A, E = never, R = never>(
  f: (fiber: AnyFiber) => Effect.Effect<A, E, R>
) => Effect.Effect<A, E, R> = Effect.withFiberRuntime as never

/** `f` is told whether the fiber can be interrupted here. */
export const withInterruptibility = <A, E>(f: (interruptible: boolean) => Effect.Effect<A, E>): Effect.Effect<A, E> =>
  Effect.withFiberRuntime((_, { runtimeFlags }) => f(RuntimeFlags.interruptible(runtimeFlags)))

/** What a task takes from the fiber that submitted it. */
export interface Origin {
  readonly span: Tracer.AnySpan | undefined
  readonly annotations: HashMap.HashMap<string, unknown>
  /** Through how many tasks `span` holds on to its ancestors. */
  readonly depth: number
}

interface Running {
  readonly origin: Origin
  forked: boolean
}

/**
 * The job that a fiber runs, or was forked from. Effect calls `fork` at every fork, which is how lanes learn of them.
 * All copies of this package share it, so that a cycle of waits is seen through two. Its name changes with what a job
 * shows to another copy.
 */
export const currentJob: FiberRef.FiberRef<Running | undefined> = globalValue("@parallelizer/core/currentJob/1", () =>
  FiberRef.unsafeMake<Running | undefined>(undefined, {
    fork: (job) => {
      if (job !== undefined) job.forked = true
      return job
    },
    join: (parent) => parent
  })
)

export const jobOf = (fiber: AnyFiber): Running | undefined => fiber.getFiberRef(currentJob)

/** A span holds its parent, so tasks that each call the next would keep them all. At this depth only the ids pass on. */
const DEEPEST = 64

/** The origin of `fiber`. Gives `known` itself if nothing differs, so that origins mostly compare by identity. */
export const originOf = (fiber: AnyFiber, known?: Origin): Origin => {
  const span = fiber.currentSpan
  const annotations = fiber.getFiberRef(FiberRef.currentLogAnnotations)
  if (known !== undefined && known.span === span && known.annotations === annotations) return known
  const outer = jobOf(fiber)?.origin
  if (span === undefined || outer === undefined) return { span, annotations, depth: 0 }
  const depth = outer.span === span ? outer.depth : outer.depth + 1
  return depth < DEEPEST ? { span, annotations, depth } : { span: Tracer.externalSpan(span), annotations, depth: 0 }
}
