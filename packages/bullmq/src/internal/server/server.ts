/** The serving side: slots, and the loops that feed them, keep their locks and tidy the queue. */
import { QueueEvents, type QueueEventsListener, Worker } from "bullmq"
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import type { Concurrency } from "effect/Types"
import type { RemoteError } from "../../Errors.js"
import type { Address, Place } from "../address.js"
import * as Connection from "../database/connection.js"
import type { Broken, Link, Workshop } from "../database/link.js"
import type { Contract } from "../envelope.js"
import { pause } from "../time.js"
import type { Station } from "./held.js"
import * as Slots from "./slots.js"
import * as Tasks from "./tasks.js"

/** Checked options. Times are in milliseconds. */
export interface Settings extends Slots.Settings {
  readonly address: Address
  readonly place: Place
  /** Checked by the Worker that runs the tasks. */
  readonly concurrency: Concurrency | undefined
  readonly stallTimeout: number
  readonly retention: number
  readonly fleetConcurrency: number | undefined
  readonly fleetRate: { readonly limit: number; readonly interval: number } | undefined
}

interface Cancellations extends QueueEventsListener {
  cancelled: (event: { readonly jobIds?: string }) => void
}

const maxExpired = 1000
// A server outwaits any outage. This only sets how long a silent database is given before it is dialled again.
const outageTimeout = 30_000

/** Stops a job, or for `id/index` one task of a pack. */
const cancel = (slots: Slots.Slots, target: string) => {
  const [id = "", index] = target.split("/")
  if (index === undefined) slots.held.get(id)?.stop("cancelled")
  else slots.held.get(id)?.cancel(Number(index))
}

const renewLocks = (slots: Slots.Slots, link: Link<Station>, duration: number): Effect.Effect<void, Broken> =>
  link.request(async ({ worker }) => {
    const held = [...slots.held.values()]
    if (held.length === 0) return
    const [ids, tokens] = [held.map(({ id }) => id), held.map(({ token }) => token)]
    const lost = new Set(await worker.extendJobLocks(ids, tokens, duration))
    for (const entry of held) if (lost.has(entry.id)) slots.lose(entry)
  })

/** Removes the finished jobs that no client came for, and the events that hold their replies. */
const expire = (link: Link<Station>, retention: number): Effect.Effect<void, Broken> =>
  Effect.flatMap(
    link.request(async ({ layout, queue }) => {
      await layout.trimEvents(Math.max(Math.floor(Date.now() - retention), 0))
      const grace = Math.min(Math.ceil(retention), Date.now())
      return [await queue.clean(grace, maxExpired, "completed"), await queue.clean(grace, maxExpired, "failed")]
    }),
    (removed) =>
      removed.some((ids) => ids.length >= maxExpired) ? Effect.void : pause(Math.min(retention / 2, 60_000))
  )

/** Connects, and serves until the scope closes. */
export const make = <I, A, E, R>(
  job: Contract<I, A, E>,
  run: (input: I) => Effect.Effect<A, E, R>,
  settings: Settings
): Effect.Effect<void, RemoteError, R | Scope.Scope> =>
  Effect.gen(function* () {
    const { address, fleetConcurrency, fleetRate, maxStalls, place, retention } = settings
    const lockDuration = Math.ceil(settings.stallTimeout)
    const stalledInterval = Math.ceil(lockDuration / 4)
    const locks = { lockDuration, stalledInterval, maxStalledCount: maxStalls }
    const tasks = yield* Tasks.make(run, settings.concurrency)
    let onCancelled: (target: string) => void = () => undefined

    const build = ({ adopt, backend, cancellations, layout, options, queue }: Workshop): Station => {
      const events = adopt(new QueueEvents(cancellations, { ...options, blockingTimeout: 1000 }, backend))
      events.on<Cancellations>("cancelled", ({ jobIds = "" }: { readonly jobIds?: string }) =>
        jobIds.split(" ").forEach(onCancelled)
      )
      const worker = new Worker(queue.name, null, { ...options, ...locks, drainDelay: 1, autorun: false }, backend)
      return { queue, layout, worker: adopt(worker) }
    }
    // Each link sets the limits again, since the database may have forgotten them.
    const prepare = async ({ queue }: Station) => {
      if (fleetConcurrency !== undefined) await queue.setGlobalConcurrency(fleetConcurrency)
      if (fleetRate !== undefined) await queue.setGlobalRateLimit(fleetRate.limit, Math.ceil(fleetRate.interval))
    }
    const connection = yield* Connection.make({ name: job.name, address, place, build, prepare, outageTimeout })
    const slots = yield* Slots.make(job, tasks, connection, settings)
    onCancelled = (target) => cancel(slots, target)

    // After an outage every lock may have expired. The search for stalled jobs then waits until all servers have had
    // time to come back and store the values that they kept.
    const firstLink = connection.current()
    const recoverStalled = (link: Link<Station>) =>
      Effect.gen(function* () {
        if (link !== firstLink) yield* pause(Connection.maxPause * 3)
        yield* link.request(({ worker }) => worker.startStalledCheckTimer())
        return yield* Effect.never
      })

    yield* connection.onEachLink(recoverStalled)
    yield* connection.onEachLink((link) =>
      Effect.forever(Effect.andThen(renewLocks(slots, link, lockDuration), pause(stalledInterval)))
    )
    if (retention < Infinity) yield* connection.onEachLink((link) => Effect.forever(expire(link, retention)))
    // Finalizers run in reverse: the feed stops, the jobs end, and only then do locks stop being renewed.
    yield* Effect.addFinalizer(() => slots.close)
    yield* connection.onEachLink(slots.feed)
  })
