import { spawn } from "node:child_process"
import { once } from "node:events"
import { mkdtempSync, readFileSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { fileURLToPath } from "node:url"
import { afterAll, beforeAll, describe, expect, it } from "@effect/vitest"
import { Remote } from "@parallelizer/bullmq"
import { Deferred, Effect, Layer, Logger, LogLevel, Schedule, Schema } from "effect"
import {
  type Database,
  reservePort,
  startPostgres,
  startRedis,
  testsPostgres,
  testsRedis
} from "../../packages/bullmq/test/support/databases.js"
import task from "../distributed/task.js"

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

  it.scopedLive("finishes a count that was killed, and counts no range twice", () =>
    Effect.gen(function* () {
      const folder = mkdtempSync(join(tmpdir(), "parallelizer-distributed-"))
      yield* Effect.addFinalizer(() => Effect.sync(() => rmSync(folder, { recursive: true })))
      const file = join(folder, "count.journal")
      const args = ["--below", "1000000", "--on", database.url, "--role", "call", "--journal", file]
      const until = (condition: () => boolean) =>
        Effect.repeat(Effect.sync(condition), { until: (met) => met, schedule: Schedule.spaced(20) })

      // Of the 16 ranges, 8 end before the kill, 4 while no coordinator lives, and 4 only once the next has started.
      const [killed, restarted] = yield* Effect.replicateEffect(Deferred.make<void>(), 2)
      const begun: Array<number> = []
      let ended = 0
      const job = Remote.job({
        name: "count-primes",
        input: Schema.Struct({ from: Schema.Int, to: Schema.Int }),
        success: Schema.Int,
        error: Schema.TaggedStruct("TooWide", { splitAt: Schema.Int })
      })
      const run = (range: { from: number; to: number }) =>
        Effect.gen(function* () {
          if (range.to - range.from === 1_000_000 && begun.length > 0) yield* Deferred.succeed(restarted!, undefined)
          const primes = yield* task(range)
          const turn = begun.push(range.from)
          if (turn > 8) yield* turn > 12 ? restarted! : killed!
          ended++
          return primes
        })
      yield* Layer.build(Remote.serve(job, run, { connection: database.url, concurrency: 32 }))

      const first = start(...args)
      yield* until(() => begun.length === 16 && readFileSync(file, "utf8").trim().split("\n").length === 1 + 8)
      first.child.kill("SIGKILL")
      yield* Effect.promise(() => first.ended)
      yield* Deferred.succeed(killed!, undefined)
      yield* until(() => ended === 12)
      expect(yield* Effect.promise(() => start(...args).ended)).toMatchObject(counted)
      expect(begun).toHaveLength(16)

      // Redis forgets everything here, so only the journal can know the counts.
      yield* Effect.promise(() => database.crash().then(database.restart))
      expect(yield* Effect.promise(() => start(...args).ended)).toMatchObject(counted)
      expect(begun).toHaveLength(16)
    }).pipe(Logger.withMinimumLogLevel(LogLevel.Error))
  )
})

describe.runIf(testsPostgres())("on Postgres", () => {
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
