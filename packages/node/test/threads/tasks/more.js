import { execFileSync } from "node:child_process"
import { once } from "node:events"
import { connect } from "node:net"
import { runInNewContext } from "node:vm"
import { threadId, workerData } from "node:worker_threads"
import { blockUntil, count } from "./gates.js"
import { tempt } from "./plain.js"

export * from "./plain.js"

export default () => threadId

// With cells for its workerData: cell 0 counts setups, cell 1 teardowns, and setups fail while cell 2 is set.
export const setup = (cells) => {
  if (!(cells instanceof Int32Array)) return
  count(cells, 0)
  if (Atomics.load(cells, 2) > 0) throw new Error("setup failed")
}
export const teardown = () => {
  if (workerData instanceof Int32Array) count(workerData, 1)
}

export const surroundings = () => ({ argv: process.argv, env: { ...process.env } })
export const setEnv = ([name, value]) => void (process.env[name] = value)

const seen = []
export const note = (input) => (seen.push(input), { thread: threadId, seen: [...seen] })

const hoard = []
export const grow = (megabytes) => (hoard.push(Array.from({ length: megabytes << 17 }, () => 0.5)), threadId)

/** Cell 0 counts the values, and cell 1 the runs of `finally`. */
export function* upTo({ cells, end = Infinity, last }) {
  try {
    for (let n = 0; n < end; n++) {
      if (cells !== undefined) count(cells, 0)
      yield n
    }
    if (last === "throw") throw new RangeError("after the values")
    if (last === "exit") process.exit(3)
    if (last === "function") yield () => {}
    if (last === "deep") yield Array.from({ length: 20_000 }).reduce((inner) => [inner], [])
    if (last === "block") blockUntil(cells, 2)
    return "not a value of the stream"
  } finally {
    if (cells !== undefined) count(cells, 1)
  }
}

export async function* upToLater(options) {
  for (const n of upTo(options)) yield await new Promise((resolve) => setImmediate(resolve, n))
}

export async function* untilAborted(_, { signal }) {
  try {
    yield threadId
    if (!signal.aborted) await once(signal, "abort")
  } finally {
    // oxlint-disable-next-line no-unsafe-finally
    throw new Error("cleanup failed")
  }
}

export function* moveEach(end, { transfer }) {
  for (let bytes, n = 0; n < end; n++) {
    bytes = Uint8Array.of(n, bytes?.length ?? 0)
    transfer(bytes.buffer)
    yield bytes
  }
}

let connection
/** The first task opens the connection, and each waits for a callback on it. */
export const ask = ({ port, text }) => {
  connection ??= connect(port, "127.0.0.1")
  connection.write(text)
  return new Promise((resolve) => connection.once("data", (reply) => resolve(JSON.parse(reply))))
}

export const awaitOften = async (awaits) => {
  for (let n = 0; n < awaits; n++) await Promise.resolve()
}

export const awaitThenThrow = async (awaits) => {
  await awaitOften(awaits)
  void Promise.reject(new Error("my own"))
  await new Promise((resolve) => setTimeout(resolve, 50))
}

export const inVm = (code) => runInNewContext(code)

/** Stays in a native call until the other end of `port` hangs up. */
export const stick = (port) =>
  execFileSync(process.execPath, ["-e", "net.connect(+process.argv[1], '127.0.0.1').resume()", String(port)])

export const say = ({ cells, lines, next }) => {
  for (let n = 0; n < lines; n++) console.log(`line ${n}`)
  process.stdout.write(Buffer.from("bytes\n"))
  console.error("warning")
  if (cells !== undefined) count(cells, 0)
  if (next === "loop") for (;;);
  if (next === "flood") for (;;) console.error("more")
}

let tasksRun = 0
/** `tempt`, with what the thread knows of itself. */
export const temptHere = (step, context) => ({
  index: tempt(step, context),
  thread: threadId,
  nth: ++tasksRun,
  given: `${process.env.GIVEN} ${process.argv[2]}`
})

export function* temptAfterValues(step, context) {
  yield* upTo({ end: 20 })
  yield temptHere(step, context)
}
