/** The ways into an engine. An inner call, one made from the engine's own jobs, never waits and outlasts `drain`. */
import * as Effect from "effect/Effect"
import { constVoid } from "effect/Function"
import type { ClosedError } from "../../Errors.js"
import * as options from "../options.js"
import type { Engine } from "./Engine.js"
import { type AnyFiber, enclosingJob, originOf } from "./Job.js"
import { spin } from "./Pacer.js"
import { Task, type Ticket } from "./Task.js"

/** How many inputs are accepted in one step, before other fibers get a turn. */
const SLICE = 1024

export const makeTask = <I, A, E, B, EB>(
  engine: Engine<I, A, E, B, EB>,
  fiber: AnyFiber,
  input: I,
  priority?: number,
  ticket?: Ticket<I, A, E>
): Task<I, A, E> => {
  engine.origin = originOf(fiber, engine.origin)
  return new Task(input, engine.origin, checkedPriority(priority), engine.config.key?.(input), ticket)
}

/** Accepts the task if that takes no waiting, and gives what the caller then runs. Gives nothing if it is full. */
const trySubmit = <I, A, E, B, EB>(
  engine: Engine<I, A, E, B, EB>,
  task: Task<I, A, E>,
  inner: boolean
): Effect.Effect<void, ClosedError> | undefined => {
  const refusal = engine.refusal(inner)
  if (refusal !== undefined) return Effect.fail(refusal)
  if (!inner && !(engine.entrance.isEmpty && engine.hasRoom(task))) return undefined
  engine.accept(task)
  engine.lanes.summon()
  return inner ? Effect.void : engine.accepted()
}

/**
 * Accepts the task, or gives the wait for room. Call it in the step that runs what it gives. The backlog may replace
 * the Task object, so only its Ticket follows it from here.
 */
export const submit = <I, A, E, B, EB>(
  engine: Engine<I, A, E, B, EB>,
  fiber: AnyFiber,
  task: Task<I, A, E>,
  inner: boolean = enclosingJob(fiber, engine) !== undefined
): Effect.Effect<void, ClosedError> => {
  const accepted = trySubmit(engine, task, inner)
  if (accepted !== undefined) return accepted
  const lag = engine.entrance.isEmpty ? spin(fiber, engine.dispatch.backlog.size) : undefined
  const wait = engine.entrance.wait({ task, more: undefined, lookAhead: false })
  return lag === undefined ? wait : Effect.zipRight(wait, lag)
}

export const call = <I, A, E, B, EB>(
  engine: Engine<I, A, E, B, EB>,
  input: I,
  priority?: number,
  inner?: true
): Effect.Effect<void, ClosedError> =>
  Effect.withFiberRuntime((fiber) => {
    const isInner = inner ?? enclosingJob(fiber, engine) !== undefined
    const accepted = submit(engine, fiber, makeTask(engine, fiber, input, priority), isInner)
    // A loop of calls that always find room would starve timers too. Waiting after the acceptance keeps callers in order.
    const pause = isInner || accepted !== Effect.void ? undefined : engine.lanes.pacer.overdueFor(fiber)
    return pause === undefined ? accepted : Effect.asVoid(pause)
  })

export const tryCall = <I, A, E, B, EB>(
  engine: Engine<I, A, E, B, EB>,
  input: I,
  priority?: number
): Effect.Effect<boolean, ClosedError> =>
  Effect.withFiberRuntime((fiber) => {
    const inner = enclosingJob(fiber, engine) !== undefined
    const accepted = trySubmit(engine, makeTask(engine, fiber, input, priority), inner)
    return accepted === undefined ? Effect.succeed(false) : Effect.as(accepted, true)
  })

export interface Many {
  readonly priority?: number | undefined
  readonly inner?: true | undefined
  /** Pulls an input only once there is room for it, at the price of returning only once there is room for another. */
  readonly onDemand?: boolean | undefined
}

/** Submits inputs as there is room for them. The iterator is closed if it is left early. */
export const callAll = <I, A, E, B, EB>(
  engine: Engine<I, A, E, B, EB>,
  inputs: Iterable<I>,
  many: Many = {}
): Effect.Effect<void, ClosedError> =>
  Effect.withFiberRuntime((fiber) => {
    const inner = many.inner ?? enclosingJob(fiber, engine) !== undefined
    const origin = (engine.origin = originOf(fiber, engine.origin))
    const priority = checkedPriority(many.priority)
    options.check(typeof inputs?.[Symbol.iterator] === "function", "inputs", "an Iterable", inputs)
    const { capacity, key, takeTurns } = engine.config
    let iterator: Iterator<I> | undefined
    let finished = false

    const more = () => {
      // An iterator that throws has finished too, and must not be closed.
      finished = true
      const step = (iterator ??= inputs[Symbol.iterator]()).next()
      if (step.done) return undefined
      finished = false
      return new Task<I, A, E>(step.value, origin, priority, key?.(step.value), undefined)
    }

    const slice = (): Effect.Effect<unknown, ClosedError> => {
      for (let count = 0; count < SLICE; count++) {
        // Once it has begun, only an input can be refused: a caller whose last one was accepted has succeeded.
        const refusal = iterator === undefined ? engine.refusal(inner) : undefined
        if (refusal !== undefined) return Effect.fail(refusal)
        const task = more()
        if (task === undefined) return Effect.void
        const accepted = submit(engine, fiber, task, inner)
        if (accepted !== Effect.void) return accepted
      }
      return engine.lanes.pacer.overdueFor(fiber) ?? Effect.yieldNow()
    }

    const all =
      inner || takeTurns || capacity === Infinity
        ? Effect.whileLoop({ while: () => !finished, body: slice, step: constVoid })
        : engine.entrance.wait({ task: undefined, more, lookAhead: !many.onDemand })
    return Effect.onError(all, () => Effect.sync(() => finished || iterator?.return?.()))
  })

const checkedPriority = (priority = 0): number => {
  options.check(typeof priority === "number" && !Number.isNaN(priority), "priority", "a number", priority)
  return priority
}
