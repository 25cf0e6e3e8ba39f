/** Keeps a link to the database for as long as a scope lasts, and says when an outage has gone on for too long. */
import * as Clock from "effect/Clock"
import * as Deferred from "effect/Deferred"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import { constVoid } from "effect/Function"
import type * as Scope from "effect/Scope"
import { RemoteError } from "../Errors.js"
import type { Address } from "./address.js"
import * as Drivers from "./drivers.js"
import * as Link from "./link.js"
import { pause } from "./time.js"

/** What to connect to, and whom to tell. */
export interface Options extends Drivers.Role {
  readonly address: Address
  /** In milliseconds. */
  readonly outageTimeout: number
  /** Called for each link before it is used. The database may have forgotten anything since the one before. */
  readonly onLink?: () => void
  /** Called for each attempt to connect that fails once the outage has lasted `outageTimeout`. */
  readonly onOverdue?: (error: RemoteError) => void
}

/** A succession of links. */
export interface Connection {
  /** Waits for a link that is not broken. */
  readonly link: Effect.Effect<Link.Link>
  /** The link, if there is one that is not broken. */
  readonly current: () => Link.Link | undefined
  /** In an overdue outage, makes the next attempt now, so that a new call need not wait for its verdict. */
  readonly hurry: () => void
  /** Runs `use` on each link in turn, in the background, until the scope closes. */
  readonly onEachLink: (
    use: (link: Link.Link) => Effect.Effect<never, Link.Broken>
  ) => Effect.Effect<void, never, Scope.Scope>
}

// A link that breaks sooner than this does not end an outage. Otherwise a database that takes connections but refuses
// the work (full, say, or read-only) would keep callers waiting for ever.
const provenAfter = 2000
const minPause = 20
const maxPause = 1000

/** Fails if the first attempt does. Interruption abandons that attempt. */
export const make = (options: Options): Effect.Effect<Connection, RemoteError, Scope.Scope> =>
  Effect.gen(function* () {
    const { address, name, onLink = constVoid, onOverdue = constVoid, outageTimeout } = options
    const openDatabase = yield* Drivers.load(address, options)
    // The least is well above the longest blocking read.
    const patience = Math.min(Math.max(outageTimeout / 3, 3000), 60_000)
    const first = yield* Deferred.make<void, RemoteError>()
    const up = Effect.unsafeMakeLatch()
    const hurried = Effect.unsafeMakeLatch()
    let latest: Link.Link | undefined
    let outage: { readonly since: number; pause: number } | undefined

    const unavailable = (what: string, { error }: Link.Broken) =>
      new RemoteError({
        job: name,
        reason: "Unavailable",
        detail: `${address.label} ${what}: ${address.describe(error)}`
      })

    const announceRecovery = Effect.suspend(() =>
      outage === undefined ? Effect.void : Effect.logInfo(`Remote job "${name}": ${address.label} is back`)
    )

    const live = Effect.gen(function* () {
      const link = yield* Link.open(openDatabase, patience)
      const since = performance.now()
      onLink()
      latest = link
      up.unsafeOpen()
      yield* Deferred.succeed(first, undefined)
      yield* pause(provenAfter).pipe(Effect.zipRight(announceRecovery), Effect.forkScoped)
      const broken = yield* link.broken
      if (performance.now() - broken.silence - since >= provenAfter) outage = undefined
      return broken
    }).pipe(Effect.scoped, Effect.merge)

    const supervise = Effect.gen(function* () {
      while (true) {
        const broken = yield* live
        if (latest === undefined) return yield* unavailable("is unavailable", broken)
        const now = yield* Clock.currentTimeMillis
        hurried.unsafeClose()
        let overdue = false
        if (outage === undefined) {
          outage = { since: now - broken.silence, pause: minPause }
          yield* Effect.logWarning(unavailable("was lost, reconnecting", broken).message)
        } else if (now - outage.since >= outageTimeout) {
          overdue = true
          onOverdue(unavailable(`has been unavailable for ${now - outage.since} ms`, broken))
        }
        outage.pause = Math.min(outage.pause * 2, maxPause)
        yield* pause(minPause)
        yield* Effect.raceFirst(overdue ? hurried.await : Effect.never, pause(outage.pause - minPause))
      }
    })
    yield* Effect.uninterruptibleMask((restore) =>
      Effect.flatMap(supervise.pipe(Effect.intoDeferred(first), Effect.interruptible, Effect.forkScoped), (fiber) =>
        Effect.onInterrupt(restore(Deferred.await(first)), () => Fiber.interrupt(fiber))
      )
    )

    const current = () => (latest?.isBroken() === false ? latest : undefined)
    const link: Effect.Effect<Link.Link> = Effect.suspend(() => {
      const found = current()
      if (found !== undefined) return Effect.succeed(found)
      up.unsafeClose()
      return Effect.zipRight(up.await, link)
    })
    return {
      link,
      current,
      hurry: () => hurried.unsafeOpen(),
      onEachLink: (use) =>
        Effect.flatMap(link, (link) => Effect.raceFirst(Effect.merge(use(link)), link.broken)).pipe(
          Effect.forever,
          Effect.tapDefect((cause) => Effect.logError(`Remote job "${name}" stopped working`, cause)),
          Effect.interruptible,
          Effect.forkScoped,
          Effect.asVoid
        )
    }
  })
