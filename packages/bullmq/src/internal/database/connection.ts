/** Keeps a link to the database for as long as a scope lasts, and says when an outage has gone on for too long. */
import * as Clock from "effect/Clock"
import * as Deferred from "effect/Deferred"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import { constVoid, identity } from "effect/Function"
import type * as Scope from "effect/Scope"
import { makeLatch } from "#effect/fibers"
import { RemoteError } from "../../Errors.js"
import { pause, shielded, until } from "../time.js"
import * as Link from "./link.js"

/** What to connect to, and whom to tell. */
export interface Options<D extends Link.Database> extends Link.Role<D> {
  /** The job's name, for messages. */
  readonly name: string
  /** In milliseconds. */
  readonly outageTimeout: number
  /** Called for each link before it is used. The database may have forgotten anything since the one before. */
  readonly onLink?: () => void
  /** Called for each attempt to connect that fails once the outage has lasted `outageTimeout`. */
  readonly onOverdue?: (error: RemoteError) => void
}

/** A succession of links. */
export interface Connection<D> {
  /** Waits for a link that is not broken. */
  readonly link: Effect.Effect<unknown>
  /** The link, if there is one that is not broken. */
  readonly current: () => Link.Link<D> | undefined
  /** In an overdue outage, makes the next attempt now, so that a new call need not wait for its verdict. */
  readonly hurry: () => void
  /** In any outage, makes the next attempt now, and waits a short while for it to succeed or fail. */
  readonly tryAgain: Effect.Effect<void>
  /** Runs `use` on each link in turn, in the background, until the scope closes. */
  readonly onEachLink: (
    use: (link: Link.Link<D>) => Effect.Effect<never, Link.Broken>
  ) => Effect.Effect<void, never, Scope.Scope>
}

// A link that breaks sooner than this does not end an outage. Otherwise a database that takes connections but refuses
// the work (full, say) would keep callers waiting for ever.
const provenAfter = 2000
const minPause = 20
const tryAgainMillis = 2000
const firstReminder = 5000
const lastReminder = 30_000

/** The longest pause between two attempts to connect, in milliseconds. */
export const maxPause = 1000

interface Outage {
  /** On Effect's Clock. */
  readonly since: number
  pause: number
  /** In real time. */
  loggedAt: number
  remindAfter: number
}

const whyBroken = (life: Effect.Effect<Link.Broken, Link.Broken>): Effect.Effect<Link.Broken> =>
  Effect.match(life, { onFailure: identity, onSuccess: identity })

/** Fails if the first attempt does. Interruption abandons that attempt. */
export const make = <D extends Link.Database>(
  options: Options<D>
): Effect.Effect<Connection<D>, RemoteError, Scope.Scope> =>
  Effect.gen(function* () {
    const { address, name, onLink = constVoid, onOverdue = constVoid, outageTimeout } = options
    // Only the driver that the address needs is loaded.
    const { driver } = yield* Effect.promise(async () =>
      address.kind === "redis" ? import("./redis.js") : import("./postgres.js")
    )
    const patience = Math.min(Math.max(outageTimeout / 3, 3000), 60_000)
    const first = yield* Deferred.make<void, RemoteError>()
    const attempted = makeLatch()
    const hurried = makeLatch()
    let latest: Link.Link<D> | undefined
    let outage: Outage | undefined
    let [failedAttempts, overdue] = [0, false]

    const unavailable = (what: string, { error }: Link.Broken) =>
      new RemoteError({
        job: name,
        reason: "Unavailable",
        detail: `${address.label} ${what}: ${address.describe(error)}`
      })

    const announceRecovery = Effect.suspend(() =>
      outage === undefined ? Effect.void : Effect.logInfo(`Remote job "${name}": ${address.label} is back`)
    )
    const countFailure = Effect.sync(() => {
      failedAttempts++
      attempted.open()
    })

    const live = Effect.gen(function* () {
      const link = yield* Effect.tapError(Link.open(options, driver, patience), () => countFailure)
      const since = performance.now()
      onLink()
      latest = link
      overdue = false
      attempted.open()
      yield* Deferred.succeed(first, undefined)
      yield* pause(provenAfter).pipe(Effect.andThen(announceRecovery), Effect.forkScoped)
      const broken = yield* link.broken
      if (performance.now() - broken.silence - since >= provenAfter) outage = undefined
      return broken
    }).pipe(Effect.scoped, whyBroken)

    const supervise = Effect.gen(function* () {
      while (true) {
        const broken = yield* live
        if (latest === undefined) return yield* unavailable("is unavailable", broken)
        const now = yield* Clock.currentTimeMillis
        if (outage === undefined) {
          const since = now - broken.silence
          outage = { since, pause: minPause, loggedAt: performance.now(), remindAfter: firstReminder }
          yield* Effect.logWarning(unavailable("was lost, reconnecting", broken).message)
        } else {
          const error = unavailable(`has been unavailable for ${now - outage.since} ms`, broken)
          overdue = now - outage.since >= outageTimeout
          if (overdue) onOverdue(error)
          if (performance.now() - outage.loggedAt >= outage.remindAfter) {
            outage.loggedAt = performance.now()
            outage.remindAfter = Math.min(outage.remindAfter * 2, lastReminder)
            yield* Effect.logWarning(error.message)
          }
        }
        outage.pause = Math.min(outage.pause * 2, maxPause)
        yield* pause(minPause)
        yield* Effect.raceFirst(hurried.await, pause(outage.pause - minPause))
        hurried.close()
      }
    })
    const report = Effect.exit(Effect.onExit(supervise, (exit) => Deferred.done(first, exit)))
    yield* Effect.uninterruptibleMask((restore) =>
      Effect.flatMap(report.pipe(Effect.interruptible, Effect.forkScoped), (fiber) =>
        Effect.onInterrupt(restore(Deferred.await(first)), () => Fiber.interrupt(fiber))
      )
    )

    const current = () => (latest?.isBroken() === false ? latest : undefined)
    const link = Effect.map(
      until(attempted, () => current() !== undefined),
      () => latest!
    )
    return {
      link,
      current,
      hurry: () => {
        if (overdue) hurried.open()
      },
      tryAgain: Effect.suspend(() => {
        const before = failedAttempts
        hurried.open()
        const verdict = until(attempted, () => current() !== undefined || failedAttempts > before)
        return shielded(Effect.raceFirst(verdict, pause(tryAgainMillis)))
      }),
      onEachLink: (use) =>
        Effect.flatMap(link, (link) => Effect.raceFirst(whyBroken(use(link)), link.broken)).pipe(
          Effect.forever,
          Effect.tapDefect((cause) => Effect.logError(`Remote job "${name}" stopped working`, cause)),
          Effect.interruptible,
          Effect.forkScoped,
          Effect.asVoid
        )
    }
  })
