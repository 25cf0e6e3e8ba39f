/**
 * Learns how a client's jobs ended. Events are the quick way, but they get trimmed and, on Postgres, skipped. So every
 * job is also checked in turn against what is stored, which is the truth whatever events said.
 */
import type { QueueEvents } from "bullmq"
import * as Effect from "effect/Effect"
import { RemoteError } from "../../Errors.js"
import type { Stored } from "../database/inside.js"
import type { Broken, Database, Link } from "../database/link.js"
import * as Envelope from "../envelope.js"
import * as Packs from "../packs.js"
import { pause, until } from "../time.js"
import type { Job } from "./job.js"
import type { Ledger } from "./ledger.js"

// The pause between two checks starts short, and grows while they find nothing.
const minPause = 50
const maxPause = 500
// Jobs end roughly in order, so one whose event was missed is soon among the oldest, which every check includes.
const oldestChecked = 100
const maxChecked = 400
const maxRead = 1000
const logsAtOnce = 16
const linesAtOnce = 8

/** Takes off the layer of JSON that BullMQ adds. What another program stored may not have it. */
const unwrap = (stored: string): unknown => {
  try {
    return JSON.parse(stored)
  } catch {
    return undefined
  }
}

/** Settles a completed job by its return value. Gives false if its log must be read first. */
const conclude = (ledger: Ledger, job: Job, value: unknown): boolean => {
  if (value === Envelope.inLog) return false
  const replies = job.kind === "pack" ? Packs.readReplies(value) : undefined
  if (replies !== undefined) {
    for (const reply of replies) ledger.reply(job, reply)
    if (job.waiting > 0) return false
  }
  // A success under the user's id stays for whoever asks again. A failure goes, so that asking again tries again.
  const kept = job.kind === "named" && typeof value === "string" && value.startsWith('{"v":1,"value":')
  // Any other answer to a pack is a refusal of the whole, which each of its calls reads as its own.
  ledger.settle(job, Effect.succeed(value), kept)
  return true
}

/** Has a ledger follow a queue's events. */
export const listen = (ledger: Ledger, events: QueueEvents): void => {
  const ended = (id: string, value?: unknown) => {
    const withdrawn = ledger.withdrawn.get(id)
    if (withdrawn !== undefined) return ledger.tell(withdrawn)
    const job = ledger.jobs.get(id)
    if (job === undefined) return
    // The event may be of an earlier job that had the same id of the user's.
    if (value === undefined || job.kind === "named" || !conclude(ledger, job, value)) ledger.read(job)
  }
  events.on("completed", ({ jobId, returnvalue }) => ended(jobId, returnvalue))
  events.on("failed", ({ jobId }) => ended(jobId))
  events.on("progress", ({ jobId }) => ended(jobId))
  events.on("waiting", ({ jobId, prev }) => {
    // A job that was delayed has joined the line at its end.
    const job = prev === undefined ? undefined : ledger.jobs.get(jobId)
    if (job !== undefined) ledger.hasten(job)
  })
}

/** Reads the replies that a pack has added to its log. */
const readLines = async (ledger: Ledger, { queue }: Database, pack: Job): Promise<void> => {
  for (let from = pack.linesRead; ; from += linesAtOnce) {
    const { count, logs } = await queue.getJobLogs(pack.id, from, from + linesAtOnce - 1)
    if (pack.stored) pack.linesRead = from + logs.length
    for (const line of logs) for (const reply of Packs.readReplies(line) ?? []) ledger.reply(pack, reply)
    if (from + linesAtOnce >= count) return
  }
}

const readLog = async (ledger: Ledger, database: Database, job: Job, completed: boolean): Promise<void> => {
  if (job.kind !== "pack") {
    const [reply] = (await database.queue.getJobLogs(job.id, 0, 0, false)).logs
    if (!ledger.awaits(job)) return
    // The job can have been removed since it was seen, which the next check will find.
    if (reply !== undefined) conclude(ledger, job, reply)
    else if ((await database.layout.read([job.id]))[0]?.state === "completed") conclude(ledger, job, reply)
    return
  }
  await readLines(ledger, database, job)
  if (!ledger.awaits(job)) return
  if (completed) ledger.split(job)
  else ledger.releaseIfEmpty(job)
}

/** Acts on what is stored for a job. Gives whether its log is to be read. */
const apply = (ledger: Ledger, name: string, job: Job, { state, value }: Stored): boolean => {
  if (state === "completed") return !conclude(ledger, job, unwrap(value))
  // The progress of a pack is the number of lines in its log.
  if (state === "unfinished") return job.kind === "pack" && Number(value) > job.linesRead
  if (state === "missing") ledger.resend(job)
  else {
    const detail = `the job was marked as failed in BullMQ: ${value}`
    ledger.settle(job, Effect.fail(new RemoteError({ job: name, reason: "Failed", detail })))
  }
  return false
}

/** Reads what is stored for some jobs. Gives whether there was news of any. */
const check = async (ledger: Ledger, database: Database, name: string, some: Iterable<Job>): Promise<boolean> => {
  const isCurrent = (job: Job) => job.stored && ledger.awaits(job)
  const jobs = [...some].filter(isCurrent)
  if (jobs.length === 0) return false
  const found = await database.layout.read(jobs.map(({ id }) => id))
  const withLogs = jobs.flatMap((job, index) =>
    isCurrent(job) && apply(ledger, name, job, found[index]!) ? [[job, found[index]!.state] as const] : []
  )
  const turns = withLogs.values()
  const reader = async () => {
    for (const [job, state] of turns) if (isCurrent(job)) await readLog(ledger, database, job, state === "completed")
  }
  await Promise.all(withLogs.slice(0, logsAtOnce).map(reader))
  return withLogs.length > 0 || found.some(({ state }) => state !== "unfinished")
}

/** Reads the jobs that events point to, and the rest round and round, until the link breaks. */
export const run = (ledger: Ledger, link: Link<Database>, name: string): Effect.Effect<never, Broken> => {
  let wait = minPause
  let turn = ledger.jobs.values()

  const takeTurns = () => {
    let count = 0
    for (const job of ledger.jobs.values()) {
      if (++count > oldestChecked) break
      ledger.read(job)
    }
    for (; count < maxChecked; count++) {
      const next = turn.next()
      if (next.done) return void (turn = ledger.jobs.values())
      ledger.read(next.value)
    }
  }
  const schedule = Effect.suspend(() => {
    if (ledger.jobs.size > 0) return Effect.map(pause(wait), () => ((wait = Math.min(wait * 2, maxPause)), takeTurns()))
    wait = minPause
    return until(ledger.watchable, () => ledger.jobs.size > 0)
  })

  const readSome = link.request(async (database) => {
    const jobs: Array<Job> = []
    for (const job of ledger.toRead) {
      ledger.toRead.delete(job)
      if (jobs.push(job) === maxRead) break
    }
    if (await check(ledger, database, name, jobs)) wait = minPause
  })
  const readable = until(ledger.readable, () => ledger.toRead.size > 0)
  return Effect.raceFirst(Effect.forever(Effect.andThen(readable, readSome)), Effect.forever(schedule))
}
