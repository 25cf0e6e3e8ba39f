/**
 * On Effect 4, resuming, interrupting or starting a fiber runs it inside that very call. The engine needs nobody to run
 * during one of its steps, so all three are put off until the step is over.
 */
import type * as Fiber from "effect/Fiber"
import * as Scheduler from "effect/Scheduler"
import { Fifo } from "../../collections/Fifo.js"

/** So many actions run in a row, and then the scheduler's other tasks, timers and I/O get a turn. */
const IN_A_ROW = 4096

const resolved = Promise.resolve()

/** The actions that are put off for the fibers of one scheduler, in order. */
export class Deferrer {
  private readonly actions = new Fifo<() => void>()
  private size = 0
  private isEmptying = false
  /** Whether a microtask or a task of the dispatcher's is on its way, and whether the actions must wait for it. */
  private isAsked = false
  private isResting = false

  /** Effect's default dispatcher takes a turn of the event loop, for which a microtask stands in. */
  constructor(
    private readonly dispatcher: Scheduler.SchedulerDispatcher,
    private readonly isDefault: boolean
  ) {}

  defer(action: () => void): void {
    this.actions.push(action)
    this.size++
    if (this.isEmptying || this.isAsked) return
    this.isAsked = true
    if (this.isDefault) void resolved.then(this.onTurn)
    else this.dispatcher.scheduleTask(this.onTurn, 0)
  }

  /** Runs a step that no other step or wait of the engine's has called, and straight afterwards what is put off. */
  settle<X, Y>(step: (first: X, second: Y) => void, first: X, second: Y): void {
    if (this.isEmptying || this.isResting) return step(first, second)
    this.empty(step, first, second)
  }

  private readonly onTurn = (): void => this.empty(() => (this.isAsked = this.isResting = false), undefined, undefined)

  private empty<X, Y>(step: (first: X, second: Y) => void, first: X, second: Y): void {
    this.isEmptying = true
    try {
      step(first, second)
      for (let count = 0; this.size > 0 && count < IN_A_ROW; count++) {
        this.size--
        this.actions.shift()()
      }
    } finally {
      this.isEmptying = false
      if (this.size > 0 && !this.isAsked) {
        this.isAsked = this.isResting = true
        this.dispatcher.scheduleTask(this.onTurn, 0)
      }
    }
  }
}

const isDefault = (scheduler: Scheduler.Scheduler): boolean =>
  scheduler instanceof Scheduler.MixedScheduler &&
  scheduler.setImmediate === new Scheduler.MixedScheduler().setImmediate

/** `runSync` has a scheduler of its own, and flushes only its first fiber's dispatcher, which so serves all the others. */
const bySchedulers = new WeakMap<Scheduler.Scheduler, Deferrer>()

export const deferrerOf = (fiber: Fiber.Fiber<unknown, unknown>): Deferrer => {
  const { scheduler } = fiber.cache
  let deferrer = bySchedulers.get(scheduler)
  if (deferrer === undefined) {
    bySchedulers.set(scheduler, (deferrer = new Deferrer(fiber.currentDispatcher, isDefault(scheduler))))
  }
  return deferrer
}
