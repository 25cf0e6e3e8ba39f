/** Knows which task is running, and which one started the code that runs now, through any timers and promises. */
export interface Blame {
  /** The position of the running task, or of the first of its batch. */
  readonly running: () => number | undefined
  readonly begin: (position: number) => void
  readonly end: () => void
  /** Whether an error that surfaces at this moment is the running task's. Code of unknown origin counts as its own. */
  readonly isRunningTask: () => boolean
}

export const blame = (): Blame => {
  const { AsyncLocalStorage, createHook } = process.getBuiltinModule("node:async_hooks")
  const origin = new AsyncLocalStorage<number>()
  let running: number | undefined

  // Before Node 24, following a task makes each of its awaits three times as dear. So it is followed only this far.
  const maxFollowed = 500
  const isDear = parseInt(process.versions.node) < 24
  let followed = 0
  let isCounting = false
  const counter = createHook({
    init: () => {
      if (++followed < maxFollowed) return
      isCounting = false
      counter.disable()
      origin.disable()
    }
  })

  return {
    running: () => running,
    begin: (position) => {
      running = position
      followed = 0
      if (isDear && !isCounting) {
        isCounting = true
        counter.enable()
      }
      origin.enterWith(position)
    },
    end: () => {
      running = undefined
    },
    isRunningTask: () => running !== undefined && (origin.getStore() ?? running) === running
  }
}
