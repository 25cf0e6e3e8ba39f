import { threadId, workerData } from "node:worker_threads"
import { blockUntil, count, until } from "./gates.js"

export default (n) => n * 2
export const echo = (input) => input
export const later = async (n) => (await new Promise((resolve) => setImmediate(resolve, n))) + 1
export const print = (line) => console.log(String(line))
export const notATask = 1
export const data = (_, context) => [workerData, context.workerData]
export const lookUp = (index, { shared }) => shared?.[index]
export const increment = (counter) => ++counter.value
export const fill = (index, { shared }) => void (shared[index] = index * index)

/** Whether a module of Effect is loaded. The debugger is told of every script when it is enabled. */
export const hasEffect = () => {
  const session = new (process.getBuiltinModule("node:inspector").Session)()
  const urls = []
  session.connect()
  session.on("Debugger.scriptParsed", ({ params }) => urls.push(params.url))
  session.post("Debugger.enable")
  session.disconnect()
  return urls.some((url) => url.startsWith("file:") && url.includes("/node_modules/effect/"))
}

export const reverse = (bytes, { transfer }) => {
  transfer(bytes.buffer)
  globalThis.lastBytes = bytes
  return bytes.reverse()
}
export const lastLength = () => globalThis.lastBytes.length

const hoard = () => {
  const all = []
  for (;;) all.push(Array.from({ length: 10_000 }, () => ({})))
}

const acts = {
  nothing: () => threadId,
  exit: () => process.exit(3),
  exitOnce: ({ cells, mark }) => (Atomics.load(cells, mark) === 1 ? process.exit(3) : threadId),
  hoard,
  loop: () => {
    for (;;);
  },
  poll: (_, { signal }) => {
    while (!signal.aborted);
    signal.throwIfAborted()
  },
  awaitAbort: ({ cells, gate, done }, { signal }) =>
    new Promise((resolve) => {
      const cleanUp = () => {
        count(cells, done)
        resolve(until(cells, gate))
      }
      if (signal.aborted) cleanUp()
      else signal.addEventListener("abort", cleanUp)
    }),
  throwOnAbort: (_, { signal }) => {
    while (!signal.aborted);
    throw new Error("cleanup failed")
  },
  block: ({ cells, gate, atLeast }) => (blockUntil(cells, gate, atLeast), threadId),
  blockThenExit: ({ cells, gate }) => (blockUntil(cells, gate), process.exit(3)),
  wait: async ({ cells, gate }) => (await until(cells, gate), threadId),
  waitUnaborted: async ({ cells, gate }, { signal }) => (await until(cells, gate), signal.throwIfAborted(), threadId),
  hang: () => new Promise(() => {}),
  throwAfter: ({ cells, gate }) => {
    blockUntil(cells, gate)
    throw new RangeError("thrown")
  },
  reject: () => {
    void Promise.reject(new Error("unhandled"))
    return new Promise(() => {})
  },
  throwInTimer: () =>
    new Promise(() => {
      setTimeout(() => {
        throw new Error("uncaught")
      })
    }),
  rejectLater: ({ cells, gate }) => {
    void until(cells, gate).then(() => Promise.reject(new Error("left behind")))
    return threadId
  },
  exitLater: ({ cells, gate }) => void until(cells, gate).then(() => process.exit(4)),
  leaveTimer: () => void setInterval(() => {}, 1000),
  returnFunction: () => () => {}
}

/** Counts its start in the cell `mark`, then does `act`. */
export const perform = (step, context) => {
  if (step.mark !== undefined) count(step.cells, step.mark)
  return acts[step.act ?? "nothing"](step, context)
}

export const raise = (kind) => {
  if (kind === "text") throw "just text"
  if (kind === "aggregate") throw new AggregateError([Object.assign(new Error("one"), { code: 1 })], "many")
  const error = new TypeError("bad thing", { cause: Object.assign(new Error("root"), { code: "E_ROOT" }) })
  Object.assign(error, { name: "CustomError", status: 418, at: new Date(0) })
  if (kind === "circular") Object.assign(error, { self: error, details: { error, retry() {}, kept: [1] } })
  throw error
}

export const nest = (depth) => {
  let value = []
  for (let level = 0; level < depth; level++) value = [value]
  return value
}

/** Counts its start, and ends its thread if it has a `fate`. */
export const tempt = ({ index, starts, fate }, context) => {
  const earlier = count(starts, index)
  if (fate === "exitFirst") return earlier === 0 ? process.exit(3) : index
  return fate === undefined ? index : acts[fate]({}, context)
}
