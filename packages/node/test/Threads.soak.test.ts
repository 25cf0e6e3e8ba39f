import { expect, it } from "@effect/vitest"
import { execFile } from "node:child_process"
import { fileURLToPath } from "node:url"
import { promisify } from "node:util"

const tasks = process.env["SOAK"] === "1" ? 100_000 : 5000
const program = fileURLToPath(new URL("./threads/soak.js", import.meta.url))
const elastic = fileURLToPath(new URL("./threads/soakElastic.js", import.meta.url))

it(`loses none of ${tasks} tasks while threads die at random, and the process exits by itself`, async () => {
  const { stdout } = await promisify(execFile)(process.execPath, [program, String(tasks)], { timeout: 500_000 })
  const { kills, ...report } = JSON.parse(stdout) as Record<string, number>
  expect(report).toEqual({ settled: tasks, mapped: tasks, wrong: [] })
  expect(kills).toBeGreaterThan(tasks / 1000)
}, 600_000)

it(`settles each of ${tasks} keyed and streamed calls once, while threads die, idle out and are recycled`, async () => {
  const { stdout } = await promisify(execFile)(process.execPath, [elastic, String(tasks)], { timeout: 500_000 })
  const { threads, ...report } = JSON.parse(stdout) as Record<string, number>
  expect(report).toEqual({ settled: tasks, wrong: [], unsettled: 0, uncounted: 0 })
  expect(threads).toBeGreaterThan(tasks / 500)
}, 600_000)
