/** What a client knows of a call, and of the job that carries it. */
import type * as Effect from "effect/Effect"
import { createHash } from "node:crypto"
import type { RemoteError } from "../../Errors.js"
import * as Envelope from "../envelope.js"
import * as Packs from "../packs.js"

/** A stored reply, or the reason why there is none. */
export type Answer = Effect.Effect<unknown, RemoteError>

/** One caller. */
export interface Call {
  job: Job
  /** This and `resume` are cleared when the caller leaves, since a Map keeps what it held alive for a while. */
  request: string
  resume: ((answer: Answer) => void) | undefined
  /** Set while the caller has left and its task may still run. It is called once that can no longer be. */
  onStopped: (() => void) | undefined
}

/** How a call is to travel. */
export interface Terms {
  /** The id of its job, if the user chose one. */
  readonly id?: string | undefined
  readonly priority: number
  readonly delay: number
}

/** A BullMQ job. A `named` one has the user's id, and its calls all get the same reply. */
export interface Job {
  readonly id: string
  readonly kind: "single" | "split" | "named" | "pack"
  readonly priority: number
  /** When it may start, by the system's clock. */
  readonly startAt: number
  /** The calls of a pack keep their places once it has been sent. */
  calls: Array<Call>
  /** How many of its callers wait, and how long their requests are together. */
  waiting: number
  length: number
  /** Whether it may be in the database, and whether the database has said that it is. */
  sent: boolean
  stored: boolean
  /** How many lines of a pack's log have been read. */
  linesRead: number
}

/** The terms of an ordinary call. */
export const plain: Terms = { priority: 0, delay: 0 }

/** What is stored as a job's data. */
export const dataOf = ({ calls, kind }: Job): string =>
  kind === "pack" ? Packs.writeCalls(calls.map(({ request }) => request || Envelope.cancelled)) : calls[0]!.request

/** The id in BullMQ for an id of the user's. BullMQ takes no integer and no colon, and Postgres no very long key. */
export const jobId = (id: string): string =>
  /^[\w.-]{1,100}$/.test(id) ? `id=${id}` : `id#${createHash("sha256").update(id, "utf16le").digest("base64url")}`
