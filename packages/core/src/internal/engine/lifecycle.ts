/** Waiting for an engine, and ending it. */
import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import { type AnyFiber, withFiber } from "#fibers/current"
import { forkDetached, hasDies, hasInterruptsOnly, interruptionBy } from "#effect/names"
import { WouldDeadlockError } from "../../Errors.js"
import type { Condition } from "../fibers/Condition.js"
import * as blockers from "./blockers.js"
import { unlessDeadlocked } from "./deadlock.js"
import { enclosingJob, type Wait } from "./Job.js"
import type { Machine } from "./Machine.js"

/** The error for a wait that is made from the engine's own job. */
export const fromInside = (subject: string, member: string): WouldDeadlockError =>
  new WouldDeadlockError({
    operation: `${subject}.${member}`,
    reason: `it was called from a task that this ${subject} is running`
  })

/** Runs `effect`, which waits for the engine's jobs, unless the caller is what holds them up. */
export const awaitJobs = <I, A, E, X, EX>(
  machine: Machine<I, A, E>,
  fiber: AnyFiber,
  member: string,
  effect: Effect.Effect<X, EX>,
  jobs: Wait["blockers"] = () => blockers.ofAll(machine)
): Effect.Effect<X, EX> => {
  const { subject } = machine.config
  if (enclosingJob(fiber, machine) !== undefined) return Effect.die(fromInside(subject, member))
  return unlessDeadlocked(fiber, `${subject}.${member}`, jobs, effect)
}

/** Waits for the outcome. With `drain` it closes to outside calls first. Interruption ends this wait alone. */
export const outcome = <I, A, E>(machine: Machine<I, A, E>, drain: boolean): Effect.Effect<unknown, unknown> => {
  const { ending } = machine
  const enter = Effect.sync(() => {
    ending.waiters++
    if (!drain) return
    machine.drain()
    machine.advance()
  })
  const wait = Effect.flatMap(ending.outcome.await(), (exit) => {
    ending.delivered = true
    return exit
  })
  return Effect.acquireUseRelease(
    enter,
    () => wait,
    () => Effect.sync(() => ending.waiters--)
  )
}

/** Waits for a condition, unless it holds now. Interruption ends this wait alone. */
export const until = <I, A, E>(
  machine: Machine<I, A, E>,
  member: string,
  condition: Condition,
  holds: () => boolean,
  jobs: Wait["blockers"]
): Effect.Effect<void> =>
  withFiber((fiber) => {
    const signal = holds() ? undefined : condition.next()
    const wait = Effect.asVoid(signal?.await() ?? Effect.void)
    return awaitJobs(machine, fiber, member, wait, () => (signal === undefined || signal.value ? [] : jobs()))
  })

/** Logs what nobody was told of the way that the engine ended. */
const logUntold = <I, A, E>(
  machine: Machine<I, A, E>,
  exit: Exit.Exit<unknown, unknown>,
  dropped: number
): Effect.Effect<unknown> => {
  const { config, ending, fibers } = machine
  // A loop that is left early may have met an ordinary failure further on, which is of no interest.
  const matters = (cause: Cause.Cause<unknown>) =>
    config.onFailure === "abort" ? hasDies(cause) : !hasInterruptsOnly(cause)
  const isUntold = !ending.delivered && Exit.isFailure(exit) && matters(exit.cause)
  ending.delivered = true
  if (isUntold) return machine.report("failed, and nobody waited for it", exit.cause)
  if (dropped === 0) return Effect.void
  const warning = Effect.logWarning(
    `${ending.label}: its scope ended and dropped ${dropped} accepted input${dropped === 1 ? "" : "s"}. ` +
      "To let them finish, call wait before the scope ends."
  )
  return fibers.log(warning, fibers.origin)
}

/**
 * Drains for the grace period, if there is one, then interrupts what is left, waits for its finalizers, and runs `last`.
 * From the engine's own job it can only interrupt, and the rest follows by itself. It cannot be interrupted, and may be
 * repeated. With `warn`, inputs that are dropped are logged.
 */
export const close = <I, A, E>(
  machine: Machine<I, A, E>,
  warn: boolean,
  last: Effect.Effect<void> = Effect.void
): Effect.Effect<void> =>
  withFiber<unknown>((fiber) => {
    const { config, ending, tasks } = machine
    const inside = enclosingJob(fiber, machine) !== undefined
    let dropped = 0
    const abort = () => {
      if (warn && ending.state._tag !== "Aborting") dropped = tasks.outstanding
      machine.abort(interruptionBy(fiber))
    }
    if (config.gracePeriod === undefined || inside || ending.state._tag === "Closed") abort()
    else {
      machine.setDeadline(config.gracePeriod, abort)
      machine.drain()
      if (config.drain === "running") void machine.cancelQueued()
    }
    machine.advance()
    const rest = ending.outcome.await().pipe(
      Effect.flatMap((exit) => logUntold(machine, exit, inside ? 0 : dropped)),
      Effect.flatMap(() => tasks.unreceived?.logRest ?? Effect.void),
      Effect.flatMap(() => last)
    )
    return inside ? forkDetached(rest) : rest
  }).pipe(Effect.asVoid, Effect.uninterruptible)
