/**
 * Learns how a client's jobs ended. Events are the quick way, but they get trimmed and, on Postgres, skipped. So the
 * completed jobs are listed as well, and every call is checked in turn against what is stored.
 */
import * as Effect from "effect/Effect"
import { RemoteError } from "../Errors.js"
import * as Envelope from "./envelope.js"
import type { Ledger } from "./ledger.js"
import type { Broken, Link } from "./link.js"
import * as Store from "./store.js"
import { pause } from "./time.js"

// A wait for events starts short and grows while nothing happens.
const minWait = 10
const maxWait = 500
const listEvery = 100
// With this many calls in flight and jobs ending all the time, short pauses and listings take the place of events,
// of which there are four to each job.
const manyCalls = 200
const pauseMillis = 5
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

/** Settles jobs by their stored return values. One that has none, or that points to the log, is inspected. */
const settle = (
  ledger: Ledger,
  link: Link,
  name: string,
  jobs: ReadonlyArray<readonly [string, string | undefined]>
): Effect.Effect<void, Broken> => {
  const unread: Array<string> = []
  for (const [id, stored] of jobs) {
    const reply = Store.unwrap(stored)
    if (stored === undefined || reply === Envelope.inLog) unread.push(id)
    else ledger.settle(id, Effect.succeed(reply))
  }
  return inspect(ledger, link, name, unread)
}

const endedIn = (ledger: Ledger, events: ReadonlyArray<Store.Event>) =>
  events.flatMap((event) => {
    const kind = Store.field(event, "event")
    const id = kind === "completed" || kind === "failed" ? Store.field(event, "jobId") : undefined
    return id !== undefined && ledger.watches(id) ? [[id, Store.field(event, "returnvalue")] as const] : []
  })

/** Follows events and completed jobs until the link breaks. Asks nothing while there is no job to watch. */
export const follow = (ledger: Ledger, link: Link, name: string): Effect.Effect<never, Broken> =>
  Effect.gen(function* () {
    let cursor = "$"
    let wait = minWait
    let listedAt = 0
    let busy = false
    while (true) {
      if (ledger.calls.size + ledger.withdrawn.size === 0) {
        ledger.toWatch.unsafeClose()
        yield* ledger.toWatch.await
        wait = minWait
      }
      if (busy) yield* pause(pauseMillis)
      else {
        const events = yield* link.request((database) => Store.readEvents(database, cursor, wait))
        cursor = events.at(-1)?.cursor ?? cursor
        wait = events.length > 0 ? minWait : Math.min(wait * 2, maxWait)
        const ended = endedIn(ledger, events)
        yield* settle(ledger, link, name, ended)
        const mayBeBusy = ended.length > 0 && ledger.calls.size >= manyCalls
        if (events.length > 0 && !mayBeBusy && performance.now() - listedAt < listEvery) continue
      }

      listedAt = performance.now()
      const listing = yield* link.request((database) => database.listCompleted(ledger.prefix))
      const ended = listing.jobs.filter(([id]) => ledger.watches(id))
      cursor = listing.cursor ?? cursor
      busy = ended.length > 0 && ledger.calls.size >= manyCalls
      yield* settle(ledger, link, name, ended)
    }
  })

/** Checks a few calls at a time, round and round, until the link breaks. This finds jobs that have vanished. */
export const audit = (ledger: Ledger, link: Link, name: string): Effect.Effect<never, Broken> =>
  Effect.gen(function* () {
    let turn = ledger.calls.values()
    while (true) {
      yield* pause(auditEvery)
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
