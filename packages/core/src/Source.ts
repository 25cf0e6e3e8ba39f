/**
 * Where many inputs can come from. A source is read lazily, as one caller: it waits at its first input that finds no room.
 * However things end, the tasks end first, then the source, then what the tasks acquired.
 */
import type * as Mailbox from "effect/Mailbox"
import type * as Queue from "effect/Queue"
import type * as Stream from "effect/Stream"

/** A Queue, which ends when it is shut down, or a Mailbox. Neither is closed by being read. */
export type Buffer<A, E = never> = Queue.Dequeue<A> | Mailbox.ReadonlyMailbox<A, E>

/** A source whose inputs arrive over time. */
export type Live<A = unknown, E = unknown, R = unknown> = Buffer<A, E> | Stream.Stream<A, E, R> | AsyncIterable<A>

/** Inputs `A`. An iterator that throws or rejects is a defect. */
export type Source<A, E = never, R = never> = Iterable<A> | Live<A, E, R>

/** The input, error and services of a live source. Queues and Mailboxes come first, since they are Streams too. */
export type Parts<S> =
  S extends Mailbox.ReadonlyMailbox<infer A, infer E>
    ? [A, E, never]
    : S extends Queue.Dequeue<infer A>
      ? [A, never, never]
      : S extends Stream.Stream<infer A, infer E, infer R>
        ? [A, E, R]
        : S extends AsyncIterable<infer A>
          ? [A, never, never]
          : [never, never, never]
