/** Waiting for one task, and cancelling it. */
import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Stream from "effect/Stream"
import { type AnyFiber, withFiber } from "#fibers/current"
import { hasDies } from "#effect/names"
import type { CallResult } from "../../CallResult.js"
import { type ClosedError, type FullError, WouldDeadlockError } from "../../Errors.js"
import type * as Result from "../../Result.js"
import { originOf } from "../fibers/origin.js"
import { spin } from "../fibers/spin.js"
import * as blockers from "./blockers.js"
import { type CallOptions, enter, paced, termsOf } from "./calls.js"
import { unlessDeadlocked } from "./deadlock.js"
import { currentJob, enclosingJob, type Job } from "./Job.js"
import { lending } from "./lending.js"
import { fromInside } from "./lifecycle.js"
import type { Machine } from "./Machine.js"
import { type Task, Ticket } from "./Task.js"

type OwnJob<I, A, E> = Job<Task<I, A, E>> | undefined

const fromIntegrate = (operation: string) =>
  Effect.die(new WouldDeadlockError({ operation, reason: "integrate waits for a task of its own worker" }))

const watched = <I, A, E>(machine: Machine<I, A, E>, fiber: AnyFiber, ticket: Ticket<I, A, E>, operation: string) =>
  unlessDeadlocked(fiber, operation, () => blockers.ofTicket(machine, ticket), ticket.await())

/** Cancels the ticket's call, and gives the wait for its task's finalizers. */
const cancel = <I, A, E>(
  machine: Machine<I, A, E>,
  fiber: AnyFiber,
  ticket: Ticket<I, A, E>
): Effect.Effect<unknown> => {
  machine.tasks.withdraw(ticket)
  machine.advance()
  const { task } = ticket
  // A task that cancels itself cannot also wait for its own end.
  if (task?.stage !== "Running" || enclosingJob(fiber, machine)?.task === task) return Effect.void
  return watched(machine, fiber, ticket, "CallResult.cancel")
}

class Future<I, A, E> extends Ticket<I, A, E> implements CallResult<A, E> {
  constructor(private readonly machine: Machine<I, A, E>) {
    super()
    this.holder = "future"
  }

  get wait(): Effect.Effect<Result.Result<A, E>> {
    const { value } = this
    if (value?._tag === "Success") return Effect.succeed(value)
    return withFiber((fiber) => {
      const known = this.value
      if (known !== undefined) return Effect.succeed(this.read(known))
      return Effect.map(this.waitFrom(fiber), (result) => this.read(result))
    })
  }

  get tryWait(): Effect.Effect<Option.Option<Result.Result<A, E>>> {
    return Effect.sync(() => (this.value === undefined ? Option.none() : Option.some(this.read(this.value))))
  }

  get channel(): Stream.Stream<Result.Result<A, E>> {
    return Stream.fromEffect(this.wait)
  }

  get cancel(): Effect.Effect<void> {
    return withFiber((fiber) => Effect.asVoid(cancel(this.machine, fiber, this)))
  }

  private read(result: Result.Result<A, E>): Result.Result<A, E> {
    if (result._tag !== "Success") this.machine.tasks.unreceived?.read(result)
    return result
  }

  private waitFrom(fiber: AnyFiber): Effect.Effect<Result.Result<A, E>> {
    const { machine } = this
    if (currentJob(fiber) === undefined) {
      const lag = this.task?.hasSlot ? spin(fiber, machine.scheduler.queued) : undefined
      return lag === undefined ? this.await() : Effect.flatMap(lag, () => this.await())
    }
    const job = enclosingJob(fiber, machine) as OwnJob<I, A, E>
    if (job?.kind === "integrate") return fromIntegrate("CallResult.wait")
    const wait = watched(machine, fiber, this, "CallResult.wait")
    return job !== undefined && machine.lends ? lending(machine, job, this, wait) : wait
  }
}

/** Like `call`, and gives the task's future. */
export const callAsync = <I, A, E>(
  machine: Machine<I, A, E>,
  input: I,
  given: CallOptions
): Effect.Effect<CallResult<A, E>, ClosedError> =>
  withFiber((fiber) => {
    const future = new Future(machine)
    const job = enclosingJob(fiber, machine)
    if (job !== undefined) future.onSettled = new Set([() => (job.hasAnswer = true)])
    const accepted = enter(machine, fiber, input, termsOf(given), future, job !== undefined, true)
    return paced(machine, fiber, accepted, job !== undefined, future)
  })

/** One form of call that waits for its own task. */
export interface Form<A, E, X, EX> {
  /** Its name, for errors. */
  readonly member: string
  readonly waitsForRoom: boolean
  /** What becomes of the task when its caller is interrupted. `"withdraw"` cancels only one that has not started. */
  readonly onInterrupt: "cancel" | "withdraw" | "leave"
  readonly give: (result: Result.Result<A, E>) => Effect.Effect<X, EX>
}

/** The caller has gone. Gives the wait for what that cancels. */
const abandon = <I, A, E>(
  machine: Machine<I, A, E>,
  fiber: AnyFiber,
  ticket: Ticket<I, A, E>,
  onInterrupt: Form<A, E, unknown, unknown>["onInterrupt"],
  cause: Cause.Cause<unknown>
): Effect.Effect<unknown> => {
  if (ticket.holder === "gone") return Effect.void
  ticket.holder = "gone"
  if (ticket.value !== undefined) return Effect.succeed(machine.tasks.unreceived?.missed(ticket.value, originOf(fiber)))
  const isDeadlock = hasDies(cause)
  const runsOn = ticket.task?.stage === "Running" ? onInterrupt !== "cancel" : onInterrupt === "leave" && !isDeadlock
  if (runsOn) return Effect.void
  const cleanUp = cancel(machine, fiber, ticket)
  // After a deadlock, or if this would be one, the finalizers can only run once the caller has gone on.
  return isDeadlock ? Effect.void : Effect.exit(cleanUp)
}

/** Waits for room, then for the task. */
export const request = <I, A, E, X, EX>(
  machine: Machine<I, A, E>,
  input: I,
  given: CallOptions,
  form: Form<A, E, X, EX>
): Effect.Effect<X, EX | ClosedError | FullError> =>
  Effect.uninterruptibleMask((restore) =>
    withFiber((fiber): Effect.Effect<X, EX | ClosedError | FullError> => {
      const { config, ending } = machine
      const outer = currentJob(fiber)
      const job = outer && (enclosingJob(fiber, machine) as OwnJob<I, A, E>)
      const operation = outer === undefined ? "" : `${config.subject}.${form.member}`
      if (job?.kind === "integrate") return fromIntegrate(operation)
      if (job !== undefined && config.slots === "exclusive") return Effect.die(fromInside(config.subject, form.member))
      const refusal = ending.refusal(job !== undefined)
      if (refusal !== undefined) return Effect.fail(refusal)

      const ticket = new Ticket<I, A, E>()
      const accepted = enter(machine, fiber, input, termsOf(given), ticket, job !== undefined, form.waitsForRoom)
      if (accepted === undefined) return Effect.fail(ending.fullError())
      const leave = (cause: Cause.Cause<ClosedError>) => abandon(machine, fiber, ticket, form.onInterrupt, cause)
      let wait: Effect.Effect<Result.Result<A, E>, ClosedError> = outer === undefined
        ? ticket.awaitOn(fiber)
        : watched(machine, fiber, ticket, operation)
      if (accepted !== Effect.void) wait = Effect.andThen(accepted, wait)
      // The slot stays lent while the task is cancelled, since that may be what frees one.
      else if (job !== undefined && machine.lends) wait = lending(machine, job, ticket, Effect.onError(wait, leave))
      return Effect.matchCauseEffect(restore(wait), {
        onSuccess: form.give,
        onFailure: (cause) => Effect.flatMap(leave(cause), () => Effect.failCause(cause))
      })
    })
  )
