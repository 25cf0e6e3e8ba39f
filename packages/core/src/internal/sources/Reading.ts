import type * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Fiber from "effect/Fiber"
import { constVoid } from "effect/Function"
import { errorsOf, forkDetached, hasDies } from "#effect/names"
import type { ClosedError } from "../../Errors.js"
import { type Cursor, END, Tally } from "../engine/index.js"
import { cursorOf, type LiveReader, type Reader } from "./readers.js"

/** Where the inputs go. `tally` must reach the engine. */
export interface Sink<I> {
  readonly take: (inputs: Cursor<I>, tally: Tally | undefined) => Effect.Effect<void, ClosedError>
  /** Waits until another input would be taken. */
  readonly room?: Effect.Effect<unknown, ClosedError> | undefined
}

/** How a reading ended, if it was not interrupted. */
export type End<E> =
  | { readonly _tag: "Ended" }
  | { readonly _tag: "Failed"; readonly cause: Cause.Cause<E> }
  | { readonly _tag: "Refused"; readonly error: ClosedError }

export const noInputs: Cursor<never> = () => END

/** One pass over a source: `start` it, then `halt` it, and `close` it once its tasks have ended. */
export class Reading<I, E> {
  private end: End<E> | undefined = undefined
  private fiber: Fiber.Fiber<void> | undefined = undefined
  private isHalted = false

  constructor(
    private readonly subject: string,
    private readonly reader: Reader<I, E>,
    private readonly sink: Sink<I>,
    private readonly tally: Tally | undefined = reader._tag === "Live" && reader.giveBack ? new Tally() : undefined
  ) {}

  /**
   * Reads, and then runs `onEnd`. A live source is read on a fiber of its own, so that its silence holds nothing up, and
   * this returns at once. Any other is read here.
   */
  start(onEnd: (end: End<E>) => Effect.Effect<unknown>): Effect.Effect<unknown> {
    const { reader, sink } = this
    const ended = (end: End<E>) => Effect.asVoid(onEnd((this.end ??= end)))
    const all = Effect.matchCauseEffect(
      reader._tag === "Live" ? this.pump(reader) : sink.take(reader.next, undefined),
      {
        onSuccess: () => ended({ _tag: "Ended" }),
        onFailure: (cause) => {
          const [error] = errorsOf(cause)
          return ended(
            error === undefined ? { _tag: "Failed", cause: cause as Cause.Cause<never> } : { _tag: "Refused", error }
          )
        }
      }
    )
    if (reader._tag === "Ready") return all
    const fork = Effect.map(forkDetached(Effect.interruptible(all)), (fiber) => (this.fiber = fiber))
    return Effect.uninterruptible(fork)
  }

  /** Reads no more. */
  halt(): Effect.Effect<void> {
    return Effect.suspend(() => {
      if (this.fiber === undefined || this.isHalted) return Effect.void
      this.isHalted = true
      return Effect.flatMap(Effect.andThen(Fiber.interrupt(this.fiber), Fiber.await(this.fiber)), (exit) =>
        exit._tag === "Failure" ? this.logPanic(exit.cause) : Effect.void
      )
    })
  }

  /** Halts, and releases what the source holds. A panic in that is logged if the source was left early. */
  close(): Effect.Effect<void> {
    return Effect.flatMap(this.halt(), () => {
      const { end, reader } = this
      if (end?._tag === "Ended") return reader.close(Exit.void)
      if (end?._tag === "Failed") return reader.close(Exit.failCause(end.cause))
      const close = Effect.flatMap(Effect.exit(Effect.interrupt), (exit) => reader.close(exit))
      return Effect.matchCauseEffect(close, {
        onSuccess: () => Effect.void,
        onFailure: (cause) => this.logPanic(cause)
      })
    })
  }

  /** For a failure of the source that comes too late to be the outcome. */
  logPanic(cause: Cause.Cause<unknown>): Effect.Effect<void> {
    return hasDies(cause) ? Effect.logError(`${this.subject}: its source panicked while closing`, cause) : Effect.void
  }

  private pump(reader: LiveReader<I, E>): Effect.Effect<void, ClosedError> {
    const { sink, tally } = this
    const { giveBack } = reader
    const take = (inputs: ReadonlyArray<I>) => {
      const taken = sink.take(cursorOf(inputs), tally)
      if (giveBack === undefined || inputs.length === 0) return taken
      const before = tally!.accepted
      return Effect.onError(taken, () =>
        Effect.suspend(() =>
          tally!.accepted > before || giveBack(inputs[0]!)
            ? Effect.void
            : Effect.logWarning(`${this.subject}: an input was refused, and its source cannot take it back`, inputs[0])
        )
      )
    }
    const pull = Effect.matchCauseEffect(reader.pull, {
      onSuccess: (inputs) => (inputs === undefined ? Effect.succeed((this.end = { _tag: "Ended" })) : take(inputs)),
      onFailure: (cause) => Effect.succeed((this.end = { _tag: "Failed", cause }))
    })
    // What is taken from a shared source is taken from others, so it is left there until there is room.
    const step: Effect.Effect<unknown, ClosedError> = giveBack && sink.room ? Effect.andThen(sink.room, pull) : pull
    return Effect.whileLoop({ while: () => this.end === undefined, body: () => step, step: constVoid })
  }
}
