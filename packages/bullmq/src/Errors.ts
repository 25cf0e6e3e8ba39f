/** The errors of this package. */
import * as Data from "effect/Data"

/**
 * Why a call has no outcome of its own.
 *
 * - `Unavailable`: the database refused the connection at start, or stayed away past `outageTimeout`.
 * - `Closed`: the client's scope closed first.
 * - `InvalidPayload`: an input, value or error did not fit its Schema, on either side.
 * - `UnknownVersion`: the other side wrote an envelope that this release cannot read.
 * - `TooLarge`: an envelope was past the job's `maxBytes`.
 * - `Stalled`: the job lost its server more than `maxStalls` times.
 * - `Failed`: something other than `Remote.serve` marked the job as failed in BullMQ.
 */
export type RemoteErrorReason =
  "Unavailable" | "Closed" | "InvalidPayload" | "UnknownVersion" | "TooLarge" | "Stalled" | "Failed"

/** A failure of the way to a task, not of the task. It keeps no driver's error, since those can hold a password. */
export class RemoteError extends Data.TaggedError("RemoteError")<{
  /** The job's name. */
  readonly job: string
  readonly reason: RemoteErrorReason
  readonly detail: string
}> {
  override get message(): string {
    return `Remote job "${this.job}": ${this.detail}`
  }
}
