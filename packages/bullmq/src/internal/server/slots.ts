/**
 * A server's running jobs. It takes them from BullMQ's `Worker` by hand, and not through a processor, for two reasons.
 * A processor's job is marked as failed if storing its value fails, where ours is stored once the database is back.
 * And a processor's `concurrency` counts jobs, so one server would hoard as many packs as it has room for tasks.
 */
import type { Job } from "bullmq"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import { constVoid } from "effect/Function"
import { randomBytes } from "node:crypto"
import { callback, launcher, makeLatch } from "#effect/fibers"
import type { Connection } from "../database/connection.js"
import type { Link } from "../database/link.js"
import type { Contract } from "../envelope.js"
import { pause, shielded, until, within } from "../time.js"
import * as Attempt from "./attempt.js"
import { Held, type Persist, type Station } from "./held.js"
import type { Tasks } from "./tasks.js"

/** Checked options. Times are in milliseconds. */
export interface Settings {
  readonly maxStalls: number
  readonly gracePeriod: number
}

/** The slots of one server. */
export interface Slots {
  /** By id. A job whose lock was lost is not among them, even while its tasks are still ending. */
  readonly held: ReadonlyMap<string, Held>
  /** Stops a job whose lock is gone. */
  readonly lose: (held: Held) => void
  /** Takes jobs for as long as there is room for them. A job that was on its way at an interruption is handed back. */
  readonly feed: (link: Link<Station>) => Effect.Effect<never>
  /** Takes no more jobs. Those that outlast the grace period are interrupted, awaited and handed back. */
  readonly close: Effect.Effect<void>
}

// Under a rate limit the Worker answers at once that it has no job, and is asked again after this long.
const askAgainMillis = 20

/** `close` must have ended before the scope of the connection or the tasks closes. */
export const make = <I, A, E>(
  job: Contract<I, A, E>,
  tasks: Tasks<I, A, E>,
  connection: Connection<Station>,
  { gracePeriod, maxStalls }: Settings
): Effect.Effect<Slots> =>
  Effect.gen(function* () {
    const { runPromise } = yield* launcher
    const held = new Map<string, Held>()
    const freed = makeLatch()
    const graceOver = makeLatch()
    let state: "open" | "draining" | "closing" = "open"
    // One for each job from before it is asked for until it is unlocked, and one for each further task of a pack.
    let load = 0

    const addLoad = (change: number) => {
      load += change
      if (change < 0 && load < tasks.concurrency) freed.open()
    }
    const loadBelow = (limit: number) => until(freed, () => load < limit)

    const persist: Persist = async (step) => {
      while (true) {
        const link = connection.current()
        if (link !== undefined) {
          const answer = await link.send(step)
          if (Exit.isSuccess(answer)) return answer.value
        } else if (state === "closing") return "lost"
        else await runPromise(shielded(Effect.raceFirst(connection.link, graceOver.await)))
      }
    }

    const attempt = yield* Attempt.make(job, tasks, {
      maxStalls,
      addLoad,
      wantsMore: () => state === "open" && load <= tasks.concurrency,
      areOthersWorking: async () => {
        const before = held.size
        const active = await persist(({ queue }) => queue.getActiveCount())
        return active !== "lost" && active > Math.max(before, held.size)
      }
    })

    const letGo = (entry: Held) => held.get(entry.id) === entry && held.delete(entry.id)
    const lose = (entry: Held) => {
      letGo(entry)
      entry.stop("lost")
    }

    const handle = (job: Job, token: string): Promise<Job | undefined> => {
      const entry = new Held(job, token, persist)
      if (state !== "open") return entry.handBack().then(() => undefined)
      // A job can come back to the server that lost it before that server has noticed.
      const earlier = held.get(entry.id)
      if (earlier !== undefined) lose(earlier)
      held.set(entry.id, entry)
      return attempt(entry).finally(() => letGo(entry))
    }

    /** Fills one slot, for as long as each completion brings the next job. `onTaken` hears if there was a first. */
    const occupy = async (link: Link<Station>, onTaken: (found: boolean) => void): Promise<void> => {
      addLoad(1)
      try {
        const token = randomBytes(12).toString("base64url")
        const answer = await link.send(({ worker }) => worker.getNextJob(token), true)
        const first: Job | undefined = Exit.isSuccess(answer) ? answer.value : undefined
        // A pack's tasks are counted as it is handled, which must be before there seems to be room for another.
        let next = first && handle(first, token)
        onTaken(first !== undefined)
        for (let job = await next; job !== undefined; job = await next) next = handle(job, token)
      } finally {
        addLoad(-1)
      }
    }

    const feed = (link: Link<Station>): Effect.Effect<never> => {
      let misses = 0
      const take = callback<void>((resume) => {
        const askedAt = performance.now()
        void occupy(link, (found) => {
          misses = found || performance.now() - askedAt > askAgainMillis ? 0 : misses + 1
          resume(misses > 2 ? pause(askAgainMillis) : Effect.void)
        })
      })
      return Effect.forever(Effect.andThen(loadBelow(tasks.concurrency), take))
    }

    const close = Effect.gen(function* () {
      state = "draining"
      // This ends the Worker's wait for a job. Its jobs can still be renewed and completed, on the shared connection.
      connection.current()?.database.worker.close(true).catch(constVoid)
      if (gracePeriod > 0) yield* within(loadBelow(1), gracePeriod)
      state = "closing"
      graceOver.open()
      for (const entry of held.values()) entry.stop("closing")
      yield* loadBelow(1)
    })

    return { held, lose, feed, close }
  })
