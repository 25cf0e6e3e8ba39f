import { spawn } from "node:child_process"
import { once } from "node:events"
import { fileURLToPath } from "node:url"
import { afterAll, beforeAll, describe, expect, it } from "@effect/vitest"
import {
  type Database,
  reservePort,
  startPostgres,
  startRedis,
  testsRedis
} from "../../packages/bullmq/test/support/databases.js"

const launch = fileURLToPath(new URL("../dist/launch.js", import.meta.url))

const start = (...args: Array<string>) => {
  const child = spawn(process.execPath, [launch, "distributed", ...args], { timeout: 55_000, killSignal: "SIGKILL" })
  const output = { stdout: "", stderr: "" }
  for (const name of ["stdout", "stderr"] as const) child[name].on("data", (chunk) => (output[name] += chunk))
  return { child, ended: once(child, "close").then(([status]) => ({ status, ...output })) }
}

const count = (...args: Array<string>) => start("--below", "1000000", ...args).ended
const counted = { status: 0, stdout: "78498 primes below 1000000, counted in 16 range(s)\n" }

it.each(["fibers", "threads"])("counts on %s", async (place) => {
  expect(await count("--on", place)).toEqual({ ...counted, stderr: "" })
})

describe.runIf(testsRedis())("on Redis", () => {
  let database: Database
  beforeAll(async () => void (database = await startRedis()))
  afterAll(() => database.dispose())

  it("counts, and serves its own jobs", async () => {
    expect(await count("--on", database.url)).toEqual({ ...counted, stderr: "" })
  })
})

describe("on Postgres", () => {
  let database: Database
  beforeAll(async () => void (database = await startPostgres()))
  afterAll(() => database.dispose())

  it("counts on another process, which stops when it is interrupted", async () => {
    const server = start("--on", database.url, "--role", "serve")
    try {
      expect(await count("--on", database.url, "--role", "call")).toMatchObject(counted)
    } finally {
      server.child.kill("SIGINT")
    }
    expect(await server.ended).toMatchObject({ status: 130, stdout: "" })
  })
})

it("says that a database is down, without its password", async () => {
  const { status, stderr } = await count("--on", `redis://:hunter2@127.0.0.1:${await reservePort()}`, "--role", "call")
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^distributed: .* is unavailable: .*ECONNREFUSED.*\n$/)])
  expect(stderr).not.toContain("hunter2")
})

it("explains itself, and refuses bad arguments", async () => {
  expect(await start("--help").ended).toMatchObject({ status: 0, stdout: expect.stringContaining("Usage:") })
  for (const args of [
    ["--on", "moon"],
    ["--role", "serve"],
    ["--role", "call", "--on", "other://127.0.0.1"]
  ]) {
    expect(await start(...args).ended).toMatchObject({ status: 2, stderr: expect.stringMatching(/^distributed: /) })
  }
})
