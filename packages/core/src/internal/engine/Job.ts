import type * as Fiber from "effect/Fiber"
import * as FiberRef from "effect/FiberRef"
import type * as HashMap from "effect/HashMap"
import type * as Tracer from "effect/Tracer"

export type AnyFiber = Fiber.RuntimeFiber<unknown, unknown>

/** What a task takes from the fiber that submitted it. */
export interface Origin {
  readonly span: Tracer.AnySpan | undefined
  readonly annotations: HashMap.HashMap<string, unknown>
}

/** The origin of `fiber`. Gives `known` itself if nothing differs, so that origins mostly compare by identity. */
export const originOf = (fiber: AnyFiber, known?: Origin): Origin => {
  const span = fiber.currentSpan
  const annotations = fiber.getFiberRef(FiberRef.currentLogAnnotations)
  return known !== undefined && known.span === span && known.annotations === annotations ? known : { span, annotations }
}

/** The engine that a job belongs to. */
export interface Owner {
  /** The job inside which the engine was made, if any. */
  readonly parent: Job | undefined
}

/** A wait in progress, as the jobs that must end before it can. */
export type Wait = () => Iterable<Job>

/** One execution of user code on a lane: the `run` or `integrate` of a task, or the `result`. */
export class Job<T = unknown> {
  /** False once the job and the fibers it forked have ended. A daemon fiber may still point here. */
  active = true
  forked = false
  /** Set once the job is only cleaning up: it was interrupted, or its effect has ended. */
  ending = false
  onEnding: (() => void) | undefined = undefined
  lane: { interrupt(): void } | undefined = undefined
  waits: Set<Wait> | undefined = undefined

  constructor(
    readonly owner: Owner,
    readonly kind: "run" | "integrate" | "result",
    readonly origin: Origin,
    public task: T | undefined
  ) {}

  markEnding(): void {
    this.ending = true
    this.onEnding?.()
  }

  /** Asks the job to end. Its lane reports back when its finalizers have run. */
  interrupt(): void {
    if (this.ending) return
    this.markEnding()
    this.lane?.interrupt()
  }
}

/** The job that a fiber runs, or was forked from. Effect calls `fork` at every fork, which is how lanes learn of them. */
export const currentJob: FiberRef.FiberRef<Job | undefined> = FiberRef.unsafeMake<Job | undefined>(undefined, {
  fork: (job) => {
    if (job !== undefined) job.forked = true
    return job
  },
  join: (parent) => parent
})

/** The active job of `owner` that `fiber` is part of, through forks and nested engines. */
export const enclosingJob = (fiber: AnyFiber, owner: Owner): Job | undefined => {
  for (let job = fiber.getFiberRef(currentJob); job !== undefined; job = job.owner.parent) {
    if (job.owner === owner && job.active) return job
  }
  return undefined
}
