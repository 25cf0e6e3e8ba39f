import type { Control, Reason, Request, Start, TaskRequest } from "../protocol.js"
import type { Blame } from "./blame.js"
import type { Contexts } from "./context.js"
import type { Copying } from "./copy.js"
import type { Generators } from "./generator.js"
import type { Loaded } from "./load.js"
import type { Reporter } from "./reporter.js"

type Task = (input: unknown, context: unknown) => unknown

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
  const isRecycling = recycle.tasks < Infinity || v8 !== undefined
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

  /**
   * Runs a batch from the claimed `index` on, and gathers the values for as long as they are primitives. Gives the first
   * result that needs more, or else the last, and leaves its index in `progress`. It is apart from `serve` because V8
   * optimizes a small, synchronous loop much sooner.
   */
  const runPlain = (request: TaskRequest, task: Task, progress: { index: number }): unknown => {
    const { count, from, inputs, kind, position } = request
    const mayLoop = (kind === "batch" || kind === "range") && !isRecycling
    for (;;) {
      const { index } = progress
      const value =
        kind === "range" ? task(from + index, contexts.begin(shared)) : task(inputs[index], contexts.begin())
      if (!mayLoop || !copying.isPrimitive(value) || contexts.hasMoved() || index + 1 === count) return value
      if (!claim(position + index + 1, position + index + 2)) return value
      reporter.gatherPrimitive(value)
      progress.index += 1
    }
  }

  /** Runs those inputs of a request that the pool has not taken back. Plain tasks never make it wait. */
  const serve = async (request: TaskRequest): Promise<void> => {
    const { count, kind, position: first } = request
    const task = module.find(request.task)
    const progress = { index: 0 }
    /** The position that the next answer is for: each call of `run` has its own, and a batch has one. */
    let position = first
    let startedAt = 0

    for (let isClaimed = !isSpent && claim(first, first + 1); isClaimed; progress.index++) {
      if (kind === "each" || progress.index === 0) {
        position = first + progress.index
        startedAt = performance.now()
        blame.begin(position)
      }
      let value: unknown
      let reasons: ReadonlyArray<Reason> | undefined
      let unclonable: ReadonlyArray<Reason> | undefined
      try {
        if (task === undefined) throw new TypeError(`${start.url} has no function as its export "${request.task}"`)
        value = runPlain(request, task, progress)
        if (module.isPromise(value)) value = await value
        if (module.isEffect(value)) {
          const outcome = await module.runEffect(value, contexts.signal())
          if ("reasons" in outcome) reasons = outcome.reasons
          else value = outcome.value
        }
        if (kind === "stream" && reasons === undefined) unclonable = await stream(position, value)
      } catch (error) {
        reasons = [["Die", error]]
      }
      if (isRecycling) countTask()

      const next = first + progress.index + 1
      const mayGoOn = progress.index + 1 < count && !isSpent
      if (reasons === undefined && unclonable === undefined) {
        try {
          if (kind === "each") reporter.answer(position, value, contexts.takeMoved(), startedAt, mayGoOn)
          else if (kind !== "stream") reporter.gather(position, value, contexts.takeMoved())
          isClaimed = mayGoOn && claim(next, next + 1)
          if (kind !== "each" && !isClaimed) reporter.finish(position, startedAt)
          continue
        } catch (error) {
          unclonable = [["Die", error]]
        }
      }

      if (kind !== "each") claim(next, first + count) // Skips the rest of a failed batch.
      const told = unclonable ?? reasons!.filter((reason) => !isAbortError(reason))
      reporter.fail(unclonable === undefined ? "failed" : "unclonable", position, told, next - 1 - position)
      isClaimed = kind === "each" && mayGoOn && claim(next, next + 1)
    }

    contexts.end()
    blame.end()
    // The pool has taken the rest back, so no further answer is sure to come.
    if (progress.index < count) reporter.nudge()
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
