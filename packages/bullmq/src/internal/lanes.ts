/**
 * A server's running jobs. A lane holds one slot and one lock token, and runs jobs for as long as each completion
 * brings the next. Lanes are never interrupted, only their tasks are, so every job that is locked gets unlocked.
 */
import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Fiber from "effect/Fiber"
import * as FiberId from "effect/FiberId"
import { randomUUID } from "node:crypto"
import type { Connection } from "./connection.js"
import type { Database } from "./drivers.js"
import * as Envelope from "./envelope.js"
import type { Link } from "./link.js"
import * as Store from "./store.js"
import { within } from "./within.js"

/** Checked options. Times are in milliseconds. */
export interface Settings {
  readonly concurrency: number
  readonly stallTimeout: number
  readonly maxStalls: number
  readonly gracePeriod: number
}

/** A job that this server has locked. */
export interface Held {
  readonly id: string
  readonly token: string
  /** Interrupts the task, because its caller has gone, its lock has, or the server is closing. */
  readonly stop: (why: Stop) => void
}

type Stop = "cancelled" | "lost" | "closing"

/** The slots of one server. */
export interface Lanes<R> {
  /** By id. A job whose lock was lost is not among them, even while its task is still ending. */
  readonly held: ReadonlyMap<string, Held>
  /** Waits for a free slot, and starts a lane in it if a job waits. Gives whether one did. */
  readonly start: (link: Link) => Effect.Effect<boolean, never, R>
  /** Takes no more jobs. Those that outlast the grace period are interrupted, awaited and handed back. */
  readonly close: Effect.Effect<void>
}

const lostLockHint = "A crash, an outage, or a task that blocks the event loop for stallTimeout does that"

/** Lanes start on demand, with the services of the fiber that starts them. */
export const make = <I, A, E, R>(
  job: Envelope.Contract<I, A, E>,
  run: (input: I) => Effect.Effect<A, E, R>,
  connection: Connection,
  { concurrency, gracePeriod, maxStalls, stallTimeout }: Settings
): Lanes<R> => {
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

  /** Sends until it gets through, so that finished work survives an outage. A closing server gives up. */
  const persist = <X>(send: (database: Database) => Promise<X>): Effect.Effect<X | "lost"> =>
    Effect.suspend(() => {
      const link = connection.current()
      if (link !== undefined) return Effect.catchAll(link.request(send), () => persist(send))
      if (state === "closing") return Effect.succeed("lost")
      return Effect.zipRight(within(Effect.raceFirst(connection.link, graceOver.await), Infinity), persist(send))
    })

  /** Runs one job and unlocks it. Gives the next job, if one came with the completion. */
  const execute = ({ id, request }: Store.Delivery, token: string) =>
    Effect.suspend(() => {
      let stopped: Stop | undefined
      let fiber: Fiber.RuntimeFiber<A, E> | undefined
      let exit: Exit.Exit<A, E> | undefined
      const entry: Held = {
        id,
        token,
        stop: (why) => {
          stopped ??= why
          if (why === "lost") letGo()
          fiber?.unsafeInterruptAsFork(FiberId.none)
        }
      }
      const letGo = () => held.get(id) === entry && held.delete(id)
      // A job can come back to the server that lost it before that server has noticed.
      held.get(id)?.stop("lost")
      held.set(id, entry)

      const logPanic = Effect.suspend(() =>
        exit !== undefined && Exit.isFailure(exit) && Cause.isDie(exit.cause)
          ? Effect.logError(`Remote job "${job.name}": ${id} panicked, and its caller will not hear of it`, exit.cause)
          : Effect.void
      )

      const runTask = ({ annotations, input, parent }: Envelope.Request<I>) => {
        // One step both checks for a stop and makes the fiber known, so that no stop falls between the two.
        let task = Effect.withFiberRuntime<A, E, R>((self) => {
          fiber = self
          return stopped === undefined ? run(input) : Effect.interrupt
        })
        if (parent) task = Effect.withParentSpan(task, parent)
        if (annotations) task = Effect.annotateLogs(task, annotations)
        return Effect.flatMap(Effect.fork(Effect.interruptible(task)), Fiber.await)
      }

      const unlock = (reply: string): Effect.Effect<Store.Delivery | undefined> => {
        const cutShort = stopped === "closing" && exit !== undefined && Exit.isInterrupted(exit)
        if (stopped === "cancelled" || cutShort) {
          const release = persist((database) => (cutShort ? Store.handBack : Store.drop)(database, id, token))
          return Effect.as(Effect.zipRight(logPanic, release), undefined)
        }
        const completion =
          stopped === "lost"
            ? Effect.succeed("lost" as const)
            : persist((database) => Store.complete(database, id, token, reply, state === "open"))
        return Effect.flatMap(completion, (next) => {
          if (next !== "lost") return Effect.succeed(next)
          const warning = `Remote job "${job.name}": the lock on ${id} was lost, so it may run again. ${lostLockHint}`
          return Effect.as(Effect.zipRight(Effect.logWarning(warning), logPanic), undefined)
        })
      }

      return codec.readRequest(request).pipe(
        Effect.flatMap(runTask),
        Effect.flatMap((ended) => codec.writeReply((exit = ended))),
        Effect.catchAll(({ detail, reason }) => Effect.as(logPanic, Envelope.refusal(reason, detail))),
        Effect.flatMap(unlock),
        Effect.ensuring(Effect.sync(letGo))
      )
    })

  const handle = (delivery: Store.Delivery, token: string): Effect.Effect<Store.Delivery | undefined, never, R> => {
    const { id, request, stalls } = delivery
    const skip = (step: (database: Database) => Promise<unknown>) => Effect.as(persist(step), undefined)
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
    return Effect.ensuring(
      execute(delivery, token),
      Effect.sync(() => (onLastTry = false))
    )
  }

  const lane = (first: Store.Delivery, token: string) =>
    Effect.iterate(first as Store.Delivery | undefined, {
      while: (delivery) => delivery !== undefined,
      body: (delivery) => handle(delivery, token)
    })

  const free = Effect.sync(() => {
    lanes--
    freed.unsafeOpen()
  })

  const startNow = (link: Link) =>
    Effect.suspend(() => {
      // The slot counts from before the request, so that `close` waits for a job that is on its way.
      lanes++
      const token = randomUUID()
      const taken = Effect.orElseSucceed(
        link.request((database) => Store.take(database, token)),
        () => undefined
      )
      // The lane is a daemon because it outlives the link. `close` awaits it.
      return Effect.flatMap(taken, (first) =>
        first === undefined
          ? Effect.as(free, false)
          : Effect.as(Effect.forkDaemon(Effect.ensuring(lane(first, token), free)), true)
      )
    })

  return {
    held,
    start: (link) => Effect.zipRight(lanesBelow(concurrency), Effect.uninterruptible(startNow(link))),
    close: Effect.gen(function* () {
      state = "draining"
      if (gracePeriod > 0) yield* within(lanesBelow(1), gracePeriod)
      state = "closing"
      graceOver.unsafeOpen()
      for (const entry of held.values()) entry.stop("closing")
      yield* lanesBelow(1)
    })
  }
}
