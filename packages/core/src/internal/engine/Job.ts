import { type AnyFiber, jobOf } from "#fibers/current"
import type * as fibers from "../fibers/Job.js"
import type { Origin } from "../fibers/Job.js"

/** The engine that a job belongs to. */
export interface Owner {
  /** The job inside which the engine was made, if any. */
  readonly parent: Job | undefined
  /** Whether a task that waits for another frees its slot meanwhile. */
  readonly lends: boolean
  /** What to call the job in a cycle of waits, if its input has a name. */
  nameOf(job: Job): string | undefined
}

/** Jobs of which one must end. `undefined` stands for something that gets on by itself. */
export type AnyOf = Iterable<Job | undefined>

/** A wait in progress. */
export interface Wait {
  /** It cannot end before each of these has let it. */
  readonly blockers: () => Iterable<AnyOf>
  readonly interruptible: boolean
}

/** The waits of a job's fibers for other tasks of its engine, during which its slot is lent. */
export interface Loan {
  waits: number
  /** Whether it has waited for more than one at once. */
  overlapped: boolean
}

/** The `run` or `integrate` of a task `T`, or the `result`. Other copies of this package read `active`, `waits` and `owner`. */
export class Job<T = unknown> implements fibers.Job {
  /** False once the job and the fibers it forked have ended. A daemon fiber may still point here. */
  active = true
  forked = false
  /** Set once the job is only cleaning up: it was interrupted, or its effect has ended. */
  ending = false
  onEnding: (() => void) | undefined = undefined
  fiber: { interrupt(): void } | undefined = undefined
  waits: Set<Wait> | undefined = undefined
  loan: Loan | undefined = undefined
  /** Whether a task that it called or waited for has ended. */
  hasAnswer = false
  /** If it runs a batch: all of its tasks. */
  batch: Array<T> | undefined = undefined

  constructor(
    readonly owner: Owner,
    readonly kind: "run" | "integrate" | "result",
    readonly origin: Origin,
    public task: T | undefined,
    readonly ownsScope: boolean,
    /** When it started, on the Clock. */
    readonly since: number
  ) {}

  get mayLend(): boolean {
    return this.kind === "run" && this.owner.lends
  }

  markEnding(): void {
    this.ending = true
    this.onEnding?.()
  }

  /** Asks the job to end. Its fiber reports back when its finalizers have run. */
  interrupt(): void {
    if (this.ending) return
    // First, so that a wait which ends with it cannot let the job go on.
    this.fiber?.interrupt()
    this.markEnding()
    // Such a wait is as good as over, and must not be taken for part of a cycle.
    for (const wait of this.waits ?? []) if (wait.interruptible) this.waits!.delete(wait)
  }
}

/** The job that `fiber` runs or was forked from, of whatever engine. It may have ended. */
export const currentJob: (fiber: AnyFiber) => Job | undefined = jobOf as never

/** The active job of `owner` that `fiber` is part of, through forks and nested engines. */
export const enclosingJob = (fiber: AnyFiber, owner: Owner): Job | undefined => {
  for (let job = currentJob(fiber); job !== undefined; job = job.owner.parent) {
    if (job.owner === owner && job.active) return job
  }
  return undefined
}
