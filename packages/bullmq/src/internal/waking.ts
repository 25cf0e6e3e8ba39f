/** What plain callbacks and promises use to reach fibers. `#effect/fibers` makes these for each version of Effect. */
import type * as Effect from "effect/Effect"

/** A gate that fibers wait at. They go on after `open` has returned. */
export interface Latch {
  readonly await: Effect.Effect<void>
  readonly open: () => void
  readonly close: () => void
}

/** Runs effects with the services of the fiber that made it. */
export interface Launcher {
  readonly runPromise: <A>(effect: Effect.Effect<A>) => Promise<A>
  /** Gives the function that interrupts the fiber. */
  readonly runFork: (effect: Effect.Effect<unknown>) => () => void
}
