/**
 * Where many inputs can come from. A source is read lazily, as one caller: it waits at its first input that finds no room.
 * However things end, the tasks end first, then the source, then what the tasks acquired.
 */
import type * as Stream from "effect/Stream"
import type * as streams from "#effect/streams"

/** A Queue, read until it ends or is shut down, or on Effect 3 a Mailbox. Neither is closed by being read. */
export type Buffer<A, E = never> = streams.Buffer<A, E>

/** A source whose inputs arrive over time. */
export type Live<A = unknown, E = unknown, R = unknown> = Buffer<A, E> | Stream.Stream<A, E, R> | AsyncIterable<A>

/** Inputs `A`. An iterator that throws or rejects is a defect. */
export type Source<A, E = never, R = never> = Iterable<A> | Live<A, E, R>

/** The input, error and services of a live source. */
export type Parts<S> = streams.Parts<S>
