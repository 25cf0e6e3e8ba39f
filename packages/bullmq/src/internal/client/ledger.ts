/**
 * A client's record of its jobs, and of what it has yet to tell the database. It does no I/O.
 *
 * A job goes from `jobs` to `withdrawn` or straight on to `settled`, and never back. A call gives up its `resume` as
 * it is answered, which is why it settles once however often its job runs.
 */
import * as Effect from "effect/Effect"
import { constVoid } from "effect/Function"
import { randomBytes } from "node:crypto"
import { makeLatch } from "#effect/fibers"
import type { RemoteError } from "../../Errors.js"
import type * as Packs from "../packs.js"
import type { SetTimer } from "../time.js"
import type { Latch } from "../waking.js"
import { type Answer, type Call, type Job, plain, type Terms } from "./job.js"

/** How calls are gathered into packs. `within` is in milliseconds. */
export interface Packing {
  readonly size: number
  readonly within: number
  readonly setTimer: SetTimer
}

const maxPackLength = 1_000_000

const stopped = (call: Call): void => {
  const { onStopped } = call
  call.onStopped = undefined
  onStopped?.()
}

export class Ledger {
  /** The jobs that callers wait for, oldest first. */
  readonly jobs: Map<string, Job> = new Map()
  /** The jobs that are to be added. Adding one that is there already changes nothing. */
  readonly unsent: Set<Job> = new Set()
  /** Jobs that nobody waits for and that may be waiting or running. */
  readonly withdrawn: Map<string, Job> = new Map()
  /** Packs that some of their callers have left, whose tasks may be waiting or running. */
  readonly thinned: Set<Job> = new Set()
  /** The withdrawn and thinned jobs that the database is to be told of now. */
  readonly due: Set<Job> = new Set()
  /** The ids of finished jobs that are to be removed. */
  readonly settled: Set<string> = new Set()
  /** Jobs that are to be moved ahead of those with a lower priority. */
  readonly urgent: Set<Job> = new Set()
  /** Jobs whose stored state is to be read. */
  readonly toRead: Set<Job> = new Set()

  /** Opened when there is something to write, something to read, and a job to watch. */
  readonly writable: Latch = makeLatch()
  readonly readable: Latch = makeLatch()
  readonly watchable: Latch = makeLatch()
  /** Open while the database has been told everything once. */
  readonly written: Latch = makeLatch(true)

  private readonly prefix = randomBytes(12).toString("base64url")
  private count = 0
  /** The pack that new calls join. With no `within` it is among the unsent, and open until the writer takes it. */
  private gathering: Job | undefined
  private clearTimer: () => void = constVoid

  constructor(private readonly packing?: Packing) {}

  add(request: string, resume: (answer: Answer) => void, terms: Terms = plain): Call {
    const { packing } = this
    const packs = packing !== undefined && terms === plain
    if (packs && this.gathering !== undefined && this.gathering.length + request.length > maxPackLength) this.seal()
    const joined = packs ? this.gathering : terms.id === undefined ? undefined : this.jobs.get(terms.id)
    const job = joined ?? this.open(packs ? "pack" : terms.id === undefined ? "single" : "named", terms)
    const call: Call = { job, request, resume, onStopped: undefined }
    this.enter(job, call)
    if (packs && joined === undefined) {
      this.gathering = job
      if (packing.within > 0) this.clearTimer = packing.setTimer(packing.within, () => this.seal())
    }
    if (joined === undefined) this.offer(job)
    if (packs && job.waiting >= packing.size) this.seal()
    return call
  }

  /** Records that the writer is sending a job. */
  sending(job: Job): void {
    if (job === this.gathering) this.seal()
    if (!job.sent && job.kind === "pack") job.calls = job.calls.filter(({ resume }) => resume !== undefined)
    this.unsent.delete(job)
    job.sent = true
  }

  /** Records that the database has a job. One with the user's id may have ended long ago, and a pack just now. */
  stored(job: Job): void {
    job.stored = true
    if (job.kind === "named" || job.kind === "pack") this.read(job)
    this.hasten(job)
  }

  /** Whether the end of this job is still awaited. */
  awaits(job: Job): boolean {
    return this.jobs.get(job.id) === job
  }

  /** Gives one call of a pack its reply. Any later one is ignored. */
  reply(job: Job, [index, text]: Packs.Reply): void {
    const call = job.calls[index]
    if (call === undefined) return
    stopped(call)
    this.leave(call)?.(Effect.succeed(text))
  }

  /** Answers all that still wait for a job that has finished. It is removed, unless it is to be `kept`. */
  settle(job: Job, answer: Answer, kept = false): void {
    const resumes = job.calls.map((call) => this.leave(call))
    this.finish(job, kept)
    for (const resume of resumes) resume?.(answer)
  }

  /** Gives each call that a finished pack has not answered a job of its own. */
  split(pack: Job): void {
    const calls = pack.calls.filter(({ resume }) => resume !== undefined)
    pack.waiting = 0
    this.finish(pack, false)
    for (const call of calls) {
      const job = this.open("split", plain)
      this.enter(job, call)
      this.offer(job)
    }
  }

  /** Withdraws a pack whose callers have all been answered or have left, though it may not have finished. */
  releaseIfEmpty(job: Job): void {
    if (job.waiting > 0 || !this.awaits(job)) return
    this.close(job)
    if (!job.sent) return
    this.withdrawn.set(job.id, job)
    this.tell(job)
  }

  /** Takes back a call. Gives whether its task may have to be stopped, in which case `onStopped` will be called. */
  withdraw(call: Call): boolean {
    const { job } = call
    if (this.leave(call) === undefined) return false
    if (job.waiting > 0 && job.kind === "named") {
      job.calls = job.calls.filter((other) => other !== call)
      return false
    }
    if (job.sent) call.onStopped = constVoid
    if (job.sent && job.waiting > 0) {
      this.thinned.add(job)
      this.tell(job)
    }
    this.releaseIfEmpty(job)
    return job.sent
  }

  /** Records that no server runs, or will run, the task of a call that has left this job. */
  stop(job: Job): void {
    this.thinned.delete(job)
    for (const call of job.calls) stopped(call)
    if (this.withdrawn.get(job.id) !== job) return
    this.withdrawn.delete(job.id)
    // It may have finished before it could be withdrawn. Then another caller with the same id can still use its reply.
    this.finish(job, job.kind === "named")
    this.removed(job.id)
  }

  /** Sends the job that was held back until the last one with this id was out of the way, if it now is. */
  removed(id: string): void {
    const next = this.jobs.get(id)
    if (next !== undefined) this.offer(next)
  }

  /** Fails and withdraws every call. */
  failAll(error: RemoteError): void {
    // Resumed callers may call again, and those calls are not this failure's.
    const calls = [...this.jobs.values()].flatMap((job) => job.calls)
    const resumes = calls.map(({ resume }) => resume)
    for (const call of calls) this.withdraw(call)
    for (const resume of resumes) resume?.(Effect.fail(error))
  }

  /** Has a job added again, for a database that may have forgotten it. */
  resend(job: Job): void {
    job.stored = false
    job.linesRead = 0
    this.offer(job)
  }

  /** Has every job added again, in the order of the calls. */
  resendAll(): void {
    this.unsent.clear()
    for (const job of this.jobs.values()) this.resend(job)
    this.repeatCancellations()
  }

  /** Has the database told again of every task that is to stop, since word of that can get lost. */
  repeatCancellations(): void {
    for (const job of this.withdrawn.values()) this.tell(job)
    for (const job of this.thinned) this.tell(job)
  }

  tell(job: Job): void {
    this.due.add(job)
    this.write()
  }

  hasten(job: Job): void {
    if (job.priority <= 0) return
    this.urgent.add(job)
    this.write()
  }

  read(job: Job): void {
    this.toRead.add(job)
    this.readable.open()
  }

  private open(kind: Job["kind"], { delay, id = `${this.prefix}-${this.count++}`, priority }: Terms): Job {
    const startAt = delay > 0 ? Date.now() + delay : 0
    const job: Job = {
      id,
      kind,
      priority,
      startAt,
      calls: [],
      waiting: 0,
      length: 0,
      sent: false,
      stored: false,
      linesRead: 0
    }
    this.jobs.set(id, job)
    this.watchable.open()
    return job
  }

  private enter(job: Job, call: Call): void {
    call.job = job
    job.calls.push(call)
    job.waiting++
    job.length += call.request.length
  }

  private leave(call: Call): Call["resume"] {
    const { job, resume } = call
    if (resume === undefined) return undefined
    job.waiting--
    job.length -= call.request.length
    call.request = ""
    call.resume = undefined
    return resume
  }

  private offer(job: Job): void {
    if (job === this.gathering && this.packing!.within > 0) return
    if (job.kind === "named" && (this.withdrawn.has(job.id) || this.settled.has(job.id))) return
    this.unsent.add(job)
    this.write()
  }

  private seal(): void {
    const job = this.gathering
    this.gathering = undefined
    this.clearTimer()
    this.clearTimer = constVoid
    if (job !== undefined && job.waiting > 0) this.offer(job)
  }

  private close(job: Job): void {
    if (job === this.gathering) this.seal()
    if (this.awaits(job)) this.jobs.delete(job.id)
    this.unsent.delete(job)
    this.thinned.delete(job)
  }

  private finish(job: Job, kept: boolean): void {
    this.close(job)
    for (const call of job.calls) stopped(call)
    if (kept) return
    this.settled.add(job.id)
    this.write()
  }

  private write(): void {
    this.written.close()
    this.writable.open()
  }
}
