/** Every kind of source behind one face. Making a reader does nothing yet to its source. */
import * as Effect from "effect/Effect"
import type * as Exit from "effect/Exit"
import * as Predicate from "effect/Predicate"
import * as Scope from "effect/Scope"
import type * as Stream from "effect/Stream"
import { type Buffer, giveBack, isBuffer, isStream, pullFrom, STREAMS, takeOne } from "#effect/streams"
import type { CloseableScope } from "#effect/names"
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
  const close = () => {
    if (!finished) iterator?.return?.()
  }
  return { _tag: "Ready", next, close: () => Effect.sync(close) }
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
  let scope: CloseableScope | undefined
  let next: LiveReader<I, E>["pull"] | undefined
  const open = Effect.flatMap(Scope.make(), (made) => pullFrom(stream, (scope = made)))
  const first = Effect.flatMap(open, (pull) => (next = pull))
  return {
    _tag: "Live",
    pull: Effect.suspend(() => next ?? first),
    close: (exit) => (scope === undefined ? Effect.void : Scope.close(scope, exit))
  }
}

const fromBuffer = <I, E>(buffer: Buffer<I, E>): LiveReader<I, E> => ({
  _tag: "Live",
  pull: takeOne(buffer),
  giveBack: (input) => giveBack(buffer, input),
  close: nothingToClose
})

/**
 * Nothing, if it is no source. On Effect 3, every Effect is a Stream of its one value too, and an Iterable of nothing useful. Taking
 * it so is usually a mistake, which only `"loose"` allows. That also reads as async what can be iterated both ways.
 */
export const readerOf = <I, E>(source: unknown, mode: "strict" | "loose"): Reader<I, E> | undefined => {
  if (isBuffer(source)) return fromBuffer(source as Buffer<I, E>)
  if (Effect.isEffect(source) && (mode === "strict" || !isStream(source))) return undefined
  if (isStream(source)) return fromStream(source as Stream.Stream<I, E>)
  const isAsync = Predicate.hasProperty(source, Symbol.asyncIterator)
  const isSync = typeof source === "string" || Predicate.isIterable(source)
  if (isAsync && (!isSync || mode === "loose")) return fromAsyncIterable(source as AsyncIterable<I>)
  return isSync ? fromIterable(source as Iterable<I>) : undefined
}

export const KINDS: string = `an Iterable, an AsyncIterable, ${STREAMS}`

/** `readerOf`, which refuses what is no source. */
export const checkedReader = <I, E>(inputs: unknown, mode: "strict" | "loose"): Reader<I, E> => {
  const reader = readerOf<I, E>(inputs, mode)
  options.check(reader !== undefined, "inputs", KINDS, inputs)
  return reader!
}
