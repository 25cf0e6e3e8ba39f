/** The ways into an engine. An inner call, one made from the engine's own jobs, never waits and outlasts `drain`. */
import * as Effect from "effect/Effect"
import { constVoid } from "effect/Function"
import { type AnyFiber, withFiber } from "#fibers/current"
import { type DurationInput, yieldNow } from "#effect/names"
import type { ClosedError } from "../../Errors.js"
import * as Result from "../../Result.js"
import * as options from "../checks/options.js"
import type { Origin } from "../fibers/Job.js"
import { originOf } from "../fibers/origin.js"
import { spin } from "../fibers/spin.js"
import * as blockers from "./blockers.js"
import { unlessDeadlocked, Watch } from "./deadlock.js"
import { enclosingJob } from "./Job.js"
import type { Machine } from "./Machine.js"
import { type Tally, Task, type Ticket } from "./Task.js"
import { type Offer, SLICE } from "./WaitingCallers.js"

/** As the user gave them. It may be a number, since `Effect.forEach` and others pass an index. */
export type CallOptions =
  { readonly priority?: number | undefined; readonly delay?: DurationInput | undefined } | undefined

/** Checked options. A call that has none has no terms. */
export interface Terms {
  readonly priority: number
  readonly delay: number
}

export const termsOf = (given: CallOptions): Terms | undefined => {
  if (given?.priority === undefined && given?.delay === undefined) return undefined
  const { delay, priority = 0 } = given
  options.check(typeof priority === "number" && !Number.isNaN(priority), "priority", "a number", priority)
  return { priority, delay: delay === undefined ? 0 : options.finiteMillis("delay", delay) }
}

/** Asks the user's callbacks about the input. If one throws, the task has its Panic before it is accepted. */
const makeTask = <I, A, E>(
  { config, scheduler }: Machine<I, A, E>,
  input: I,
  origin: Origin,
  terms: Terms | undefined,
  ticket: Ticket<I, A, E> | undefined
): Task<I, A, E> => {
  const { dedupe, isStored, key } = config
  const task = new Task(input, origin, ticket)
  if (terms !== undefined) {
    task.priority = terms.priority
    task.delay = terms.delay
  }
  if (key?.throwsAtCaller) task.key = key.of(input)
  try {
    if (key?.throwsAtCaller === false) task.key = key.of(input)
    if (dedupe !== undefined) task.id = dedupe.id(input)
    if (isStored !== undefined) task.unrated = isStored(input)
    scheduler.check(task)
  } catch (defect) {
    task.result = Result.Panic(defect)
  }
  return task
}

const offerOf = <I, A, E>(
  machine: Machine<I, A, E>,
  fiber: AnyFiber,
  { lookAhead, more, onAccepted, task }: Omit<Offer<Task<I, A, E>>, "watch" | "blockers">
): Offer<Task<I, A, E>> => ({
  task,
  more,
  lookAhead,
  onAccepted,
  watch: Watch.of(fiber, `${machine.config.subject}'s wait for room`),
  blockers: (task) => blockers.ofRoom(machine, task)
})

/** What an outside caller runs once it is accepted: nothing, unless callers take turns. */
const turnOf = <I, A, E>(machine: Machine<I, A, E>, fiber: AnyFiber): Effect.Effect<void> => {
  if (machine.config.slots !== "take turns") return Effect.void
  const quiet = machine.quiet.next()
  const jobs = () => (quiet.value === undefined ? blockers.ofAll(machine) : [])
  return Effect.asVoid(unlessDeadlocked(fiber, `${machine.config.subject}.call`, jobs, quiet.await()))
}

/** Whether a wait for room is wanted in the place of `undefined`. */
type Entered<Waits extends boolean> = Effect.Effect<void, ClosedError> | (Waits extends true ? never : undefined)

/**
 * Accepts the input, and gives what the caller then runs, which is `Effect.void` itself if that is nothing. If there is no
 * room it gives the wait for some, or without `waits` nothing. Call it in the step that runs what it gives.
 */
export const enter = <I, A, E, Waits extends boolean>(
  machine: Machine<I, A, E>,
  fiber: AnyFiber,
  input: I,
  terms: Terms | undefined,
  ticket: Ticket<I, A, E> | undefined,
  inner: boolean,
  waits: Waits,
  tally?: Tally
): Entered<Waits> => {
  const { callers, config, scheduler, tasks } = machine
  const refusal = machine.refusal(inner)
  if (refusal !== undefined) return Effect.fail(refusal)
  const origin = (machine.origin = originOf(fiber, machine.origin))
  const passes = inner || (callers.size === 0 && scheduler.queued < config.capacity && config.slots !== "take turns")
  if (passes && terms === undefined && tally === undefined && tasks.acceptPlain(input, origin, ticket))
    return Effect.void

  const task = makeTask(machine, input, origin, terms, ticket)
  task.tally = tally
  const fits = passes && (inner || scheduler.keyCapacity === undefined)
  if (fits || !tasks.needsRoom(task) || callers.hasRoom(task, machine.now())) {
    tasks.accept(task)
    const turn = inner ? Effect.void : turnOf(machine, fiber)
    machine.advance()
    return turn
  }
  if (!waits) return undefined as never
  const lag = callers.size === 0 ? spin(fiber, scheduler.queued) : undefined
  const onAccepted = () => turnOf(machine, fiber)
  const wait = callers.wait(offerOf(machine, fiber, { task, more: undefined, lookAhead: false, onAccepted }))
  return lag === undefined ? wait : Effect.flatMap(wait, () => lag)
}

/**
 * Gives `value` after `accepted`. A loop of calls that always find room would starve timers, so now and then this lets
 * the event loop turn. Doing so after the acceptance keeps callers in order.
 */
export const paced = <I, A, E, X>(
  machine: Machine<I, A, E>,
  fiber: AnyFiber,
  accepted: Effect.Effect<void, ClosedError>,
  inner: boolean,
  value: X
): Effect.Effect<X, ClosedError> => {
  const wait = accepted !== Effect.void ? accepted : inner ? undefined : machine.fibers.pacer.sometimesOverdueFor(fiber)
  if (wait !== undefined) return Effect.as(wait, value)
  return value === undefined ? (Effect.void as Effect.Effect<X>) : Effect.succeed(value)
}

export const call = <I, A, E>(
  machine: Machine<I, A, E>,
  input: I,
  given: CallOptions,
  alwaysInner: boolean
): Effect.Effect<void, ClosedError> =>
  withFiber((fiber) => {
    const inner = alwaysInner || enclosingJob(fiber, machine) !== undefined
    return paced(machine, fiber, enter(machine, fiber, input, termsOf(given), undefined, inner, true), inner, undefined)
  })

export const tryCall = <I, A, E>(
  machine: Machine<I, A, E>,
  input: I,
  given: CallOptions
): Effect.Effect<boolean, ClosedError> =>
  withFiber((fiber) => {
    const inner = enclosingJob(fiber, machine) !== undefined
    const accepted = enter(machine, fiber, input, termsOf(given), undefined, inner, false)
    return accepted === undefined ? Effect.succeed(false) : paced(machine, fiber, accepted, inner, true)
  })

/** What a Cursor gives after its last input. */
export const END: unique symbol = Symbol("end")

/** Gives the next input, or `END`. It may throw. */
export type Cursor<I> = () => I | typeof END

/** How many inputs are called at once. */
export interface Many {
  readonly options?: CallOptions
  readonly inner?: boolean | undefined
  /** Reads an input only once there is room for it, at the price of returning only once there is room for another. */
  readonly onDemand?: boolean | undefined
  readonly tally?: Tally | undefined
}

const neverWaits = <I, A, E>({ config, scheduler }: Machine<I, A, E>): boolean =>
  config.capacity === Infinity && scheduler.keyCapacity === undefined

/** Submits inputs as there is room for them. Once it has begun, only an input can be refused, not the end. */
export const callAll = <I, A, E>(
  machine: Machine<I, A, E>,
  cursor: Cursor<I>,
  many: Many
): Effect.Effect<void, ClosedError> =>
  withFiber((fiber) => {
    const inner = many.inner || enclosingJob(fiber, machine) !== undefined
    const terms = termsOf(many.options)
    const { tally } = many
    const refusal = machine.refusal(inner)
    if (refusal !== undefined) return Effect.fail(refusal)

    if (!inner && !neverWaits(machine)) {
      const origin = (machine.origin = originOf(fiber, machine.origin))
      const more = () => {
        const input = cursor()
        if (input === END) return undefined
        const task = makeTask(machine, input, origin, terms, undefined)
        task.tally = tally
        return task
      }
      // Under a rate limit, finding the end only when there is room would wait out one window too many.
      const lookAhead = !many.onDemand || machine.scheduler.usesTime
      return machine.callers.wait(offerOf(machine, fiber, { task: undefined, more, lookAhead }))
    }

    let finished = false
    const slice = (): Effect.Effect<unknown, ClosedError> => {
      for (let count = 0; count < SLICE; count++) {
        const input = cursor()
        if ((finished = input === END)) return machine.fibers.pacer.sometimesOverdueFor(fiber) ?? Effect.void
        const accepted = enter(machine, fiber, input as I, terms, undefined, inner, true, tally)
        if (accepted !== Effect.void) return accepted
      }
      return machine.fibers.pacer.overdueFor(fiber) ?? yieldNow
    }
    return Effect.whileLoop({ while: () => !finished, body: slice, step: constVoid })
  })
