/** One run of an effect under one seed. */
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import type * as Scope from "effect/Scope"
import { callback, interruptNow, isRunning, type RunningFiber, Timeout } from "#effect/names"
import { Seeded } from "#effect/Seeded"

/** The timeout is counted in this many ticks, so that a pause of the whole process costs only one. */
const TICKS = 10

/** The longest delay that a timer takes. */
const MAX_DELAY = 2 ** 31 - 1

/** The fiber's Exit, or nothing if its run is stuck: for `millis` of real time it has only waited, or only spun. */
const watch = <A, E>(
  fiber: RunningFiber<A, E>,
  shuffler: Seeded,
  millis: number
): Effect.Effect<Exit.Exit<A, E> | undefined> =>
  Effect.suspend(() => {
    let timer: ReturnType<typeof setInterval> | undefined
    const ended = callback<Exit.Exit<A, E> | undefined>((resume) => {
      let { rests } = shuffler
      let ticks = 0
      const tick = () => {
        ticks = rests === shuffler.rests ? ticks + 1 : 0
        rests = shuffler.rests
        if (ticks >= TICKS) resume(Effect.succeed(undefined))
      }
      timer = setInterval(tick, Math.min(millis / TICKS, MAX_DELAY))
      fiber.addObserver((exit) => resume(Effect.succeed(exit)))
    })
    return Effect.ensuring(
      ended,
      Effect.sync(() => clearInterval(timer))
    )
  })

const stuck = (millis: number) =>
  Exit.fail(
    new Timeout(
      `The run was stuck for ${Duration.format(Duration.millis(millis))} of real time. ` +
        "If it only waits for something slow, raise the timeout option."
    )
  )

/** Gives the Exit of the run. If it is stuck or this is interrupted, the run is interrupted and awaited first. */
export const run = <A, E, R>(
  effect: Effect.Effect<A, E, R>,
  seed: number,
  millis: number
): Effect.Effect<Exit.Exit<A, E | Timeout>, never, Exclude<R, Scope.Scope>> =>
  Effect.suspend(() => {
    const scheduler = new Seeded(seed)
    const start = scheduler.fork(Effect.scoped(effect))
    const end = (fiber: RunningFiber<A, E>) => {
      if (!isRunning(fiber)) return Effect.void
      interruptNow(fiber)
      return Effect.map(watch(fiber, scheduler, millis), (exit) => exit ?? scheduler.halt())
    }
    const watched = Effect.acquireUseRelease(
      start,
      (fiber) => Effect.map(watch(fiber, scheduler, millis), (exit) => exit ?? stuck(millis)),
      end
    )
    return scheduler.withFreshTestClock(watched)
  })
