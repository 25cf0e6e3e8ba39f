/**
 * What a pool and its threads tell each other.
 *
 * Requests and reports have a port of their own, which a thread stops reading while a task runs. What has to reach a
 * running task is a `Control`, and goes through the worker's own port.
 *
 * Each input sent to a thread has the next `position`. The thread starts an input only by moving the shared `cursor`
 * from its position to the next, and the pool takes back all that has not started by moving the cursor to the end.
 * Both moves are atomic, so an input is either started or taken back, never both, and the pool knows which even when
 * the thread is stuck or dead. Positions wrap around at 32 bits.
 *
 * Waking the pool for each answer costs more than a small task, and answers held back would die with the thread. So
 * while more work is waiting, a thread writes small values to a `Ring` in shared memory, and posts an answer only
 * every `quietMillis`. The pool reads the ring at each report, and by a timer in case a slow task comes next.
 */
import type { MessagePort } from "node:worker_threads"

/** What a thread gets with its program. */
export interface Start {
  readonly url: string
  /** A file of the tsx package, if the thread has to register that loader. */
  readonly tsx: string | undefined
  /** Where to look for Effect, if the module's own folder does not have it. */
  readonly libraryUrl: string | undefined
  readonly argv: ReadonlyArray<string>
  /** Given only if it holds Buffers, which Node's own `workerData` has lost. */
  readonly workerData: Copied | undefined
  readonly recycle: { readonly tasks: number; readonly heapBytes: number }
  readonly port: MessagePort
  /** The position of the next input to start, and that of the next to be sent. */
  readonly cursor: Int32Array
  readonly ring: Ring
  readonly quietMillis: number
  /** 1 while the running task is asked to stop. A thread is sent no work until it is 0 again. */
  readonly aborting: Int32Array
  /** The total `weight` of the output that the pool has not written yet. */
  readonly unprinted: Int32Array
}

/** Answers to calls of `run`, in shared memory. The number of slots is a power of two. */
export interface Ring {
  /** How many entries are complete. */
  readonly written: Int32Array
  /** Four numbers for each slot: the input's position, the task's time, the text's length, and a numeric value. */
  readonly heads: Float64Array
  /** For each slot, the value as JSON. A length of 0 stands for `undefined`, and one of -1 for the numeric value. */
  readonly texts: ReadonlyArray<Uint8Array>
}

/** Cloning turns a Buffer into a Uint8Array, so a message lists those of its arrays that have to be turned back. */
export interface HasBuffers {
  readonly buffers: ReadonlyArray<Uint8Array>
}

export interface Copied<A = unknown> extends HasBuffers {
  readonly value: A
}

export type Control =
  | { readonly kind: "abort" | "close" }
  /** The reader of the stream at `position` has taken `count` more values. */
  | { readonly kind: "taken"; readonly position: number; readonly count: number }

/**
 * - `"each"`: calls of `run`. Each is answered before the next starts, so a crash cannot take its value along.
 * - `"batch"`: part of a `map`, with one answer.
 * - `"range"`: part of a `forAll`, with one answer.
 * - `"stream"`: one call of `stream`.
 */
export type Kind = "each" | "batch" | "range" | "stream"

export interface TaskRequest extends HasBuffers {
  readonly kind: Kind
  readonly position: number
  readonly task: string
  readonly count: number
  /** A range has no inputs but its indexes, which start at `from`. */
  readonly inputs: ReadonlyArray<unknown>
  readonly from: number
}

/** A "share" gives the shared value of the ranges that follow. */
export type Request = TaskRequest | ({ readonly kind: "share" } & Copied)

/** Ends the inputs that start at `position`. Only the answer to a call of `run` has a value. */
export type Answer =
  | ({ readonly kind: "done"; readonly position: number; readonly millis: number } & Copied)
  | {
      readonly kind: "failed" | "unclonable"
      readonly position: number
      readonly failure: Failure
      /** How many inputs of a batch came before the one that failed. */
      readonly succeeded: number
    }

/** The next values of a batch, a range or a stream. They come before its answer. */
export interface Values extends HasBuffers {
  readonly kind: "values"
  readonly position: number
  readonly values: ReadonlyArray<unknown>
}

export type Notice =
  /** The module is set up; or the thread is due to be recycled, and starts no more tasks. */
  | { readonly kind: "ready" | "spent" }
  /**
   * - `"fatal"`: the thread exits, because it could not load or its running task left an error uncaught.
   * - `"unreadable"`: it exits, because it could not read a request, and so has lost count of its positions.
   * - `"stray"`: an error that is not the running task's, but from a task that had ended, or from the teardown.
   */
  | { readonly kind: "fatal" | "unreadable" | "stray"; readonly failure: Failure }

export interface Output {
  readonly kind: "output"
  readonly stream: "stdout" | "stderr"
  readonly chunk: string | Uint8Array
  readonly encoding: BufferEncoding | undefined
  readonly weight: number
}

/** A "nudge" says that the ring has entries, and that no answer will follow to tell of them. */
export type Report = Answer | Values | Notice | Output | { readonly kind: "nudge" }

/** A thread numbers its reports from 0, because not every runtime delivers them in order. */
export type Numbered = readonly [number: number, report: Report]

/** A leaf of a `Cause`. An interruption has none. */
export type Reason = readonly [kind: "Fail" | "Die", value: unknown]

/** Reasons that can be cloned, and for each error inside them the properties that cloning would drop. */
export interface Failure extends HasBuffers {
  readonly reasons: ReadonlyArray<Reason>
  readonly errors: ReadonlyArray<readonly [error: Error, properties: PropertyDescriptorMap, isYieldable: boolean]>
}
