import { spawn, spawnSync } from "node:child_process"
import { once } from "node:events"
import { fileURLToPath } from "node:url"
import { expect, it } from "@effect/vitest"

const main = fileURLToPath(new URL("../dist/population/main.js", import.meta.url))
const population = (...args: Array<string>) =>
  spawnSync(process.execPath, [main, "--size", "40", "--generations", "6", ...args], { encoding: "utf8" })

/** The trip that the threads found. */
const evolved = (...args: Array<string>) => {
  const { status, stdout } = population(...args)
  expect([status, stdout]).toEqual([0, expect.stringMatching(/^speed-up +\d+\.\d\d×$/m)])
  const [, trip, length] = /threads? +trip (\w+) of length (\d+)/.exec(stdout)!
  return { trip, length: Number(length) }
}

it("finds the same trip on any number of threads, and another from another seed", () => {
  const first = evolved("--threads", "1")
  expect(evolved("--threads", "3")).toEqual(first)
  expect(evolved("--seed", "2").trip).not.toBe(first.trip)
})

it("shortens the trip over the generations", () => {
  expect(evolved().length).toBeLessThan(evolved("--generations", "1").length)
})

it("ends at Ctrl-C, in the middle of a large generation", async () => {
  // This sends the signal as soon as the program listens for it.
  const ctrlC = `process.on("newListener", (name) => name === "SIGINT" && setImmediate(() => process.kill(process.pid, name)))`
  const args = ["--import", `data:text/javascript,${encodeURIComponent(ctrlC)}`, main, "--size", "1000000"]
  expect(await once(spawn(process.execPath, args, { timeout: 20_000, killSignal: "SIGKILL" }), "close")).toEqual([
    130,
    null
  ])
})

it("explains itself, and refuses bad arguments", () => {
  expect(population("--help")).toMatchObject({ status: 0, stdout: expect.stringContaining("--threads") })
  expect(population("--threads", "0")).toMatchObject({ status: 2, stderr: expect.stringContaining('"0"') })
})
