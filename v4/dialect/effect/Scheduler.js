export * from "effect/Scheduler"

const resolved = Promise.resolve()

export const defaultScheduler = { scheduleTask: (task) => void resolved.then(task) }

export const make = (scheduleTask, shouldYield) => ({
  executionMode: "async",
  shouldYield: (fiber) => shouldYield(fiber) !== false,
  makeDispatcher: () => ({ scheduleTask, flush: () => {} })
})
