import * as Effect from "effect/Effect"
import { type AnyFiber, schedulerOf, usesEventLoop } from "#fibers/current"

/** How many microtasks a spin lasts: a microsecond or two of its own, in which some 30 quick tasks end. */
const SPIN = 64

const resolved = Promise.resolve()
const microtasks = Effect.promise(async () => {
  for (let count = 0; count < SPIN; count++) await resolved
})

/**
 * For a fiber that keeps step with the tasks, and would be woken for each, which costs more than a quick task
 * does. If the backlog is long, this lets the tasks get ahead of it, without letting the event loop turn.
 */
export const spin = (fiber: AnyFiber, backlog: number): Effect.Effect<void> | undefined =>
  backlog >= SPIN && usesEventLoop(schedulerOf(fiber)) ? microtasks : undefined
