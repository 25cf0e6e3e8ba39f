/**
 * A client's record of its jobs, and of what it has yet to tell the database. It does no I/O.
 *
 * An id is in at most one of `calls`, `withdrawn` and `settled`, and moves only in that order. A call is resumed as
 * it leaves `calls`, which is why it settles once however often its job runs.
 */
import * as Effect from "effect/Effect"
import { constVoid } from "effect/Function"
import { randomBytes } from "node:crypto"
import type { RemoteError } from "../Errors.js"

/** A stored reply, or the reason why there is none. */
export type Answer = Effect.Effect<unknown, RemoteError>

/** A caller that waits. */
export interface Call {
  readonly id: string
  /** This and `resume` are cleared when the call ends, since a Map keeps what it held alive for a while. */
  request: string
  resume: (answer: Answer) => void
  /** Whether the job may be in the database. */
  sent: boolean
}

const end = (call: Call, answer: Answer): void => {
  const { resume } = call
  call.request = ""
  call.resume = constVoid
  resume(answer)
}

export class Ledger {
  readonly calls: Map<string, Call> = new Map()
  /** The calls whose jobs are to be added. Adding a job that is there already changes nothing. */
  readonly unsent: Set<Call> = new Set()
  /** Jobs that nobody waits for and that may be waiting or running, each with a latch that opens once it is neither. */
  readonly withdrawn: Map<string, Effect.Latch> = new Map()
  /** The withdrawn jobs whose removal is to be tried now. */
  readonly due: Set<string> = new Set()
  /** Finished jobs that are to be removed. */
  readonly settled: Set<string> = new Set()

  /** Opened when `unsent`, `due` or `settled` grows. */
  readonly toWrite: Effect.Latch = Effect.unsafeMakeLatch()
  /** Opened when there is a job to watch. */
  readonly toWatch: Effect.Latch = Effect.unsafeMakeLatch()
  /** Open while the database has been told everything once. */
  readonly written: Effect.Latch = Effect.unsafeMakeLatch(true)

  /** What the ids of this client start with. */
  readonly prefix: string = randomBytes(12).toString("base64url")
  private count = 0

  /** Whether the end of this job is awaited. */
  watches(id: string): boolean {
    return this.calls.has(id) || this.withdrawn.has(id)
  }

  add(request: string, resume: Call["resume"]): Call {
    const call: Call = { id: `${this.prefix}-${this.count++}`, request, resume, sent: false }
    this.calls.set(call.id, call)
    this.unsent.add(call)
    this.write()
    this.toWatch.unsafeOpen()
    return call
  }

  /** Records that a job has finished. Any later word of it is ignored. */
  settle(id: string, answer: Answer): void {
    if (!this.watches(id)) return
    const call = this.calls.get(id)
    if (call === undefined) this.forget(id)
    else this.leave(call)
    this.settled.add(id)
    this.write()
    if (call !== undefined) end(call, answer)
  }

  /** Takes back a call. Gives the latch of its job, unless there can be no job to stop. */
  withdraw(call: Call): Effect.Latch | undefined {
    if (!this.leave(call) || !call.sent) return undefined
    const gone = Effect.unsafeMakeLatch()
    this.withdrawn.set(call.id, gone)
    this.due.add(call.id)
    this.write()
    return gone
  }

  /** Records that a withdrawn job has stopped. */
  forget(id: string): void {
    this.withdrawn.get(id)?.unsafeOpen()
    this.withdrawn.delete(id)
    this.due.delete(id)
  }

  /** Fails and withdraws every call. */
  failAll(error: RemoteError): void {
    // Resumed callers may call again, and those calls are not this failure's.
    const calls = [...this.calls.values()]
    for (const call of calls) this.withdraw(call)
    for (const call of calls) end(call, Effect.fail(error))
  }

  /** Has every job added again, in the order of the calls, for a database that may have forgotten some. */
  resendAll(): void {
    this.unsent.clear()
    for (const call of this.calls.values()) this.unsent.add(call)
    this.write()
  }

  /** Has the removal of every withdrawn job tried again. */
  retryWithdrawn(): void {
    for (const id of this.withdrawn.keys()) this.due.add(id)
    if (this.due.size > 0) this.write()
  }

  private leave(call: Call): boolean {
    this.unsent.delete(call)
    return this.calls.delete(call.id)
  }

  private write(): void {
    this.written.unsafeClose()
    this.toWrite.unsafeOpen()
  }
}
