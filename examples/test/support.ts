import { spawn } from "node:child_process"
import { once } from "node:events"
import { createServer, type RequestListener } from "node:http"
import type { AddressInfo } from "node:net"
import { fileURLToPath } from "node:url"
import { onTestFinished } from "vitest"

const launcher = fileURLToPath(new URL("../dist/launch.js", import.meta.url))

/** Starts an example as a process, which does not outlive the test. */
export const launch = (args: ReadonlyArray<string>, env: Record<string, string> = {}) => {
  const child = spawn(process.execPath, [launcher, ...args], { env: { ...process.env, BATCH_API_KEY: "", ...env } })
  onTestFinished(() => void child.kill("SIGKILL"))
  const printed = { stdout: "", stderr: "" }
  for (const name of ["stdout", "stderr"] as const) {
    child[name].setEncoding("utf8").on("data", (text: string) => (printed[name] += text))
  }
  const ended = once(child, "close").then(([status]) => ({ status: status as number | null, ...printed }))
  return { child, ended }
}

/** Serves on loopback until the test ends, and gives the origin. */
export const listen = async (listener: RequestListener) => {
  const server = createServer(listener)
  await once(server.listen(0, "127.0.0.1"), "listening")
  onTestFinished(() => server.close().closeAllConnections())
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`
}

/** Timers and clocks round to the millisecond, each in its own way. */
export const ROUNDING_MS = 5

/**
 * A server's own count: `limit` for each window that has begun since the quota was made. Make it before the client can
 * start what it counts. A request that is slow on its way then never looks like one too many.
 */
export const quota = (limit: number, window: number) => {
  const since = performance.now() - ROUNDING_MS
  let used = 0
  return (cost = 1) => (used += cost) <= limit * Math.ceil((performance.now() - since) / window)
}

/** Retry-After for one second, in each of its forms. The dates are by a clock that is far off. */
export const oneSecond = [
  { "retry-after": "1" },
  { date: "Sun, 06 Nov 1994 08:49:37 GMT", "retry-after": "Sun, 06 Nov 1994 08:49:38 GMT" }
]
