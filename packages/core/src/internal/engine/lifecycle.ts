/** Making an engine, waiting for it, and ending it. */
import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import { constVoid } from "effect/Function"
import * as Scope from "effect/Scope"
import { WouldDeadlockError } from "../../Errors.js"
import type { Config } from "./Config.js"
import { unlessDeadlocked } from "./deadlock.js"
import { Engine } from "./Engine.js"
import { type AnyFiber, enclosingJob } from "./Job.js"
import { home } from "./Lanes.js"

/**
 * Builds a Config on the fiber that makes the engine. `self` gives that engine to the Config's callbacks, later. What
 * this throws, such as a bad option, is a defect.
 */
export type Configure<I, A, E, B, EB> = (fiber: AnyFiber, self: () => Engine<I, A, E, B, EB>) => Config<I, A, E, B, EB>

const open = <I, A, E, B, EB>(configure: Configure<I, A, E, B, EB>): Effect.Effect<Engine<I, A, E, B, EB>> =>
  Effect.map(home, (home) => {
    const engine: Engine<I, A, E, B, EB> = new Engine(
      configure(home.fiber, () => engine),
      home
    )
    return engine
  })

/** An engine that ends with the scope. With `warn`, a scope that succeeds and drops accepted inputs logs that. */
export const make = <I, A, E, B = void, EB = never>(
  configure: Configure<I, A, E, B, EB>,
  warn = true
): Effect.Effect<Engine<I, A, E, B, EB>, never, Scope.Scope> =>
  // Not `acquireRelease`, which closes with the maker's FiberRefs and so hides that a task is closing its own scope.
  Effect.flatMap(Effect.scope, (scope) =>
    Effect.tap(open(configure), (engine) =>
      Scope.addFinalizerExit(scope, (exit) => close(engine, warn && Exit.isSuccess(exit)))
    )
  ).pipe(Effect.uninterruptible)

/** An engine that ends with `body`. */
export const use = <I, A, E, B, EB, X, EX, RX>(
  configure: Configure<I, A, E, B, EB>,
  body: (engine: Engine<I, A, E, B, EB>) => Effect.Effect<X, EX, RX>
): Effect.Effect<X, EX, RX> => Effect.acquireUseRelease(open(configure), body, (engine) => close(engine, false))

/** The error for a wait that is made from the engine's own job. */
export const fromInside = (subject: string, member: string): WouldDeadlockError =>
  new WouldDeadlockError({
    operation: `${subject}.${member}`,
    reason: `it was called from a task that this ${subject} is running`
  })

/** Runs `effect`, which waits for the engine's running jobs until `isOver`, unless the caller is what holds them up. */
export const awaitJobs = <I, A, E, B, EB, X, EX>(
  engine: Engine<I, A, E, B, EB>,
  fiber: AnyFiber,
  member: string,
  isOver: () => boolean,
  effect: Effect.Effect<X, EX>
): Effect.Effect<X, EX> => {
  const { subject } = engine.config
  if (enclosingJob(fiber, engine) !== undefined) return Effect.die(fromInside(subject, member))
  return unlessDeadlocked(fiber, `${subject}.${member}`, () => (isOver() ? [] : engine.lanes.jobs()), effect)
}

/** Waits for the outcome, without asking for it. */
export const outcome = <I, A, E, B, EB>(engine: Engine<I, A, E, B, EB>): Effect.Effect<B, EB> =>
  Effect.flatMap(engine.outcome.await(), (exit) => {
    engine.delivered = true
    return exit
  })

/** Closes to outside calls and gives the outcome. Interruption ends this wait alone. */
export const wait = <I, A, E, B, EB>(engine: Engine<I, A, E, B, EB>): Effect.Effect<B, EB> => {
  const drain = Effect.suspend(() => {
    engine.drain()
    return outcome(engine)
  })
  return Effect.withFiberRuntime((fiber) => awaitJobs(engine, fiber, "wait", () => false, drain))
}

/** Waits until no task is outstanding. Interruption ends this wait alone. */
export const idle = <I, A, E, B, EB>(engine: Engine<I, A, E, B, EB>): Effect.Effect<void> =>
  Effect.withFiberRuntime((fiber) => {
    const quiet = engine.outstanding === 0 ? undefined : engine.quiet.next()
    const isOver = () => quiet === undefined || quiet.value !== undefined
    return awaitJobs(engine, fiber, "idle", isOver, Effect.asVoid(quiet?.await() ?? Effect.void))
  })

/** Waits until the tasks that have been given a slot have started, which takes only the lanes' next turn. */
export const started = <I, A, E, B, EB>({ dispatch }: Engine<I, A, E, B, EB>): Effect.Effect<void> =>
  Effect.suspend(() => {
    const tasks = dispatch.admitted.toArray()
    const isPending = () => {
      while (tasks.length > 0 && tasks.at(-1)!.stage !== "Admitted") tasks.pop()
      return tasks.length > 0
    }
    return Effect.whileLoop({ while: isPending, body: () => dispatch.left.next().await(), step: constVoid })
  })

/**
 * Drains for the grace period, if there is one, then interrupts what is left and waits for its finalizers. From the
 * engine's own job it can only interrupt. It cannot be interrupted, and may be repeated.
 */
export const close = <I, A, E, B, EB>(engine: Engine<I, A, E, B, EB>, warn: boolean): Effect.Effect<void> =>
  Effect.withFiberRuntime<unknown>((fiber) => {
    const { gracePeriod } = engine.config
    const inside = enclosingJob(fiber, engine) !== undefined
    let dropped = 0
    const abort = () => {
      if (engine.state._tag !== "Aborting") dropped = engine.outstanding
      engine.abort(Cause.interrupt(fiber.id()))
    }
    if (gracePeriod === undefined || inside || engine.state._tag === "Closed") abort()
    else {
      engine.lanes.after(gracePeriod, abort)
      engine.drain()
    }
    if (inside) return Effect.void
    return Effect.flatMap(engine.outcome.await(), (exit): Effect.Effect<unknown> => {
      const unseen = !engine.delivered && Exit.isFailure(exit) && !Cause.isInterruptedOnly(exit.cause)
      engine.delivered = true
      if (unseen) return engine.report("failed, and nobody waited for it", exit.cause).await
      if (!warn || dropped === 0) return Effect.void
      const warning = Effect.logWarning(
        `${engine.label}: its scope ended and dropped ${dropped} accepted input${dropped === 1 ? "" : "s"}. ` +
          "To let them finish, call wait before the scope ends."
      )
      return engine.lanes.fork(warning).await
    })
  }).pipe(Effect.asVoid, Effect.uninterruptible)
