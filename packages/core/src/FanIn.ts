/**
 * Copies Streams, Queues and Mailboxes into one Queue or Mailbox, with backpressure.
 *
 * An element taken from a Queue or Mailbox is never dropped, and a full target never holds up `done` or an
 * interruption: an element that is waiting for room keeps its place in the target's line, and goes in when there is some.
 */
import * as Effect from "effect/Effect"
import { dual, identity } from "effect/Function"
import type * as Stream from "effect/Stream"
import * as ends from "#effect/fanIn"
import * as streams from "#effect/streams"
import { withoutError } from "#effect/names"
import * as checked from "./internal/checks/options.js"
import { paced } from "./internal/engine/index.js"
import { loop } from "./internal/parallel/loop.js"
import { indexed, itemsOf } from "./internal/sources/items.js"
import { KINDS, readerOf } from "./internal/sources/readers.js"

/** A Stream, a Queue, which is read until it ends or is shut down, or on Effect 3 a Mailbox. */
export type Source = streams.Buffer<unknown, unknown> | Stream.Stream<unknown, unknown, unknown>

/** A Queue or Mailbox that takes `A`. */
export type Target<A> = ends.Target<A>

/** The element, error and services of a source. */
export type Parts<S> = S extends Source ? streams.Parts<S> : S extends Iterable<infer A> ? [A, never, never] : never

/** Sources that arrive over time, or are all there. */
export type Sources = streams.Buffer<Source, unknown> | Stream.Stream<Source, unknown, unknown> | Iterable<Source>

/** The effect of copying the sources `S`, with a `done` that fails with `E` and needs `R`. */
export type Copy<S, E, R> = Effect.Effect<void, Parts<S>[1] | E, Parts<S>[2] | R>

/** Options of `forward` and `merge`. */
export interface Options<E = never, R = never> {
  /** Ends the copy when it completes, and fails it if it fails. A Deferred, a Latch, or any other Effect. */
  readonly done?: ends.Done<E, R> | undefined
}

type Work = Effect.Effect<unknown, unknown>

/** Failing with this ends a call without an error. It makes `loop` interrupt and await everything else. */
const OVER = Symbol("over")
const over = Effect.fail(OVER)

const copy = (source: unknown, target: unknown): Work => {
  checked.check(streams.isStream(source) || streams.isBuffer(source), "source", streams.STREAMS, source)
  checked.check(source !== target, "source", "other than the target", "the target")
  return paced((pacer) => ends.copy(source, target, pacer, over))
}

const copyAll = (sources: unknown, target: unknown): Work => {
  const reader = typeof sources === "string" ? undefined : readerOf<unknown, never>(ends.inChunks(sources), "loose")
  checked.check(reader !== undefined, "sources", KINDS, sources)
  return loop(
    "FanIn.merge",
    () => indexed(reader!),
    (source) => copy(source, target),
    "unbounded",
    "nothing"
  )
}

const make = <F>(name: string, work: (from: unknown, target: unknown) => Work): F =>
  dual(
    (args) => args.length > 2 || (args[1] !== undefined && !checked.isRecord(args[1])),
    (from: unknown, target: unknown, { done }: Options = {}) =>
      Effect.suspend(() => {
        const awaitDone = ends.awaitDone(done)
        checked.check(ends.isTarget(target), "to", streams.BUFFERS, target)
        checked.check(done === undefined || awaitDone !== undefined, "done", "an Effect, a Deferred or a Latch", done)
        // In this order, a `done` that is already complete ends the call before anything is taken.
        const rivals = [...(awaitDone === undefined ? [] : [awaitDone]), ends.awaitClosed(target), work(from, target)]
        const first = rivals.map((rival) => Effect.flatMap(rival, () => over))
        return Effect.matchCauseEffect(
          loop(`FanIn.${name}`, () => itemsOf(first), identity, "unbounded", "nothing"),
          {
            onSuccess: () => Effect.void,
            onFailure: (cause) => {
              const rest = withoutError(cause, OVER)
              return rest === undefined ? Effect.void : Effect.failCause(rest)
            }
          }
        )
      })
  ) as F

/**
 * Copies `from` into `to`, in order, until the source ends or fails, `done` completes, or the target closes. It closes
 * neither. `done` and interruption both interrupt a Stream and wait for its finalizers.
 */
export const forward: {
  <S extends Source, E = never, R = never>(
    from: S,
    to: Target<NoInfer<Parts<S>[0]>>,
    options?: Options<E, R>
  ): Copy<S, E, R>
  <A, E = never, R = never>(
    to: Target<A>,
    options?: Options<E, R>
  ): <S extends Source>(from: S & ([Parts<S>[0]] extends [A] ? unknown : never)) => Copy<S, E, R>
} = make("forward", copy)

/**
 * `forward` for all the sources at once, each from when it arrives and in its own order. Returns when `sources` and all
 * of them have ended. If one fails, the others are stopped as by `done`, and the call fails.
 *
 * @example
 * ```ts
 * import { FanIn } from "@parallelizer/core"
 * import { Effect, Queue, Stream } from "effect"
 *
 * const program = Effect.gen(function* () {
 *   const all = yield* Queue.unbounded<number>()
 *   yield* FanIn.merge([Stream.make(1, 2), Stream.make(3)], all)
 *   return yield* Queue.takeAll(all)
 * })
 * console.log([...(await Effect.runPromise(program))].sort()) // Output: [ 1, 2, 3 ]
 * ```
 */
export const merge: {
  <S extends Sources, E = never, R = never>(
    sources: S,
    to: Target<NoInfer<Parts<Parts<S>[0]>[0]>>,
    options?: Options<E, R>
  ): Copy<S | Parts<S>[0], E, R>
  <A, E = never, R = never>(
    to: Target<A>,
    options?: Options<E, R>
  ): <S extends Sources>(
    sources: S & ([Parts<Parts<S>[0]>[0]] extends [A] ? unknown : never)
  ) => Copy<S | Parts<S>[0], E, R>
} = make("merge", copyAll)
