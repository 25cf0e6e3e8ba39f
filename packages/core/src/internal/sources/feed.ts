/** Sources and engines, in the one order of ending: the tasks, then the source. */
import * as Effect from "effect/Effect"
import type * as Exit from "effect/Exit"
import type { ClosedError } from "../../Errors.js"
import { type CallOptions, type Engine, Signal, Tally, withFiber } from "../engine/index.js"
import { checkedReader, type Reader } from "./readers.js"
import { type End, noInputs, Reading, type Sink } from "./Reading.js"

/**
 * Submits all the inputs as there is room for them and then drains the engine, while `body` runs. If the source fails, so
 * does the engine. However that ends, `endTasks` runs, and then the source is closed.
 */
export const feeding = <I, A, E, B, EB, X, EX>(
  engine: Engine<I, A, E, B, EB>,
  reader: Reader<I, EB>,
  body: Effect.Effect<X, EX>,
  endTasks: (exit: Exit.Exit<X, EX>) => Effect.Effect<void>
): Effect.Effect<X, EX> => {
  const reading: Reading<I, EB> = new Reading(engine.label(), reader, {
    take: (inputs, tally) => engine.callAll(inputs, { onDemand: reader._tag === "Ready", tally }),
    room: reader._tag === "Ready" ? undefined : engine.callAll(noInputs, { onDemand: true })
  })
  const start = reading.start((end) => {
    if (end._tag !== "Failed") return Effect.sync(() => engine.drain())
    return Effect.flatMap(engine.failAfterStarts(end.cause), (counts) =>
      counts ? Effect.void : reading.logPanic(end.cause)
    )
  })
  return Effect.onExit(Effect.andThen(start, body), (exit) => Effect.ensuring(endTasks(exit), reading.close()))
}

/** `feeding`, for the engine's outcome. */
export const feed = <I, A, E, B, EB>(engine: Engine<I, A, E, B, EB>, reader: Reader<I, EB>): Effect.Effect<B, EB> =>
  feeding(engine, reader, engine.outcome(), () => (engine.hasOutcome() ? Effect.void : engine.close()))

/**
 * Submits the inputs of any source to an engine that lives on, and returns once the last is accepted. A live source is
 * closed when its last task has been integrated, which may be later.
 */
export const callAll = <I, A, E, B, EB, ES>(
  engine: Engine<I, A, E, B, EB>,
  inputs: unknown,
  options: CallOptions,
  inner = false
): Effect.Effect<void, ES | ClosedError> =>
  withFiber((fiber) => {
    const reader = checkedReader<I, ES>(inputs, "strict")
    if (reader._tag === "Ready") {
      return Effect.onError(engine.callAll(reader.next, { options, inner }), () => reader.close())
    }
    const tally = new Tally()
    const sink: Sink<I> = {
      take: (cursor) => engine.callAll(cursor, { options, inner, tally }),
      room: engine.callAll(noInputs, { inner, onDemand: true })
    }
    const reading = new Reading(engine.label(), reader, sink, tally)
    const ended = new Signal<End<ES>>()
    const outcome = Effect.flatMap(ended.await(), (end): Effect.Effect<void, ES | ClosedError> => {
      if (end._tag === "Ended") return Effect.void
      return end._tag === "Failed" ? Effect.failCause(end.cause) : Effect.fail(end.error)
    })
    const closeLater = Effect.matchCauseEffect(reading.close(), {
      onSuccess: () => Effect.void,
      onFailure: (cause) => reading.logPanic(cause)
    })
    const finish = Effect.flatMap(reading.halt(), () => {
      if (tally.pending === 0) return reading.close()
      tally.onNone = () => engine.fork(closeLater)
      return Effect.void
    })
    return Effect.acquireUseRelease(
      Effect.sync(() => engine.whenRefused(fiber, inner, (error) => ended.done({ _tag: "Refused", error }))),
      () =>
        Effect.andThen(ended.value ? Effect.void : reading.start((end) => Effect.sync(() => ended.done(end))), outcome),
      (forget) => Effect.andThen(Effect.sync(forget), finish)
    )
  })
