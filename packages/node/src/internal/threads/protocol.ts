/**
 * What a pool and its threads tell each other.
 *
 * Starting, aborting and closing go through @effect/platform's worker channel. Work has a port of its own, because
 * that channel forks a fiber for each message, which costs more than a small task does.
 *
 * Each input sent to a thread has the next `position`. The thread starts an input only by moving the shared `cursor`
 * from its position to the next, and the pool takes back all that has not started by moving the cursor to the end.
 * Both moves are atomic, so an input is either started or taken back, never both, and the pool knows which even when
 * the thread is stuck or dead. Positions wrap around at 32 bits.
 *
 * Waking the pool for each answer costs more than a small task, and answers held back would die with the thread. So
 * while more work is waiting, a thread writes small values to a `Journal` in shared memory, and posts an answer only
 * every `quietMillis`. The pool reads the journal at each message, and by a timer in case a slow task comes next.
 */
import type { MessagePort } from "node:worker_threads"

export interface Start {
  readonly url: string
  /** A file of the tsx package, if the thread has to register that loader. */
  readonly tsx: string | undefined
  /** Where to look for Effect, if the module's own folder does not have it. */
  readonly libraryUrl: string | undefined
  readonly port: MessagePort
  /** The position of the next input to start, and that of the next to be sent. */
  readonly cursor: Int32Array
  readonly journal: Journal
  readonly quietMillis: number
  /** 1 while the running task is asked to stop. A thread is sent no work until it is 0 again. */
  readonly aborting: Int32Array
}

/** A ring of answers to calls of `run`. The number of its slots is a power of two. */
export interface Journal {
  /** How many entries are complete. */
  readonly written: Int32Array
  /** For each slot: the input's position, the task's time, and the length of the text. */
  readonly heads: Float64Array
  /** For each slot: the value as JSON, or nothing for `undefined`. */
  readonly texts: ReadonlyArray<Uint8Array>
}

export type Control = Start | "abort" | "close"

/** The journal has entries, and no answer will follow to tell of them. */
export type Nudge = readonly [kind: "nudge"]

export type Request =
  /** Calls of `run`: each is answered before the next starts, so a crash cannot take its value along. */
  | readonly [kind: "each", position: number, task: string, inputs: ReadonlyArray<unknown>]
  /** Part of a `map`, with one answer. */
  | readonly [kind: "batch", position: number, task: string, inputs: ReadonlyArray<unknown>]
  /** Part of a `forAll`, with one answer. */
  | readonly [kind: "range", position: number, task: string, from: number, count: number]
  /** The shared value of the ranges that follow. */
  | readonly [kind: "share", shared: unknown]

/** Answers come in the order of their requests, and only for requests that started, so they need no id. */
export type Answer =
  /** One value for "each", otherwise an array of them. */
  | readonly [kind: "done", value: unknown, millis: number]
  | readonly [kind: "failed", reasons: Packed<ReadonlyArray<Reason>>]
  | readonly [kind: "unclonable", error: Packed<unknown>]

export type Notice =
  /** The thread exits because of these: it could not load, or its running task left an error uncaught. */
  | readonly [kind: "fatal", reasons: Packed<ReadonlyArray<Reason>>]
  /** The thread exits because it could not read a request, and so has lost count of its positions. */
  | readonly [kind: "unreadable", reasons: Packed<ReadonlyArray<Reason>>]
  /** An error that is not the running task's: from a task that had ended, or from the teardown. */
  | readonly [kind: "stray", reasons: Packed<ReadonlyArray<Reason>>]

/** A leaf of a `Cause`. An interruption has none. */
export type Reason = readonly [kind: "Fail" | "Die", value: unknown]

/** A clonable value, and for each error inside it the properties that cloning would drop. */
export interface Packed<A> {
  readonly value: A
  readonly errors: ReadonlyArray<readonly [error: Error, properties: PropertyDescriptorMap, isYieldable: boolean]>
}
