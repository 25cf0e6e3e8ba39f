/** Every kind of source behind one face. Making a reader does nothing yet to its source. */
import type * as Cause from "effect/Cause"
import * as Channel from "effect/Channel"
import * as Chunk from "effect/Chunk"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Mailbox from "effect/Mailbox"
import * as Predicate from "effect/Predicate"
import * as Queue from "effect/Queue"
import * as Scope from "effect/Scope"
import * as Stream from "effect/Stream"
import * as options from "../checks/options.js"
import { type Cursor, END } from "../engine/index.js"

/** A source whose inputs are all at hand. */
export interface ReadyReader<I> {
  readonly _tag: "Ready"
  readonly next: Cursor<I>
  readonly close: () => Effect.Effect<void>
}

/** A source whose inputs arrive over time. */
export interface LiveReader<I, E> {
  readonly _tag: "Live"
  /** Waits for some inputs, or gives nothing at the end. Not even that releases what the source holds. */
  readonly pull: Effect.Effect<ReadonlyArray<I> | undefined, E>
  /** Given if others read the source too, and it gives one input at a time. Answers whether it took the input back. */
  readonly giveBack?: (input: I) => boolean
  /** No `pull` may be running. The exit is how the reading ended. */
  readonly close: (exit: Exit.Exit<unknown, unknown>) => Effect.Effect<void>
}

/** A Stream's services are those of the fiber that reads it. */
export type Reader<I, E = never> = ReadyReader<I> | LiveReader<I, E>

const nothingToClose = () => Effect.void

export const cursorOf = <I>(inputs: ReadonlyArray<I>): Cursor<I> => {
  let index = 0
  return () => (index < inputs.length ? inputs[index++]! : END)
}

export const fromCount = (count: number): ReadyReader<number> => {
  let index = 0
  return { _tag: "Ready", next: () => (index < count ? index++ : END), close: nothingToClose }
}

const fromIterable = <I>(inputs: Iterable<I>): ReadyReader<I> => {
  if (inputs[Symbol.iterator] === Array.prototype[Symbol.iterator] && Array.isArray(inputs)) {
    return { _tag: "Ready", next: cursorOf(inputs as Array<I>), close: nothingToClose }
  }
  let iterator: Iterator<I> | undefined
  let finished = false
  const next = () => {
    // An iterator that throws has finished too, and must not be closed.
    finished = true
    const step = (iterator ??= inputs[Symbol.iterator]()).next()
    if (step.done) return END
    finished = false
    return step.value
  }
  return { _tag: "Ready", next, close: () => Effect.sync(() => void (finished || iterator?.return?.())) }
}

/** A rejection is a defect. Closing does not wait behind a `next` in progress, which may never end. */
const fromAsyncIterable = <I>(inputs: AsyncIterable<I>): LiveReader<I, never> => {
  let iterator: AsyncIterator<I> | undefined
  let state: "between" | "pulling" | "finished" = "between"
  const pull = Effect.promise(async () => {
    let step: IteratorResult<I> | undefined
    try {
      state = "pulling"
      step = await (iterator ??= inputs[Symbol.asyncIterator]()).next()
      return step.done ? undefined : [step.value]
    } finally {
      state = step === undefined || step.done ? "finished" : "between"
    }
  })
  const close = async () => {
    if (state === "between") await iterator?.return?.()
    else if (state === "pulling") Promise.resolve(iterator?.return?.()).catch(() => {})
  }
  return { _tag: "Live", pull, close: () => Effect.promise(close) }
}

const fromStream = <I, E>(stream: Stream.Stream<I, E>): LiveReader<I, E> => {
  let scope: Scope.CloseableScope | undefined
  let next: LiveReader<I, E>["pull"] | undefined
  // Not `Stream.toPull`, which drops a defect that stands beside a typed error.
  const open = Effect.flatMap(Scope.make(), (made) => Channel.toPullIn(Stream.toChannel(stream), (scope = made)))
  const first = Effect.flatMap(open, (pull) => {
    next = Effect.map(pull, (step) => (step._tag === "Left" ? undefined : Chunk.toReadonlyArray(step.right)))
    return next
  })
  return {
    _tag: "Live",
    pull: Effect.suspend(() => next ?? first),
    close: (exit) => (scope === undefined ? Effect.void : Scope.close(scope, exit))
  }
}

const fromBuffer = <I, E>(buffer: unknown): LiveReader<I, E> => {
  const giveBack = (input: I) =>
    (Queue.isEnqueue(buffer) || Mailbox.isMailbox(buffer)) && (buffer as Queue.Enqueue<I>).unsafeOffer(input)
  const pull = Queue.isDequeue(buffer)
    ? Effect.matchCauseEffect((buffer as Queue.Dequeue<I>).take, {
        onSuccess: (input) => Effect.succeed([input]),
        // A Queue that is shut down interrupts whoever uses it.
        onFailure: (cause: Cause.Cause<never>) => (buffer.isActive() ? Exit.failCause(cause) : Exit.succeed(undefined))
      })
    : Effect.map((buffer as Mailbox.ReadonlyMailbox<I, E>).takeN(1), ([inputs, isDone]) =>
        isDone && inputs.length === 0 ? undefined : Chunk.toReadonlyArray(inputs)
      )
  return { _tag: "Live", pull, giveBack, close: nothingToClose }
}

export const isBuffer = (value: unknown): boolean => Queue.isDequeue(value) || Mailbox.isReadonlyMailbox(value)

/**
 * Nothing, if it is no source. Every Effect is a Stream of its one value too, and an Iterable of nothing useful. Taking
 * it so is usually a mistake, which only `"loose"` allows. That also reads as async what can be iterated both ways.
 */
export const readerOf = <I, E>(source: unknown, mode: "strict" | "loose"): Reader<I, E> | undefined => {
  if (isBuffer(source)) return fromBuffer(source)
  if (Effect.isEffect(source) && mode === "strict") return undefined
  if (Predicate.hasProperty(source, Stream.StreamTypeId)) return fromStream(source as Stream.Stream<I, E>)
  const isAsync = Predicate.hasProperty(source, Symbol.asyncIterator)
  const isSync = typeof source === "string" || Predicate.isIterable(source)
  if (isAsync && (!isSync || mode === "loose")) return fromAsyncIterable(source as AsyncIterable<I>)
  return isSync ? fromIterable(source as Iterable<I>) : undefined
}

export const KINDS = "an Iterable, an AsyncIterable, a Stream, a Queue or a Mailbox"

/** `readerOf`, which refuses what is no source. */
export const checkedReader = <I, E>(inputs: unknown, mode: "strict" | "loose"): Reader<I, E> => {
  const reader = readerOf<I, E>(inputs, mode)
  options.check(reader !== undefined, "inputs", KINDS, inputs)
  return reader!
}
