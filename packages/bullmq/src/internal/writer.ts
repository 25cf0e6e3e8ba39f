/**
 * Tells the database what a client's ledger holds, in batches. One round ends before the next begins, so a job's
 * removal never overtakes its addition.
 */
import * as Effect from "effect/Effect"
import * as Iterable from "effect/Iterable"
import type { Database } from "./drivers.js"
import type { Call, Ledger } from "./ledger.js"
import type { Broken, Link } from "./link.js"
import * as Store from "./store.js"

const maxAdded = 500
const maxAddedLength = 4_000_000
// More than are added in a round, so that removal keeps up.
const maxRemoved = 1000
const maxWithdrawn = 250

const add = (ledger: Ledger, database: Database, name: string): Promise<unknown> | undefined => {
  const batch: Array<Call> = []
  let length = 0
  for (const call of ledger.unsent) {
    // If this round fails, the next link sends every call again.
    ledger.unsent.delete(call)
    call.sent = true
    length += call.request.length
    if (batch.push(call) === maxAdded || length >= maxAddedLength) break
  }
  if (batch.length === 0) return undefined
  return Store.add(database, name, batch)
}

const removeSettled = async (ledger: Ledger, database: Database): Promise<void> => {
  const ids = [...Iterable.take(ledger.settled, maxRemoved)]
  if (ids.length > 0) await database.removeFinished(ids)
  for (const id of ids) ledger.settled.delete(id)
}

const removeWithdrawn = async (ledger: Ledger, database: Database): Promise<void> => {
  const ids = [...Iterable.take(ledger.due, maxWithdrawn)]
  for (const id of ids) ledger.due.delete(id)
  const removed = await Promise.all(ids.map((id) => Store.withdraw(database, id)))
  const running = ids.filter((_, index) => !removed[index])
  for (const id of ids.filter((_, index) => removed[index])) ledger.forget(id)
  if (running.length > 0) await Store.announceCancelled(database, running)
}

// Waiting for the event loop's turn to end puts calls that are made together in one batch.
const endOfTurn = () => new Promise(setImmediate)

/** Writes until the link breaks. */
export const run = (ledger: Ledger, link: Link, name: string): Effect.Effect<never, Broken> =>
  Effect.forever(
    Effect.suspend(() => {
      if (ledger.unsent.size + ledger.due.size + ledger.settled.size > 0) {
        return link.request(async (database) => {
          await endOfTurn()
          if (link.isBroken()) return
          await Promise.all([
            add(ledger, database, name),
            removeWithdrawn(ledger, database),
            removeSettled(ledger, database)
          ])
        })
      }
      ledger.toWrite.unsafeClose()
      ledger.written.unsafeOpen()
      return ledger.toWrite.await
    })
  )
