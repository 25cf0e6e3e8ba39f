import type { Transferable } from "node:worker_threads"
import type { Answer, Nudge, Reason, Request, Start } from "../protocol.js"
import type { jot as Jot } from "./jot.js"
import type { Loaded } from "./load.js"
import type { pack as Pack } from "./pack.js"

export interface Work {
  /** Aborts the running task's signal, if the pool still asks for that. */
  readonly abort: () => void
  /** Whether an error that surfaces at this moment may be the running task's. */
  readonly isToBlame: () => boolean
}

/** Serves requests, one task at a time: that is what gives a crash exactly one culprit. */
export const work = (start: Start, module: Loaded, pack: typeof Pack, jot: typeof Jot): Work => {
  const { AsyncLocalStorage } = process.getBuiltinModule("node:async_hooks")
  const { performance } = process.getBuiltinModule("node:perf_hooks")
  const { workerData } = process.getBuiltinModule("node:worker_threads")
  const { aborting, cursor, port, quietMillis } = start
  const write = jot(start.journal)

  /** The position of the piece that started the code now running, through any timers and promises. */
  const origin = new AsyncLocalStorage<number>()
  let running: number | undefined
  let context: Context | undefined
  let controller: AbortController | undefined
  let transfers: Array<Transferable> = []
  let shared: unknown
  let postedAt = 0
  /** Whether the journal has been written since then. */
  let jotted = false

  const isAborting = () => Atomics.load(aborting, 0) === 1
  const abort = () => {
    if (isAborting()) controller?.abort()
  }

  // A busy loop never lets the abort message in, so reading the signal looks at shared memory too.
  const makeSignal = (owner: Context): AbortSignal => {
    const own = new AbortController()
    const poll = (): boolean => {
      if (owner === context) abort()
      return Reflect.get(AbortSignal.prototype, "aborted", own.signal)
    }
    const throwIfAborted = () => {
      if (poll()) throw own.signal.reason
    }
    if (owner === context) {
      controller = own
      abort()
    }
    return Object.defineProperties(own.signal, { aborted: { get: poll }, throwIfAborted: { value: throwIfAborted } })
  }

  const transfer = (...objects: ReadonlyArray<Transferable>): void => {
    if (origin.getStore() === running) transfers.push(...objects)
  }

  // A signal costs more than a small task, so it is made when it is first read.
  class Context {
    declare readonly shared: unknown
    declare readonly workerData: unknown
    declare readonly transfer: typeof transfer
    declare private made: AbortSignal | undefined
    constructor(value: unknown) {
      this.shared = value
      this.workerData = workerData
      this.transfer = transfer
    }
    get signal(): AbortSignal {
      return (this.made ??= makeSignal(this))
    }
  }

  const claim = (position: number, next: number): boolean =>
    Atomics.compareExchange(cursor, 0, position | 0, next | 0) === (position | 0)

  const post = (message: Answer | Nudge): void => {
    try {
      port.postMessage(message, message[0] === "done" && transfers.length > 0 ? Array.from(new Set(transfers)) : [])
    } catch (error) {
      port.postMessage(["unclonable", pack(error)] satisfies Answer)
    }
    postedAt = performance.now()
    jotted = false
  }

  /** Answers a call of `run`. The journal is used only if another input has been sent, whose turn will tell of it. */
  const answerEach = (position: number, isLast: boolean, value: unknown, startedAt: number): void => {
    const now = performance.now()
    const hasNext = !isLast || ((Atomics.load(cursor, 1) - position) | 0) > 1
    const mayWait = hasNext && now - postedAt < quietMillis && transfers.length === 0
    if (mayWait && write(position, value, now - startedAt)) jotted = true
    else post(["done", value, now - startedAt])
  }

  const isAbortError = ([, value]: Reason): boolean =>
    isAborting() && (Object(value) as Partial<Error>).name === "AbortError"

  /** Runs the inputs `from` to `to` of a request, the first of them claimed already. Plain tasks never make it wait. */
  const runPiece = async (request: Exclude<Request, { 0: "share" }>, from: number, to: number): Promise<void> => {
    const [kind, position, name] = request
    const startedAt = performance.now()
    const values: Array<unknown> = []
    let reasons: ReadonlyArray<Reason> | undefined
    let index = from
    try {
      const task = module.find(name)
      if (task === undefined) throw new TypeError(`${start.url} has no function as its export "${name}"`)
      do {
        controller = undefined
        context = new Context(kind === "range" ? shared : undefined)
        let value = task(request[0] === "range" ? request[3] + index : request[3][index], context)
        if (module.isPending(value)) {
          const outcome = await module.settle(value, context)
          if ("reasons" in outcome) {
            reasons = outcome.reasons
            break
          }
          value = outcome.value
        }
        values.push(value)
      } while (++index < to && claim(position + index, position + index + 1))
    } catch (error) {
      reasons = [["Die", error]]
    }
    if (reasons !== undefined) {
      claim(position + index + 1, position + to) // Skips the rest of a failed batch.
      post(["failed", pack(reasons.filter((reason) => !isAbortError(reason)))])
    } else if (request[0] === "each") answerEach(position + from, to === request[3].length, values[0], startedAt)
    else post(["done", values, performance.now() - startedAt])
    running = context = controller = undefined
    if (transfers.length > 0) transfers = []
  }

  const serve = async (request: Request): Promise<void> => {
    if (request[0] === "share") {
      shared = request[1]
      return
    }
    const count = request[0] === "range" ? request[4] : request[3].length
    const step = request[0] === "each" ? 1 : count
    for (let from = 0; from < count; from += step) {
      if (!claim(request[1] + from, request[1] + from + 1)) {
        if (jotted) post(["nudge"])
        return
      }
      running = request[1] + from
      const piece = origin.run(running, runPiece, request, from, from + step)
      if (running === undefined) continue
      // Requests stay in the port meanwhile, so that reading one cannot crash the task of another.
      port.off("message", onRequest)
      await piece
      port.on("message", onRequest)
    }
  }

  const onRequest = (request: Request): void => void serve(request)
  port.on("message", onRequest)

  return { abort, isToBlame: () => running !== undefined && (origin.getStore() ?? running) === running }
}
