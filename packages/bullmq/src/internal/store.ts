/** The steps of a job's life, in terms of BullMQ's back end. They reject only when the database is at fault. */
import { ErrorCode, type JobJson, type MinimalJob } from "bullmq"
import * as Predicate from "effect/Predicate"
import type { Database } from "./drivers.js"
import * as Envelope from "./envelope.js"

/** A job that a server has locked. */
export interface Delivery {
  readonly id: string
  readonly request: unknown
  /** How many servers it has lost. */
  readonly stalls: number
}

/** What the database holds for an id. */
export type State =
  | { readonly _tag: "Missing" | "Unfinished" }
  | { readonly _tag: "Completed"; readonly reply: unknown }
  | { readonly _tag: "Failed"; readonly reason: string }

/** One of BullMQ's events, with its `event` and `jobId` among the fields. */
export interface Event {
  readonly cursor: string
  readonly fields: ReadonlyArray<string>
}

// BullMQ copies each return value into its last 10,000 events, where it outlives the job and goes to every client.
// A reply longer than this is kept in the job's log, which is removed with the job.
const maxInline = 4096

const notOurs = new Set<unknown>([
  ErrorCode.JobNotExist,
  ErrorCode.JobLockNotExist,
  ErrorCode.JobNotInState,
  ErrorCode.JobLockMismatch
])

/** Gives `"lost"` if the job is gone, or is locked by another server. */
const unlessLost = <A>(step: Promise<A>): Promise<A | "lost"> =>
  step.catch((error: unknown) =>
    Predicate.hasProperty(error, "code") && notOurs.has(error.code) ? ("lost" as const) : Promise.reject(error)
  )

// Of a job that has no options, the back ends read no more than this.
const reference = (id: string) => ({ id, opts: { attempts: 0 } }) as MinimalJob

/** Takes off the layer of JSON that BullMQ adds. What another program stored may not have it. */
export const unwrap = (stored: string | undefined): unknown => {
  try {
    return JSON.parse(stored ?? "")
  } catch {
    return undefined
  }
}

const toDelivery = (fetched: void | Array<unknown>): Delivery | undefined => {
  const [job, id] = (fetched ?? []) as [JobJson | null | undefined, string]
  return job ? { id, request: unwrap(job.data), stalls: job.stalledCounter } : undefined
}

/** Adds jobs in one round trip. An id that is there already keeps its job. */
export const add = (
  { jobs }: Database,
  name: string,
  batch: ReadonlyArray<{ readonly id: string; readonly request: string }>
): Promise<unknown> => {
  const timestamp = Date.now()
  // `Queue.addBulk` comes to the same call, after making a `Job` of each only to take it apart again.
  const entries = batch.map(({ id, request }) => ({
    jobId: id,
    job: { id, name, data: JSON.stringify(request), opts: {}, timestamp } as JobJson
  }))
  return jobs.addJobs(entries)
}

/** Locks the next job with `token`, if one waits. */
export const take = ({ jobs }: Database, token: string): Promise<Delivery | undefined> =>
  jobs.moveToActive(token).then(toDelivery)

/** Stores a reply. With `takeNext`, the same round trip locks the next job with the same token. */
export const complete = (
  { jobs }: Database,
  id: string,
  token: string,
  reply: string,
  takeNext: boolean
): Promise<Delivery | undefined | "lost"> => {
  const finish = (value: string) =>
    jobs.moveToCompleted(reference(id), value, false, token, takeNext).then(({ result }) => toDelivery(result))
  return unlessLost(
    reply.length <= maxInline ? finish(reply) : jobs.addLog(id, reply).then(() => finish(Envelope.inLog))
  )
}

/** Ends and removes a locked job that nobody waits for. */
export const drop = ({ jobs }: Database, id: string, token: string): Promise<unknown> =>
  unlessLost(jobs.moveToCompleted(reference(id), Envelope.cancelled, true, token, false))

/** Unlocks a job for any server to take, after `delay` milliseconds. This does not count as a stall. */
export const handBack = ({ jobs }: Database, id: string, token: string, delay = 0): Promise<unknown> =>
  unlessLost<unknown>(
    delay === 0
      ? jobs.moveJobFromActiveToWait(id, token)
      : jobs.moveToDelayed(id, Date.now(), delay, token, { skipAttempt: true })
  )

/** Reads what is stored, which is the truth whatever events said. */
export const inspect = async ({ jobs }: Database, id: string): Promise<State> => {
  const [status, stored] = (await jobs.isFinished(id, true)) as [number, string]
  if (status === 2) return { _tag: "Failed", reason: stored }
  if (status !== 1) return { _tag: status === 0 ? "Unfinished" : "Missing" }
  const reply = unwrap(stored)
  if (reply !== Envelope.inLog) return { _tag: "Completed", reply }
  const { logs } = await jobs.getJobLogs(id, 0, 0, false)
  return { _tag: "Completed", reply: logs[0] }
}

/**
 * Marks a job as cancelled, and removes it unless a server holds it. Gives whether it is gone. The mark comes first
 * because Postgres can remove a job just as a server takes it: that server then finds the mark, and runs nothing.
 */
export const withdraw = async ({ jobs }: Database, id: string): Promise<boolean> =>
  (await unlessLost(jobs.updateData(reference(id), Envelope.cancelled))) === "lost" ||
  (await jobs.remove(id, false)) > 0

/** Asks whichever servers hold these jobs to interrupt them. The message can get lost. */
export const announceCancelled = ({ cancellations }: Database, ids: ReadonlyArray<string>): Promise<unknown> =>
  cancellations.publishEvent({ event: "cancelled", jobIds: ids.join(" ") }, 100)

/** The events after `cursor`, or from now on for `"$"`. Waits up to `millis` for the first. */
export const readEvents = async ({ events }: Database, cursor: string, millis: number): Promise<Array<Event>> => {
  const streams = await events.readEvents(cursor, millis)
  return streams?.[0]?.[1].map(([cursor, fields]) => ({ cursor, fields })) ?? []
}

/** One field of an event. */
export const field = ({ fields }: Event, name: string): string | undefined => {
  for (let at = 0; at < fields.length; at += 2) if (fields[at] === name) return fields[at + 1]
  return undefined
}
