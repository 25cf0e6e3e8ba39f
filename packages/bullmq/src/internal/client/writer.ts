/**
 * Tells the database what a client's ledger holds, in batches. One round ends before the next begins, so a job's
 * removal never overtakes its addition.
 */
import { Job as StoredJob, type QueueEventsProducer } from "bullmq"
import * as Effect from "effect/Effect"
import type { Broken, Database, Link } from "../database/link.js"
import { unlessLost } from "../database/lost.js"
import * as Packs from "../packs.js"
import { dataOf, type Job } from "./job.js"
import type { Ledger } from "./ledger.js"

/** What a client writes to. */
export interface Outlet extends Database {
  readonly cancellations: QueueEventsProducer
}

const maxAdded = 500
const maxAddedLength = 4_000_000
// More than are added in a round, so that removal keeps up.
const maxRemoved = 2000

const first = <A>(set: ReadonlySet<A>, limit: number): Array<A> => {
  const taken: Array<A> = []
  for (const element of set) if (taken.push(element) === limit) break
  return taken
}

const add = async (ledger: Ledger, { queue }: Outlet): Promise<void> => {
  const batch: Array<Job> = []
  let length = 0
  for (const job of ledger.unsent) {
    // If this round fails, the next link sends every job again.
    ledger.sending(job)
    length += job.length
    if (batch.push(job) === maxAdded || length >= maxAddedLength) break
  }
  if (batch.length === 0) return
  const now = Date.now()
  await queue.addBulk(
    batch.map((job) => ({
      name: job.kind === "split" ? Packs.splitName : queue.name,
      data: dataOf(job),
      opts: {
        jobId: job.id,
        ...(job.startAt > now && { delay: Math.ceil(job.startAt - now) }),
        // BullMQ's priorities all come after the jobs that have none, and the lowest number first.
        ...(job.priority < 0 && { priority: -job.priority })
      }
    }))
  )
  for (const job of batch) ledger.stored(job)
}

const hasten = async (ledger: Ledger, { layout }: Outlet): Promise<void> => {
  const jobs = [...ledger.urgent]
  ledger.urgent.clear()
  if (jobs.length > 0) await layout.hasten(jobs)
}

const removeSettled = async (ledger: Ledger, { layout }: Outlet): Promise<void> => {
  const ids = first(ledger.settled, maxRemoved)
  if (ids.length > 0) await layout.removeFinished(ids)
  for (const id of ids) {
    ledger.settled.delete(id)
    ledger.removed(id)
  }
}

/** Marks the calls that have left a pack in its data. Gives those that a server may be running, as `id/index`. */
const thin = async (ledger: Ledger, { queue }: Outlet, pack: Job): Promise<Array<string>> => {
  const left = pack.calls.flatMap(({ onStopped }, index) => (onStopped === undefined ? [] : [`${pack.id}/${index}`]))
  if (left.length > 0) {
    const stored = new StoredJob(queue, queue.name, "", {}, pack.id)
    await unlessLost(stored.updateData(dataOf(pack)))
    if (await stored.isActive()) return left
  }
  // A caller that has left meanwhile is not marked yet, and has made the pack due again.
  if (!ledger.due.has(pack)) ledger.stop(pack)
  return []
}

const cancel = async (ledger: Ledger, outlet: Outlet): Promise<void> => {
  const due = first(ledger.due, maxRemoved)
  for (const job of due) ledger.due.delete(job)
  const withdrawn = due.filter((job) => ledger.withdrawn.get(job.id) === job)
  const thinned = due.filter((job) => ledger.thinned.has(job))
  const held = new Set(withdrawn.length > 0 ? await outlet.layout.withdraw(withdrawn.map(({ id }) => id)) : [])
  for (const job of withdrawn) if (!held.has(job.id)) ledger.stop(job)
  const running = [...held, ...(await Promise.all(thinned.map((pack) => thin(ledger, outlet, pack)))).flat()]
  if (running.length === 0) return
  await outlet.cancellations.publishEvent({ eventName: "cancelled", jobIds: running.join(" ") }, 100)
}

const round = async (ledger: Ledger, link: Link<Outlet>, outlet: Outlet): Promise<void> => {
  // Waiting for the event loop's turn to end puts calls that are made together in one batch.
  await new Promise(setImmediate)
  // Cancellations go first, because they make room in a database that is too full to take the rest.
  for (let left = ledger.due.size; left > 0 && !link.isBroken(); left -= maxRemoved) await cancel(ledger, outlet)
  if (link.isBroken()) return
  await Promise.all([removeSettled(ledger, outlet), add(ledger, outlet)])
  await hasten(ledger, outlet)
}

/** Writes until the link breaks. */
export const run = (ledger: Ledger, link: Link<Outlet>): Effect.Effect<never, Broken> =>
  Effect.forever(
    Effect.suspend(() => {
      if (ledger.unsent.size + ledger.due.size + ledger.settled.size + ledger.urgent.size > 0) {
        return link.request((outlet) => round(ledger, link, outlet))
      }
      ledger.writable.close()
      ledger.written.open()
      return ledger.writable.await
    })
  )
