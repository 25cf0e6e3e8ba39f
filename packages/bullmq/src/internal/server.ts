/** The serving side: lanes, and the loops that feed them, keep their locks and tidy the queue. */
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import type { Concurrency } from "effect/Types"
import type { RemoteError } from "../Errors.js"
import type { Address } from "./address.js"
import * as Connection from "./connection.js"
import type { Contract } from "./envelope.js"
import * as Lanes from "./lanes.js"
import type { Broken, Link } from "./link.js"
import * as Store from "./store.js"
import * as Tasks from "./tasks.js"
import { pause } from "./time.js"

/** Checked options. Times are in milliseconds. */
export interface Settings extends Lanes.Settings {
  readonly address: Address
  /** Checked by the Worker that runs the tasks. */
  readonly concurrency: Concurrency | undefined
  readonly retention: number
}

// Blocking reads are short, so that they also show that the database is there.
const blockMillis = 1000
const maxExpired = 1000
// A server outwaits any outage. This only sets how long a silent database is given before it is dialled again.
const outageTimeout = 30_000

const feed = (lanes: Lanes.Lanes, link: Link): Effect.Effect<never, Broken> =>
  Effect.forever(
    Effect.flatMap(lanes.start(link), (started) =>
      started ? Effect.void : Effect.asVoid(link.request(({ jobs }) => jobs.waitForJob(blockMillis / 1000)))
    )
  )

/** Renews this server's locks, and has BullMQ put back the jobs of servers that did not renew theirs. */
const keepLocks = (lanes: Lanes.Lanes, link: Link, stallTimeout: number, every: number): Effect.Effect<never, Broken> =>
  Effect.gen(function* () {
    while (true) {
      const held = [...lanes.held.values()]
      if (held.length > 0) {
        const [ids, tokens] = [held.map(({ id }) => id), held.map(({ token }) => token)]
        const lost = new Set(yield* link.request(({ jobs }) => jobs.extendLocks(ids, tokens, stallTimeout)))
        for (const entry of held) if (lost.has(entry.id)) lanes.stop(entry, "lost")
      }
      yield* link.request(({ jobs }) => jobs.moveStalledJobsToWait())
      yield* pause(every)
    }
  })

const obeyCancellations = (lanes: Lanes.Lanes, link: Link): Effect.Effect<never, Broken> =>
  Effect.gen(function* () {
    let cursor = "$"
    while (true) {
      const events = yield* link.request((database) => Store.readEvents(database, cursor, blockMillis))
      cursor = events.at(-1)?.cursor ?? cursor
      const ids = events.flatMap((event) => Store.field(event, "jobIds")?.split(" ") ?? [])
      for (const id of ids) lanes.stop(lanes.held.get(id), "cancelled")
    }
  })

/** Removes the finished jobs that no client came for. */
const expire = (link: Link, retention: number): Effect.Effect<never, Broken> =>
  Effect.gen(function* () {
    while (true) {
      const before = Math.floor(Date.now() - retention)
      const removed = yield* link.request(({ jobs }) =>
        Promise.all(["completed", "failed"].map((state) => jobs.cleanJobsByState(state, before, maxExpired)))
      )
      if (removed.every((ids) => ids.length < maxExpired)) yield* pause(Math.min(retention / 2, 60_000))
    }
  })

/** Connects, and serves until the scope closes. */
export const make = <I, A, E, R>(
  job: Contract<I, A, E>,
  run: (input: I) => Effect.Effect<A, E, R>,
  settings: Settings
): Effect.Effect<void, RemoteError, R | Scope.Scope> =>
  Effect.gen(function* () {
    const { address, maxStalls, retention } = settings
    const lockDuration = Math.ceil(settings.stallTimeout)
    const stalledInterval = Math.ceil(lockDuration / 4)
    const locks = { lockDuration, stalledInterval, maxStalledCount: maxStalls }
    const tasks = yield* Tasks.make(run, settings.concurrency)
    const connection = yield* Connection.make({ name: job.name, address, outageTimeout, locks })
    const lanes = yield* Lanes.make(job, tasks, connection, settings)

    yield* connection.onEachLink((link) => keepLocks(lanes, link, lockDuration, stalledInterval))
    yield* connection.onEachLink((link) => obeyCancellations(lanes, link))
    if (retention < Infinity) yield* connection.onEachLink((link) => expire(link, retention))
    // Finalizers run in reverse: the feed stops, the lanes end, and only then do locks stop being renewed.
    yield* Effect.addFinalizer(() => lanes.close)
    yield* connection.onEachLink((link) => feed(lanes, link))
  })
