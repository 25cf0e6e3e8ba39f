import type { Transferable } from "node:worker_threads"

/** A task's second argument. */
export interface Context {
  readonly signal: AbortSignal
}

/** Makes the context of each task in turn. Those of earlier tasks no longer have any effect. */
export interface Contexts {
  readonly begin: (shared?: unknown) => Context
  /** The running task's. */
  readonly signal: () => AbortSignal
  readonly hasMoved: () => boolean
  readonly end: () => void
  /** What the running task has marked for transfer since this was last called. */
  readonly takeMoved: () => ReadonlyArray<Transferable> | undefined
  readonly isAborting: () => boolean
  /** Aborts the running task's signal, if the pool still asks for that. */
  readonly abort: () => void
}

export const contexts = (aborting: Int32Array, workerData: unknown): Contexts => {
  let current: Context | undefined
  let controller: AbortController | undefined
  let moved: Array<Transferable> | undefined

  const isAborting = () => Atomics.load(aborting, 0) === 1
  const abort = () => {
    if (!isAborting()) return
    // It is taken first, since on Deno aborting reads `aborted`, which comes back here.
    const running = controller
    controller = undefined
    running?.abort()
  }

  // A busy loop never lets the abort message in, so reading the signal looks at shared memory too.
  const makeSignal = (owner: Context): AbortSignal => {
    const own = new AbortController()
    const poll = (): boolean => {
      if (owner === current) abort()
      return Reflect.get(AbortSignal.prototype, "aborted", own.signal)
    }
    const throwIfAborted = () => {
      if (poll()) throw own.signal.reason
    }
    if (owner === current) {
      controller = own
      abort()
    }
    return Object.defineProperties(own.signal, { aborted: { get: poll }, throwIfAborted: { value: throwIfAborted } })
  }

  class TaskContext implements Context {
    readonly workerData = workerData
    readonly transfer = (...objects: ReadonlyArray<Transferable>): void => {
      if (this === current) moved = (moved ?? []).concat(objects)
    }
    declare private made: AbortSignal | undefined
    constructor(readonly shared: unknown) {}

    // A signal costs more than a small task, so it is made when it is first read.
    get signal(): AbortSignal {
      return (this.made ??= makeSignal(this))
    }
  }

  return {
    begin: (shared) => {
      controller = moved = undefined
      return (current = new TaskContext(shared))
    },
    signal: () => current!.signal,
    hasMoved: () => moved !== undefined,
    end: () => {
      current = controller = moved = undefined
    },
    takeMoved: () => {
      const taken = moved
      moved = undefined
      return taken
    },
    isAborting,
    abort
  }
}
