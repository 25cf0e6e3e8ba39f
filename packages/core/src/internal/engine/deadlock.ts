/** Finds cycles of waits among jobs, of all engines. */
import * as Effect from "effect/Effect"
import { type AnyFiber, withInterruptibility } from "#fibers/current"
import { WouldDeadlockError } from "../../Errors.js"
import { currentJob, type Job, type Wait } from "./Job.js"

/**
 * Without a bound, n tasks that each wait for the one before would cost n² steps. Each search earns this many, and what
 * it leaves is saved up, so a cycle is found if it is short or its own waits have paid for it.
 */
const STEPS_EARNED = 1024
const MOST_SAVED = 1_000_000
let saved = 0

const isWaiting = (job: Job | undefined): job is Job => job?.waits !== undefined && job.waits.size > 0

/** For each wait that `root` leads to, the groups of jobs that hold it up and are all waiting themselves. */
const explore = (root: Wait): Map<Wait, Array<Array<Job>>> => {
  saved = Math.min(saved + STEPS_EARNED, MOST_SAVED)
  // A Map's iterator also visits what is added on the way, which makes this a breadth-first search.
  const graph = new Map<Wait, Array<Array<Job>>>([[root, []]])
  for (const [wait, groups] of graph) {
    groups: for (const anyOf of wait.blockers()) {
      const group: Array<Job> = []
      for (const job of anyOf) {
        if (!isWaiting(job)) continue groups
        if (saved === 0) return graph
        saved--
        group.push(job)
      }
      if (group.length > 0) groups.push(group)
      for (const job of group) for (const next of job.waits!) if (!graph.has(next)) graph.set(next, [])
    }
  }
  return graph
}

/** A cycle that starts at one of `waiters` and that nothing can break, if `root`, their wait, is part of one. */
const findCycle = (root: Wait, waiters: ReadonlyArray<Job>): Array<Job> | undefined => {
  const stuck = explore(root)
  if (stuck.get(root)!.length === 0) return undefined
  const isStuck = (job: Job) => [...job.waits!].some((wait) => stuck.has(wait))
  // All are taken for stuck at first. Those found last depend on the fewest, so they are freed first.
  for (let before = Infinity; stuck.size < before;) {
    before = stuck.size
    for (const [wait, groups] of [...stuck].reverse()) if (!groups.some((all) => all.every(isStuck))) stuck.delete(wait)
  }
  const blockersOf = (wait: Wait) =>
    stuck
      .get(wait)
      ?.filter((all) => all.every(isStuck))
      .flat() ?? []
  const cameFrom = new Map<Job, Job | undefined>(blockersOf(root).map((job) => [job, undefined]))
  for (const job of cameFrom.keys()) {
    if (waiters.includes(job)) {
      const back = [job]
      for (let step = cameFrom.get(job); step !== undefined; step = cameFrom.get(step)) back.push(step)
      return [job, ...back.reverse()]
    }
    for (const next of [...job.waits!].flatMap(blockersOf)) if (!cameFrom.has(next)) cameFrom.set(next, job)
  }
  return undefined
}

/** One wait of a fiber, which counts for every job that the fiber is part of. */
export class Watch {
  private wait: Wait | undefined = undefined

  private constructor(
    private readonly waiters: ReadonlyArray<Job>,
    private readonly operation: string
  ) {}

  /** Fibers outside all jobs cannot be in a cycle, and get none. */
  static of(fiber: AnyFiber, operation: string): Watch | undefined {
    let job = currentJob(fiber)
    if (job === undefined) return undefined
    const waiters: Array<Job> = []
    for (; job !== undefined; job = job.owner.parent) if (job.active) waiters.push(job)
    return waiters.length === 0 ? undefined : new Watch(waiters, operation)
  }

  begin(wait: Wait): void {
    this.wait = wait
    for (const job of this.waiters) (job.waits ??= new Set()).add(wait)
  }

  /** The error, if the wait can never end. It has then ended, so that the others in its cycle are spared. */
  check(): WouldDeadlockError | undefined {
    const cycle = findCycle(this.wait!, this.waiters)
    if (cycle === undefined) return undefined
    this.end()
    const names = cycle.flatMap((job) => job.owner.nameOf(job) ?? [])
    const path = names.length === 0 ? "" : ` (${names.join(" -> ")})`
    return new WouldDeadlockError({
      operation: this.operation,
      reason: `what it waits for needs its caller to end first${path}`
    })
  }

  end(): void {
    for (const job of this.waiters) job.waits?.delete(this.wait!)
  }
}

/** Runs `effect`, which waits for `blockers`, unless that closes a cycle of waits. */
export const unlessDeadlocked = <A, E>(
  fiber: AnyFiber,
  operation: string,
  blockers: Wait["blockers"],
  effect: Effect.Effect<A, E>
): Effect.Effect<A, E> => {
  const watch = Watch.of(fiber, operation)
  if (watch === undefined) return effect
  const enter = withInterruptibility((interruptible) => {
    watch.begin({ blockers, interruptible })
    const error = watch.check()
    return error === undefined ? effect : Effect.die(error)
  })
  return Effect.ensuring(
    enter,
    Effect.sync(() => watch.end())
  )
}
