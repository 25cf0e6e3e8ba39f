import * as Effect from "effect/Effect"
import { WouldDeadlockError } from "../../Errors.js"
import { type AnyFiber, currentJob, type Job, type Wait } from "./Job.js"

// Without a bound, n tasks that each wait for the one before would cost n² steps.
const SEARCH_LIMIT = 1024

const reaches = (wait: Wait, waiters: ReadonlyArray<Job>): boolean => {
  // A Set's iterator also visits what is added on the way, which makes this a breadth-first search.
  const seen = new Set([wait])
  for (const next of seen) {
    for (const job of next()) {
      if (waiters.includes(job)) return true
      for (const further of job.waits ?? []) if (seen.size < SEARCH_LIMIT) seen.add(further)
    }
  }
  return false
}

/**
 * Runs `effect`, which waits for the jobs that `wait` names, unless that closes a cycle of waits. The wait counts for
 * every job that `fiber` is part of. Fibers outside all jobs cannot be in a cycle, and pay nothing.
 */
export const unlessDeadlocked = <A, E>(
  fiber: AnyFiber,
  operation: string,
  wait: Wait,
  effect: Effect.Effect<A, E>
): Effect.Effect<A, E> => {
  const waiters: Array<Job> = []
  for (let job = fiber.getFiberRef(currentJob); job !== undefined; job = job.owner.parent) {
    if (job.active) waiters.push(job)
  }
  if (waiters.length === 0) return effect
  const enter = Effect.suspend(() => {
    if (reaches(wait, waiters)) {
      return Effect.die(
        new WouldDeadlockError({ operation, reason: "what it waits for needs its caller to end first" })
      )
    }
    for (const job of waiters) (job.waits ??= new Set()).add(wait)
    return effect
  })
  return Effect.ensuring(
    enter,
    Effect.sync(() => waiters.forEach((job) => job.waits?.delete(wait)))
  )
}
