/**
 * Copies Streams, Queues and Mailboxes into one Queue or Mailbox, with backpressure.
 *
 * An element taken from a Queue or Mailbox is never dropped, and a full target never holds up `done` or an
 * interruption: an element that is waiting for room keeps its place in the target's line, and goes in when there is some.
 */
import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import { dual, identity } from "effect/Function"
import * as Mailbox from "effect/Mailbox"
import * as Predicate from "effect/Predicate"
import * as Queue from "effect/Queue"
import * as Stream from "effect/Stream"
import * as checked from "./internal/checks/options.js"
import { paced } from "./internal/engine/index.js"
import * as ends from "./internal/fanIn/ends.js"
import { pump } from "./internal/fanIn/pump.js"
import { loop } from "./internal/parallel/loop.js"
import { indexed, itemsOf } from "./internal/sources/items.js"
import { readerOf } from "./internal/sources/readers.js"

/** A Stream, a Queue, which ends when it is shut down, or a Mailbox. */
export type Source =
  Queue.Dequeue<unknown> | Mailbox.ReadonlyMailbox<unknown, unknown> | Stream.Stream<unknown, unknown, unknown>

/** A Queue or Mailbox that takes `A`. */
export type Target<A> =
  | Queue.Enqueue<A>
  | (Mailbox.ReadonlyMailbox<unknown, unknown> & { readonly offer: (element: A) => Effect.Effect<boolean> })

/** The element, error and services of a source. Queues and Mailboxes come first, since they are Streams too. */
export type Parts<S> =
  S extends Mailbox.ReadonlyMailbox<infer A, infer E>
    ? [A, E, never]
    : S extends Queue.Dequeue<infer A>
      ? [A, never, never]
      : S extends Stream.Stream<infer A, infer E, infer R>
        ? [A, E, R]
        : S extends Iterable<infer A>
          ? [A, never, never]
          : never

/** Sources that arrive over time, or are all there. */
export type Sources =
  | Queue.Dequeue<Source>
  | Mailbox.ReadonlyMailbox<Source, unknown>
  | Stream.Stream<Source, unknown, unknown>
  | Iterable<Source>

/** The effect of copying the sources `S`, with a `done` that fails with `E` and needs `R`. */
export type Copy<S, E, R> = Effect.Effect<void, Parts<S>[1] | E, Parts<S>[2] | R>

/** Options of `forward` and `merge`. */
export interface Options<out E = never, out R = never> {
  /** Ends the copy when it completes, and fails it if it fails. A Deferred, a Latch, or any other Effect. */
  readonly done?: Effect.Effect<unknown, E, R> | undefined
}

type Work = Effect.Effect<unknown, unknown>

/** Failing with this ends a call without an error. It makes `loop` interrupt and await everything else. */
const OVER = Symbol("over")
const over = Effect.fail(OVER)

const copy = (source: unknown, target: unknown): Work => {
  const isStream = Predicate.hasProperty(source, Stream.StreamTypeId)
  checked.check(isStream || ends.isBuffer(source), "source", "a Stream, a Queue or a Mailbox", source)
  checked.check(source !== target, "source", "other than the target", "the target")
  const to = ends.toTarget(target)
  return paced((pacer) => {
    const move = (from: ends.From) =>
      Effect.flatMap(pump(from, to, pacer), (end) => (end === "target closed" ? over : Effect.void))
    if (ends.isBuffer(source)) return move(ends.fromBuffer(source))
    return Stream.runForEachChunk(source as Stream.Stream<unknown>, (chunk) => move(ends.fromChunk(chunk)))
  })
}

const copyAll = (sources: unknown, target: unknown): Work => {
  const isMany = Predicate.hasProperty(sources, Stream.StreamTypeId) || Predicate.isIterable(sources)
  checked.check(isMany, "sources", "a Stream, a Queue, a Mailbox or an Iterable", sources)
  // Every source starts at once, so all that a Queue holds is taken together, before a shutdown can drop it.
  const inputs = Queue.isDequeue(sources)
    ? Stream.fromQueue(sources)
    : Mailbox.isReadonlyMailbox(sources)
      ? Mailbox.toStream(sources)
      : (sources as Iterable<unknown>)
  return loop(
    "FanIn.merge",
    () => indexed(readerOf(inputs, "loose")!),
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
        checked.check(ends.isTarget(target), "to", "a Queue or a Mailbox", target)
        checked.check(done === undefined || Effect.isEffect(done), "done", "an Effect, such as a Deferred", done)
        // In this order, a `done` that is already complete ends the call before anything is taken.
        const rivals = [...(done === undefined ? [] : [done]), ends.toTarget(target).awaitClosed, work(from, target)]
        const first = rivals.map((rival) => Effect.zipRight(rival, over))
        return Effect.catchAllCause(
          loop(`FanIn.${name}`, () => itemsOf(first), identity, "unbounded", "nothing"),
          (cause) => {
            const rest = Cause.flatMap(cause, (error) => (error === OVER ? Cause.empty : Cause.fail(error)))
            return Cause.isEmpty(rest) ? Effect.void : Effect.failCause(rest)
          }
        )
      }).pipe(Effect.asVoid)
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
