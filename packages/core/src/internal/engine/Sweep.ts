import * as Effect from "effect/Effect"
import { constVoid } from "effect/Function"
import { withFiber } from "#fibers/current"
import type { Pacer } from "../fibers/Pacer.js"
import { SLICE } from "./WaitingCallers.js"

/** Cancels a backlog in slices, so that a million tasks do not hold the event loop. Any fiber may lend a hand. */
export class Sweep<T> {
  isDone = false

  constructor(
    private readonly tasks: Iterator<T, void>,
    private readonly cancel: (task: T) => void,
    private readonly onDone: () => void
  ) {}

  slice(): void {
    for (let count = 0; count < SLICE && !this.isDone; count++) {
      const next = this.tasks.next()
      if (!next.done) this.cancel(next.value)
      else {
        this.isDone = true
        this.onDone()
      }
    }
  }

  /** Does the rest, and calls `onSlice` after each part of it. */
  finish(pacer: Pacer, onSlice: () => void): Effect.Effect<void> {
    const step = withFiber((fiber) => {
      this.slice()
      onSlice()
      return pacer.overdueFor(fiber) ?? Effect.void
    })
    return Effect.whileLoop({ while: () => !this.isDone, body: () => step, step: constVoid })
  }
}
