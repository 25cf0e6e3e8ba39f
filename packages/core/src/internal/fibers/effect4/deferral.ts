/**
 * On Effect 4, resuming, interrupting or starting a fiber runs it inside that very call. The engine needs nobody to run
 * during one of its steps, so all three are put off until the step is over.
 */
import type * as Fiber from "effect/Fiber"
import * as Scheduler from "effect/Scheduler"
import { Fifo } from "../../collections/Fifo.js"

export interface Deferrer {
  readonly defer: (action: () => void) => void
  /** Runs a step that no other step or wait of the engine's has called, and straight afterwards what it has put off. */
  readonly settle: <X>(step: (argument: X) => void, argument: X) => void
}

/** Effect's own dispatcher takes a turn of the event loop, so it is asked only if nothing is about to empty the queue. */
const queued = (dispatcher: Scheduler.SchedulerDispatcher): Deferrer => {
  const actions = new Fifo<() => void>()
  let size = 0
  let isEmptying = false
  let isDispatched = false
  const settle: Deferrer["settle"] = (step, argument) => {
    if (isEmptying) return step(argument)
    isEmptying = true
    try {
      step(argument)
      while (size > 0) {
        size--
        actions.shift()()
      }
    } finally {
      isEmptying = false
    }
  }
  const onDispatch = () => settle(() => (isDispatched = false), undefined)
  const defer = (action: () => void) => {
    actions.push(action)
    size++
    if (isEmptying || isDispatched) return
    isDispatched = true
    dispatcher.scheduleTask(onDispatch, 0)
  }
  return { defer, settle }
}

/** TestClock's scheduler, or the user's own, must see every action. */
const dispatched = (dispatcher: Scheduler.SchedulerDispatcher): Deferrer => ({
  defer: (action) => dispatcher.scheduleTask(action, 0),
  settle: (step, argument) => step(argument)
})

/** `runSync` has a scheduler of its own, and flushes only its first fiber's dispatcher, which so serves all the others. */
const bySchedulers = new WeakMap<Scheduler.Scheduler, Deferrer>()

export const deferrerOf = (fiber: Fiber.Fiber<unknown, unknown>): Deferrer => {
  const { scheduler } = fiber.cache
  let deferrer = bySchedulers.get(scheduler)
  if (deferrer === undefined) {
    deferrer = (scheduler instanceof Scheduler.MixedScheduler ? queued : dispatched)(fiber.currentDispatcher)
    bySchedulers.set(scheduler, deferrer)
  }
  return deferrer
}
