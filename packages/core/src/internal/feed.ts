import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import * as Predicate from "effect/Predicate"
import * as Stream from "effect/Stream"
import * as calls from "./engine/calls.js"
import type { Engine } from "./engine/Engine.js"
import * as lifecycle from "./engine/lifecycle.js"
import * as options from "./options.js"

export type Inputs<I, E = never, R = never> = Iterable<I> | AsyncIterable<I> | Stream.Stream<I, E, R>

/** A rejection is a defect. Closing does not wait behind a `next` in progress, which may never end. */
const fromAsyncIterable = <I>(inputs: AsyncIterable<I>): Stream.Stream<I> =>
  Stream.suspend(() => {
    const iterator = inputs[Symbol.asyncIterator]()
    let state: "between" | "pulling" | "finished" = "between"
    const pull = Effect.promise(async () => {
      let step: IteratorResult<I> | undefined
      try {
        state = "pulling"
        return (step = await iterator.next())
      } finally {
        state = step === undefined || step.done ? "finished" : "between"
      }
    })
    const close = Effect.promise(async () => {
      if (state === "between") await iterator.return?.()
      else if (state === "pulling") iterator.return?.().catch(() => {})
    })
    return Stream.repeatEffect(pull).pipe(
      Stream.takeWhile((step) => !step.done),
      Stream.map((step) => step.value as I),
      Stream.ensuring(close)
    )
  })

const logPanic = (engine: { readonly label: string }, cause: Cause.Cause<unknown>): Effect.Effect<void> =>
  Cause.isDie(cause) ? Effect.logError(`${engine.label}: its source panicked while closing`, cause) : Effect.void

/**
 * Runs `source`, which submits inputs, then drains the engine. If the source fails, the tasks that have a slot are let
 * start, since their inputs were taken, and then the engine aborts with that cause.
 */
const drive = <I, A, E, B, EB, R>(
  engine: Engine<I, A, E, B, EB>,
  source: Effect.Effect<unknown, EB, R>
): Effect.Effect<void, never, R> =>
  Effect.matchCauseEffect(source, {
    onSuccess: () => Effect.sync(() => engine.drain()),
    onFailure: (cause: Cause.Cause<EB>) =>
      Effect.flatMap(lifecycle.started(engine), () => (engine.abort(cause) ? Effect.void : logPanic(engine, cause)))
  })

/** Drives the engine from a fiber of its own, so that a silent source holds nothing up. End it with `endSource`. */
export const forkSource = <I, A, E, B, EB, R>(
  engine: Engine<I, A, E, B, EB>,
  source: Effect.Effect<unknown, EB, R>
): Effect.Effect<Fiber.Fiber<void>, never, R> => Effect.forkDaemon(Effect.interruptible(drive(engine, source)))

export const endSource =
  <I, A, E, B, EB>(engine: Engine<I, A, E, B, EB>) =>
  (fiber: Fiber.Fiber<void>): Effect.Effect<void> =>
    Effect.flatMap(Fiber.interrupt(fiber), (exit) =>
      exit._tag === "Failure" ? logPanic(engine, exit.cause) : Effect.void
    )

/** Submits some inputs of a Stream. A refusal means that the engine is ending, and will end the source. */
export const submitChunk = <I, A, E, B, EB>(engine: Engine<I, A, E, B, EB>, chunk: Iterable<I>): Effect.Effect<void> =>
  Effect.catchAll(calls.callAll(engine, chunk), () => Effect.never)

/** Submits all the inputs as there is room for them, and gives the engine's outcome. The source is always closed. */
export const feed = <I, A, E, B, EB, R>(
  engine: Engine<I, A, E, B, EB>,
  inputs: Inputs<I, EB, R>
): Effect.Effect<B, EB, R> =>
  Effect.suspend(() => {
    const fromStream = (stream: Stream.Stream<I, EB, R>) => {
      const source = Stream.runForEachChunk(stream, (chunk) => submitChunk(engine, chunk))
      return Effect.acquireUseRelease(forkSource(engine, source), () => lifecycle.outcome(engine), endSource(engine))
    }
    if (Predicate.hasProperty(inputs, Stream.StreamTypeId)) return fromStream(inputs as Stream.Stream<I, EB, R>)
    if (Predicate.hasProperty(inputs, Symbol.asyncIterator))
      return fromStream(fromAsyncIterable(inputs as AsyncIterable<I>))
    const iterable = typeof inputs === "string" || Predicate.isIterable(inputs)
    options.check(iterable, "inputs", "an Iterable, an AsyncIterable or a Stream", inputs)
    // Under a rate limit, finding the end only when there is room would wait out one window too many.
    const all = calls.callAll(engine, inputs as Iterable<I>, { onDemand: engine.config.rate === undefined })
    const source = Effect.catchAllCause(all, (cause) =>
      Cause.isDie(cause) ? Effect.failCause(Cause.stripFailures(cause)) : Effect.void
    )
    return Effect.zipRight(drive(engine, source), lifecycle.outcome(engine))
  })
