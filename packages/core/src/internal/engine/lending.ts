/** Fork and join: a task that waits for another task of its engine frees its slot meanwhile. */
import * as Effect from "effect/Effect"
import { Signal } from "#fibers/Signal"
import type { Job } from "./Job.js"
import type { Machine } from "./Machine.js"
import type { Task, Ticket } from "./Task.js"

/** Runs `wait`, for the ticket, with the job's slot lent, and takes a slot again however it ends. */
export const lending = <I, A, E, X, EX>(
  machine: Machine<I, A, E>,
  job: Job<Task<I, A, E>>,
  ticket: Ticket<I, A, E>,
  wait: Effect.Effect<X, EX>
): Effect.Effect<X, EX> =>
  Effect.uninterruptibleMask((restore) => {
    const { slots } = machine.scheduler
    const lender = job.task
    if (lender === undefined || ticket.value !== undefined) return restore(wait)
    const loan = (job.loan ??= { waits: 0, overlapped: false })
    loan.overlapped = ++loan.waits > 1
    // If it was in line for a slot, it leaves the line: taking one now could starve the task that this wait is for.
    slots.lend(lender)
    // A job that is only cleaning up goes on without a slot, or cancelling it would wait for unrelated tasks.
    job.onEnding = () => slots.dropClaim(lender)

    let isOver = false
    let regained: Signal<true> | undefined
    const reclaim = () => {
      if (isOver) return
      isOver = true
      job.hasAnswer ||= ticket.value !== undefined
      if (--loan.waits > 0 || job.ending) return
      const signal = (regained = new Signal())
      slots.claim(lender, () => signal.done(true))
    }
    ticket.onSettled = (ticket.onSettled ?? new Set()).add(reclaim)
    machine.advance()

    const regain = Effect.suspend(() => {
      const isAbandoned = ticket.onSettled?.delete(reclaim) === true
      reclaim()
      machine.advance()
      // The losers of a race may hold every slot, and only this job can cancel them. It goes on, and keeps its claim.
      const lostRace = isAbandoned && loan.overlapped && job.hasAnswer
      return regained === undefined || lostRace ? Effect.void : regained.await()
    })
    return Effect.ensuring(restore(wait), regain)
  })
