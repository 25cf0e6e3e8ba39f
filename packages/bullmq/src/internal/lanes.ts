/**
 * A server's running jobs. A lane holds one slot and one lock token, and runs jobs for as long as each completion
 * brings the next. Lanes are never interrupted, only their tasks are, so every job that is locked gets unlocked. That
 * lets a lane be a plain async function, which costs each job far less than a fiber's waits and forks.
 */
import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import * as Exit from "effect/Exit"
import * as Runtime from "effect/Runtime"
import { randomBytes } from "node:crypto"
import type { RemoteError } from "../Errors.js"
import type { Connection } from "./connection.js"
import type { Database } from "./drivers.js"
import * as Envelope from "./envelope.js"
import type { Link } from "./link.js"
import * as Store from "./store.js"
import type * as Tasks from "./tasks.js"
import { within } from "./time.js"

/** Checked options. Times are in milliseconds. */
export interface Settings {
  readonly stallTimeout: number
  readonly maxStalls: number
  readonly gracePeriod: number
}

type Stop = "cancelled" | "lost" | "closing"

/** A job that this server has locked. */
export interface Held {
  readonly id: string
  readonly token: string
  /** Why the task is to end early: its caller has gone, its lock has, or the server is closing. */
  stopped: Stop | undefined
  task: Tasks.Task<unknown, unknown> | undefined
}

/** The slots of one server. */
export interface Lanes {
  /** By id. A job whose lock was lost is not among them, even while its task is still ending. */
  readonly held: ReadonlyMap<string, Held>
  /** Interrupts a job's task. The first reason stands. */
  readonly stop: (entry: Held | undefined, why: Stop) => void
  /** Waits for a free slot, and starts a lane in it if a job waits. Gives whether one did. */
  readonly start: (link: Link) => Effect.Effect<boolean>
  /** Takes no more jobs. Those that outlast the grace period are interrupted, awaited and handed back. */
  readonly close: Effect.Effect<void>
}

type Next = Store.Delivery | undefined

const lostLockHint = "A crash, an outage, or a task that blocks the event loop for stallTimeout does that"

/** Lanes start on demand. `close` must have ended before the scope of the connection or the tasks closes. */
export const make = <I, A, E>(
  job: Envelope.Contract<I, A, E>,
  { concurrency, start: startTask }: Tasks.Tasks<I, A, E>,
  connection: Connection,
  { gracePeriod, maxStalls, stallTimeout }: Settings
): Effect.Effect<Lanes> =>
  Effect.gen(function* () {
    const runPromise = Runtime.runPromise(yield* Effect.runtime<never>())
    const codec = Envelope.make(job)
    const held = new Map<string, Held>()
    const freed = Effect.unsafeMakeLatch()
    const graceOver = Effect.unsafeMakeLatch()
    let state: "open" | "draining" | "closing" = "open"
    let lanes = 0
    let onLastTry = false

    const lanesBelow = (limit: number): Effect.Effect<void> =>
      Effect.suspend(() => {
        if (lanes < limit) return Effect.void
        freed.unsafeClose()
        return Effect.zipRight(freed.await, lanesBelow(limit))
      })

    const letGo = (entry: Held) => held.get(entry.id) === entry && held.delete(entry.id)

    const stop: Lanes["stop"] = (entry, why) => {
      if (entry === undefined) return
      entry.stopped ??= why
      if (why === "lost") letGo(entry)
      entry.task?.interrupt()
    }

    /** The outcome of a codec's step, which has most often been reached already. */
    const outcomeOf = <X>(step: Effect.Effect<X, RemoteError>) =>
      Exit.isExit(step) && Exit.isSuccess(step) ? Either.right(step.value as X) : runPromise(Effect.either(step))

    /** Sends until it gets through, so that finished work survives an outage. A closing server gives up. */
    const persist = async <X>(send: (database: Database) => Promise<X>): Promise<X | "lost"> => {
      while (true) {
        const link = connection.current()
        if (link !== undefined) {
          const answer = await link.send(send)
          if (Either.isRight(answer)) return answer.right
        } else if (state === "closing") return "lost"
        else await runPromise(within(Effect.raceFirst(connection.link, graceOver.await), Infinity))
      }
    }

    const logPanic = async (id: string, exit: Exit.Exit<A, E> | undefined) => {
      if (exit === undefined || Exit.isSuccess(exit) || !Cause.isDie(exit.cause)) return
      const message = `Remote job "${job.name}": ${id} panicked, and its caller will not hear of it`
      await runPromise(Effect.logError(message, exit.cause))
    }

    /** Runs one job and unlocks it. Gives the next job, if one came with the completion. */
    const runHeld = async (entry: Held, text: unknown): Promise<Next> => {
      const { id, token } = entry
      const request = await outcomeOf(codec.readRequest(text))
      let exit: Exit.Exit<A, E> | undefined
      let reply: Either.Either<string, RemoteError>
      if (Either.isLeft(request)) reply = Either.left(request.left)
      else {
        const task = (entry.task = startTask(request.right))
        if (entry.stopped !== undefined) task.interrupt()
        exit = await task.exit
        entry.task = undefined
        reply = await outcomeOf(codec.writeReply(exit))
      }

      const cutShort = entry.stopped === "closing" && exit !== undefined && Exit.isInterrupted(exit)
      if (entry.stopped === "cancelled" || cutShort) {
        await logPanic(id, exit)
        await persist((database) => (cutShort ? Store.handBack : Store.drop)(database, id, token))
        return undefined
      }
      const stored = Either.getOrElse(reply, ({ detail, reason }) => Envelope.refusal(reason, detail))
      const next =
        entry.stopped === "lost"
          ? "lost"
          : await persist((database) => Store.complete(database, id, token, stored, state === "open"))
      if (next === "lost") {
        const warning = `Remote job "${job.name}": the lock on ${id} was lost, so it may run again. ${lostLockHint}`
        await runPromise(Effect.logWarning(warning))
      }
      if (next === "lost" || Either.isLeft(reply)) await logPanic(id, exit)
      return next === "lost" ? undefined : next
    }

    const execute = ({ id, request }: Store.Delivery, token: string): Promise<Next> => {
      // A job can come back to the server that lost it before that server has noticed.
      stop(held.get(id), "lost")
      const entry: Held = { id, token, stopped: undefined, task: undefined }
      held.set(id, entry)
      return runHeld(entry, request).finally(() => letGo(entry))
    }

    const skip = (step: (database: Database) => Promise<unknown>): Promise<Next> => persist(step).then(() => undefined)

    const handle = (delivery: Store.Delivery, token: string): Promise<Next> => {
      const { id, request, stalls } = delivery
      if (state !== "open") return skip((database) => Store.handBack(database, id, token))
      if (request === Envelope.cancelled) return skip((database) => Store.drop(database, id, token))
      if (stalls > maxStalls) {
        const detail = `the job lost its server ${stalls} time(s), and maxStalls is ${maxStalls}. ${lostLockHint}`
        return skip((database) => Store.complete(database, id, token, Envelope.refusal("Stalled", detail), false))
      }
      if (stalls === 0 || stalls < maxStalls) return execute(delivery, token)
      // A job that kills servers takes its neighbours with it each time. Keeping their last tries apart saves them.
      if (onLastTry) return skip((database) => Store.handBack(database, id, token, Math.min(stallTimeout, 1000)))
      onLastTry = true
      return execute(delivery, token).finally(() => (onLastTry = false))
    }

    /** Takes a slot. `onTaken` hears whether a job was waiting. */
    const lane = async (link: Link, onTaken: (found: boolean) => void): Promise<void> => {
      // The slot counts from before the request, so that `close` waits for a job that is on its way.
      lanes++
      try {
        const token = randomBytes(12).toString("base64url")
        let delivery = Either.getOrUndefined(await link.send((database) => Store.take(database, token)))
        onTaken(delivery !== undefined)
        while (delivery !== undefined) delivery = await handle(delivery, token)
      } finally {
        lanes--
        freed.unsafeOpen()
      }
    }

    return {
      held,
      stop,
      start: (link) =>
        Effect.zipRight(
          lanesBelow(concurrency),
          Effect.async<boolean>((resume) => void lane(link, (found) => resume(Effect.succeed(found))))
        ),
      close: Effect.gen(function* () {
        state = "draining"
        if (gracePeriod > 0) yield* within(lanesBelow(1), gracePeriod)
        state = "closing"
        graceOver.unsafeOpen()
        for (const entry of held.values()) stop(entry, "closing")
        yield* lanesBelow(1)
      })
    }
  })
