/** One life of a `Database`: from connecting to the first error, after which every request fails at once. */
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import type * as Scope from "effect/Scope"
import type { Database, Open } from "./drivers.js"
import { pause } from "./time.js"

/** Why a link ended. `error` may be a driver's, so it is never shown as it is. */
export interface Broken {
  readonly error: unknown
  /** How long the database had been silent, in milliseconds. */
  readonly silence: number
}

/** Requests that never hang. */
export interface Link {
  /** A rejection breaks the link. Interruption abandons the answer: the request may still take effect. */
  readonly request: <A>(send: (database: Database) => Promise<A>) => Effect.Effect<A, Broken>
  /** `request` outside a fiber. It never rejects. */
  readonly send: <A>(send: (database: Database) => Promise<A>) => Promise<Either.Either<A, Broken>>
  readonly isBroken: () => boolean
  /** Waits until the link breaks. */
  readonly broken: Effect.Effect<Broken>
}

interface Pending {
  readonly sentAt: number
  /** Cleared once it is answered: a Set keeps what it held alive for a while, and this leads to a whole job. */
  refuse: ((outcome: Either.Either<never, Broken>) => void) | undefined
}

const tickMillis = 500

/** Connects. A request left unanswered for `patience` milliseconds breaks the link, and closing the scope cuts it. */
export const open = (openDatabase: Open, patience: number): Effect.Effect<Link, Broken, Scope.Scope> =>
  Effect.gen(function* () {
    // Requests, oldest first, with the tick at which each was sent. Ticks are counted and not read from a clock, so
    // that the time for which this process was blocked is not held against the database.
    const unanswered = new Set<Pending>()
    let tick = 0
    let broken: Broken | undefined
    const ended = Effect.unsafeMakeLatch()

    const fail = (error: unknown, silence = 0) => {
      if (broken !== undefined) return
      broken = { error, silence }
      ended.unsafeOpen()
      for (const { refuse } of unanswered) refuse?.(Either.left(broken))
      unanswered.clear()
    }

    const database = yield* Effect.acquireRelease(
      Effect.try({ try: () => openDatabase(fail), catch: (error): Broken => ({ error, silence: 0 }) }),
      (database) =>
        Effect.promise(() => {
          fail("the connection was closed")
          return database.close()
        })
    )

    const send = <A>(step: (database: Database) => Promise<A>) =>
      new Promise<Either.Either<A, Broken>>((resolve) => {
        if (broken !== undefined) return resolve(Either.left(broken))
        const pending: Pending = { sentAt: tick, refuse: resolve }
        unanswered.add(pending)
        const answered = (answer: A) => {
          unanswered.delete(pending)
          pending.refuse = undefined
          resolve(Either.right(answer))
        }
        try {
          step(database).then(answered, fail)
        } catch (error) {
          fail(error)
        }
      })
    const request: Link["request"] = (step) => Effect.flatten(Effect.promise(() => send(step)))

    const watch = Effect.sync(() => {
      const [oldest] = unanswered
      const waited = tick - (oldest?.sentAt ?? tick)
      tick++
      if (waited * tickMillis >= patience) fail(`no answer in ${Math.round(patience)} ms`, patience)
    })
    yield* pause(tickMillis).pipe(Effect.zipRight(watch), Effect.forever, Effect.interruptible, Effect.forkScoped)

    yield* request((database) => database.ready())
    return { request, send, isBroken: () => broken !== undefined, broken: Effect.map(ended.await, () => broken!) }
  })
