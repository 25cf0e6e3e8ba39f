import type { Control, Reason, Request, Start, TaskRequest } from "../protocol.js"
import type { Blame } from "./blame.js"
import type { Contexts } from "./context.js"
import type { Copying } from "./copy.js"
import type { Generators } from "./generator.js"
import type { Loaded } from "./load.js"
import type { Reporter } from "./reporter.js"

export interface Equipment {
  readonly start: Start
  readonly module: Loaded
  readonly reporter: Reporter
  readonly blame: Blame
  readonly copying: Copying
  readonly contexts: Contexts
  readonly generators: Generators
}

/**
 * Serves requests, one task at a time: that is what gives a crash exactly one culprit. Gives what passes a `Control`
 * on to the running task.
 */
export const work = (equipment: Equipment): ((control: Control) => void) => {
  const { performance } = process.getBuiltinModule("node:perf_hooks")
  const { blame, contexts, copying, generators, module, reporter, start } = equipment
  const { cursor, port, recycle } = start
  const v8 = recycle.heapBytes === Infinity ? undefined : process.getBuiltinModule("node:v8")
  let shared: unknown
  let tasksRun = 0
  let isSpent = false

  const claim = (position: number, next: number): boolean =>
    Atomics.compareExchange(cursor, 0, position | 0, next | 0) === (position | 0)

  /** Comes before the task's answer, so that the pool never takes a spent thread for an idle one. */
  const countTask = (): void => {
    isSpent = ++tasksRun >= recycle.tasks || (v8?.getHeapStatistics().used_heap_size ?? 0) >= recycle.heapBytes
    if (isSpent) reporter.post({ kind: "spent" })
  }

  const isAbortError = ([, value]: Reason): boolean =>
    contexts.isAborting() && (Object(value) as Partial<Error>).name === "AbortError"

  /** Sends what a generator yields. Gives the error, if a value could not be cloned. */
  const stream = async (position: number, source: unknown): Promise<ReadonlyArray<Reason> | undefined> => {
    let unclonable: ReadonlyArray<Reason> | undefined
    await generators.run(position, source, (value) => {
      try {
        reporter.gather(position, value, contexts.takeMoved())
        reporter.flush(position)
      } catch (error) {
        unclonable = [["Die", error]]
      }
      return unclonable === undefined
    })
    return unclonable
  }

  /** Runs those inputs of a request that the pool has not taken back. Plain tasks never make it wait. */
  const serve = async ({ count, from, inputs, kind, position: first, task: name }: TaskRequest): Promise<void> => {
    const task = module.find(name)
    /** The position that the next answer is for: each call of `run` has its own, and a batch has one. */
    let position = first
    let startedAt = 0
    let isClaimed = !isSpent && claim(first, first + 1)
    let index = 0

    for (; isClaimed; index++) {
      if (kind === "each" || index === 0) {
        position = first + index
        startedAt = performance.now()
        blame.begin(position)
      }
      let value: unknown
      let reasons: ReadonlyArray<Reason> | undefined
      let unclonable: ReadonlyArray<Reason> | undefined
      try {
        if (task === undefined) throw new TypeError(`${start.url} has no function as its export "${name}"`)
        const context = contexts.begin(kind === "range" ? shared : undefined)
        value = task(kind === "range" ? from + index : inputs[index], context)
        if (module.isPromise(value)) value = await value
        if (module.isEffect(value)) {
          const outcome = await module.runEffect(value, context.signal)
          if ("reasons" in outcome) reasons = outcome.reasons
          else value = outcome.value
        }
        if (kind === "stream" && reasons === undefined) unclonable = await stream(position, value)
      } catch (error) {
        reasons = [["Die", error]]
      }
      countTask()

      const next = first + index + 1
      const mayGoOn = index + 1 < count && !isSpent
      if (reasons === undefined && unclonable === undefined) {
        try {
          if (kind === "each") reporter.answer(position, value, contexts.takeMoved(), startedAt, mayGoOn)
          else if (kind !== "stream") reporter.gather(position, value, contexts.takeMoved())
          isClaimed = mayGoOn && claim(next, next + 1)
          if (kind === "each" || isClaimed) continue
          reporter.flush(position)
          reporter.post({
            kind: "done",
            position,
            millis: performance.now() - startedAt,
            value: undefined,
            buffers: []
          })
          break
        } catch (error) {
          unclonable = [["Die", error]]
        }
      }

      if (kind !== "each") claim(next, first + count) // Skips the rest of a failed batch.
      reporter.discard()
      const failure = reporter.failure(unclonable ?? reasons!.filter((reason) => !isAbortError(reason)))
      const succeeded = first + index - position
      reporter.post({ kind: unclonable === undefined ? "failed" : "unclonable", position, failure, succeeded })
      isClaimed = kind === "each" && mayGoOn && claim(next, next + 1)
    }

    contexts.end()
    blame.end()
    // The pool has taken the rest back, so no further answer is sure to come.
    if (index < count) reporter.nudge()
  }

  // While a task waits, requests stay in the port, so that reading one cannot crash the task of another. Deno drops
  // what arrives at a port without a listener, so there they are read and wait here.
  const canPause = !("Deno" in globalThis)
  const waiting: Array<Request> = []
  let isBusy = false

  const serveWaiting = (): void => {
    while (!isBusy && waiting.length > 0) {
      const request = waiting.shift()!
      copying.restoreBuffers(request)
      if (request.kind === "share") {
        shared = request.value
        continue
      }
      const served = serve(request)
      isBusy = blame.running() !== undefined
      if (!isBusy) continue
      if (canPause) port.off("message", onRequest)
      void served.then(() => {
        isBusy = false
        if (canPause) port.on("message", onRequest)
        serveWaiting()
      })
    }
  }

  const onRequest = (request: Request): void => {
    waiting.push(request)
    serveWaiting()
  }
  port.on("message", onRequest)

  return (control) => {
    if (control.kind === "taken") return generators.onTaken(control.position, control.count)
    contexts.abort()
    generators.wake()
  }
}
