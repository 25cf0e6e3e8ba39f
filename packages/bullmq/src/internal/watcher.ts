/**
 * Learns how a client's jobs ended. Events are the quick way, but they get trimmed and, on Postgres, skipped. So the
 * list of completed jobs is read as well, and every call is checked in turn against what is stored.
 */
import * as Clock from "effect/Clock"
import * as Effect from "effect/Effect"
import { RemoteError } from "../Errors.js"
import * as Envelope from "./envelope.js"
import type { Ledger } from "./ledger.js"
import type { Broken, Link } from "./link.js"
import * as Store from "./store.js"

// A wait for events starts short and grows while nothing happens.
const minWait = 10
const maxWait = 500
const listEvery = 100
const maxListed = 1000
const auditEvery = 2000
const maxInspected = 200

const inspect = (ledger: Ledger, link: Link, name: string, ids: ReadonlyArray<string>): Effect.Effect<void, Broken> => {
  if (ids.length === 0) return Effect.void
  // One request for each job, so that large replies that arrive steadily do not look like silence.
  const inspectOne = (id: string) =>
    Effect.map(
      link.request((database) => Store.inspect(database, id)),
      (state) => {
        if (state._tag === "Completed") ledger.settle(id, Effect.succeed(state.reply))
        if (state._tag === "Failed") {
          const detail = `the job was marked as failed in BullMQ: ${state.reason}`
          ledger.settle(id, Effect.fail(new RemoteError({ job: name, reason: "Failed", detail })))
        }
        return state._tag === "Missing" && ledger.calls.has(id)
      }
    )
  return Effect.map(Effect.forEach(ids, inspectOne, { concurrency: 16 }), (missing) => {
    // A database that forgot one job has probably forgotten more.
    if (missing.includes(true)) ledger.resendAll()
  })
}

/** Settles what the events can, and gives the ids of the jobs whose outcome has to be read. */
const apply = (ledger: Ledger, events: ReadonlyArray<Store.Event>): Array<string> => {
  const unread: Array<string> = []
  for (const event of events) {
    const kind = Store.field(event, "event")
    if (kind !== "completed" && kind !== "failed") continue
    const id = Store.field(event, "jobId")
    if (id === undefined || !ledger.watches(id)) continue
    const reply = Store.unwrap(Store.field(event, "returnvalue"))
    if (kind === "failed" || reply === Envelope.inLog) unread.push(id)
    else ledger.settle(id, Effect.succeed(reply))
  }
  return unread
}

/** Follows events and completed jobs until the link breaks. Asks nothing while there is no job to watch. */
export const follow = (ledger: Ledger, link: Link, name: string): Effect.Effect<never, Broken> =>
  Effect.gen(function* () {
    let cursor = "$"
    let wait = minWait
    let listedAt = 0
    // Seen as completed, but their events get one more read to arrive, since that is cheaper than asking for each.
    let listed: ReadonlyArray<string> = []
    while (true) {
      if (ledger.calls.size + ledger.withdrawn.size === 0) {
        ledger.toWatch.unsafeClose()
        yield* ledger.toWatch.await
        wait = minWait
      }
      const events = yield* link.request((database) => Store.readEvents(database, cursor, listed.length > 0 ? 1 : wait))
      cursor = events.at(-1)?.cursor ?? cursor
      wait = events.length > 0 ? minWait : Math.min(wait * 2, maxWait)
      const unread = apply(ledger, events)
      yield* inspect(ledger, link, name, [...new Set([...unread, ...listed.filter((id) => ledger.watches(id))])])
      listed = []

      const now = yield* Clock.currentTimeMillis
      if (events.length === 0 || now - listedAt >= listEvery) {
        listedAt = now
        const ids = yield* link.request(({ jobs }) => jobs.getRanges(["completed"], 0, maxListed - 1, false))
        listed = ids.flat().filter((id) => ledger.watches(id))
      }
    }
  })

/** Checks a few calls at a time, round and round, until the link breaks. This finds jobs that have vanished. */
export const audit = (ledger: Ledger, link: Link, name: string): Effect.Effect<never, Broken> =>
  Effect.gen(function* () {
    let turn = ledger.calls.values()
    while (true) {
      yield* Effect.sleep(auditEvery)
      // The oldest call is always among them, so that a steady flow of new calls cannot keep it from its turn.
      const [oldest] = ledger.calls.values()
      const calls = new Set(oldest && [oldest])
      while (calls.size < maxInspected) {
        const next = turn.next()
        if (next.done) {
          turn = ledger.calls.values()
          break
        }
        calls.add(next.value)
      }
      const ids = [...calls].filter((call) => !ledger.unsent.has(call)).map(({ id }) => id)
      yield* inspect(ledger, link, name, ids)
    }
  })
