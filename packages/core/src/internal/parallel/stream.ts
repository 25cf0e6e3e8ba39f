import type * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import { constVoid } from "effect/Function"
import * as Scope from "effect/Scope"
import type * as Stream from "effect/Stream"
import type { Concurrency } from "effect/Types"
import { fromPull, type Pull } from "#effect/streams"
import * as options from "../checks/options.js"
import { type Cursor, END, Engine, withFiber } from "../engine/index.js"
import { checkedReader } from "../sources/readers.js"
import { noInputs, Reading, type Sink } from "../sources/Reading.js"
import { Window } from "./Window.js"

export interface Options {
  readonly concurrency?: Concurrency | undefined
  readonly order?: "input" | "completed" | undefined
  readonly buffer?: number | undefined
}

const SUBJECT = "Parallel.stream"

/** Submits inputs while the window has room, and returns only once it has room for another. */
const through = <A, B, E>(window: Window<B>, engine: Engine<A, B, E, void, E>): Sink<A> => ({
  room: engine.callAll(noInputs, { onDemand: true }),
  take: (inputs, tally) => {
    let finished = false
    const some: Cursor<A> = () => {
      if (window.room === 0) return END
      const input = inputs()
      finished = input === END
      if (!finished) window.room--
      return input
    }
    return Effect.whileLoop({
      while: () => !finished,
      body: () => (window.room === 0 ? window.widened.next().await() : engine.callAll(some, { tally })),
      step: constVoid
    })
  }
})

/** Tasks and source have the services of whoever runs the stream, its Scope included. `scope` only ends them. */
const open = <A, B, E>(
  self: Stream.Stream<A, E>,
  f: (value: A, index: number) => Effect.Effect<B, E>,
  given: Options,
  scope: Scope.Scope
): Effect.Effect<Pull<B, E>> =>
  Effect.gen(function* () {
    const { order = "input" } = given
    options.check(order === "input" || order === "completed", "order", '"input" or "completed"', order)
    const concurrency = yield* withFiber((fiber) => Effect.succeed(options.concurrency(given.concurrency, fiber)))
    const buffer = options.bound("buffer", 1, given.buffer ?? Math.max(2 * concurrency, 16))
    const window = new Window<B>(buffer, order === "input")
    const reader = checkedReader<A, E>(self, "loose")

    const engine = yield* Engine.open<A, B, E, void, E>(() => ({
      subject: SUBJECT,
      concurrency,
      // The window bounds the backlog. If there is none, inputs are read only as they can start.
      capacity: buffer === Infinity ? 0 : Infinity,
      body: { _tag: "Once", run: f },
      onFailure: "abort",
      onResult: (result, index) => {
        if (result._tag === "Success") window.put(index, result.value)
      },
      onOutcome: () => window.changed.notify()
    }))
    const reading = new Reading(SUBJECT, reader, through(window, engine))
    // The source's failure comes after all that it gave, so that of any task comes before it.
    let ofSource: Cause.Cause<E> | undefined
    const logRest = Effect.suspend(() => (ofSource === undefined ? Effect.void : reading.logPanic(ofSource)))
    yield* Scope.addFinalizer(scope, engine.close().pipe(Effect.andThen(reading.close()), Effect.ensuring(logRest)))
    yield* reading.start((end) =>
      Effect.sync(() => {
        if (end._tag === "Failed") ofSource = end.cause
        engine.drain()
      })
    )

    const take = Effect.sync(() => window.take())
    const end = Effect.flatMap(engine.outcome(), () => {
      const cause = ofSource
      ofSource = undefined
      return cause === undefined ? Effect.succeed(undefined) : Effect.failCause(cause)
    })
    const pull: Pull<B, E> = Effect.suspend((): Pull<B, E> => {
      window.consumed()
      const { length } = window.due
      if (length === 0) return engine.hasOutcome() ? end : Effect.flatMap(window.changed.next().await(), () => pull)
      // Tasks that end in one turn of the event loop end one by one, and a chunk costs its consumer more than that turn.
      return window.isRipe || engine.hasOutcome() ? take : Effect.andThen(engine.linger(window.ripened), take)
    })
    return pull
  }).pipe(Effect.uninterruptible)

export const stream = <A, E, R, B, E2, R2>(
  self: Stream.Stream<A, E, R>,
  f: (value: A, index: number) => Effect.Effect<B, E2, R2>,
  given: Options = {}
): Stream.Stream<B, E | E2, R | R2> =>
  fromPull(SUBJECT, (scope) => open<A, B, E | E2>(self as Stream.Stream<A, E>, f as never, given, scope))
