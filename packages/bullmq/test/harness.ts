import { describe } from "@effect/vitest"
import { Remote } from "@parallelizer/bullmq"
import { createPostgresBackend, Queue } from "bullmq"
import { Effect, Exit, Layer, Logger, Redacted, Schedule, Schema, Scope } from "effect"
import { spawn } from "node:child_process"
import { randomUUID } from "node:crypto"
import { once } from "node:events"
import { createInterface } from "node:readline"
import { fileURLToPath } from "node:url"
import { afterAll, beforeAll, beforeEach } from "vitest"
import { type Database, startPostgres, startRedis, testsPostgres, testsRedis } from "./support/databases.js"
import type { Settings } from "./support/serve.js"

/** Runs the same tests on both back ends. Those on one that is not installed are reported as skipped. */
export const onEachDatabase = (tests: (database: () => Database, kind: "Redis" | "Postgres") => void) => {
  for (const kind of ["Redis", "Postgres"] as const) {
    describe.runIf(kind === "Redis" ? testsRedis() : testsPostgres())(`on ${kind}`, () => {
      let database: Database
      beforeAll(async () => void (database = await (kind === "Redis" ? startRedis() : startPostgres())))
      beforeEach(() => database.restart())
      afterAll(() => database.dispose())
      tests(() => database, kind)
    })
  }
}

export const range = (length: number) => Array.from({ length }, (_, n) => n)
export const all = { concurrency: "unbounded" } as const

export const freshName = () => `job-${randomUUID()}`

export const numbers = (name = freshName()) => Remote.job({ name, input: Schema.Number, success: Schema.Number })

/** Polls: a database has no gate to wait on. The test's timeout is the limit. */
export const until = (condition: () => boolean | Promise<boolean>) =>
  Effect.promise(async () => condition()).pipe(Effect.repeat({ until: (met) => met, schedule: Schedule.spaced(20) }))

/** Serves in this process. Gives the effect that shuts the server down. */
export const serve = <I, A, E>(
  job: Remote.Job<I, A, E>,
  run: (input: I) => Effect.Effect<A, E>,
  options: Remote.ServeOptions
) =>
  Effect.gen(function* () {
    const scope = yield* Effect.acquireRelease(Scope.make(), (scope) => Scope.close(scope, Exit.void))
    yield* Layer.buildWithScope(Remote.serve(job, run, options), scope)
    return Scope.close(scope, Exit.void)
  })

/** Starts a server in this process, and gives a client of it. */
export const connectTo =
  (database: () => Database) =>
  <I, A, E>(job: Remote.Job<I, A, E>, run: (input: I) => Effect.Effect<A, E>, concurrency = 8) =>
    Effect.zipRight(
      serve(job, run, { connection: database().url, concurrency }),
      Remote.client(job, { connection: Redacted.make(database().url), cancelTimeout: "1 minute" })
    )

/** The job's queue, as plain BullMQ sees it. */
export const bareQueue = (name: string, url: string) =>
  Effect.acquireRelease(
    Effect.sync(() =>
      url.startsWith("redis")
        ? new Queue(name, { connection: { url } })
        : (new Queue(name, { connection: url }, createPostgresBackend) as unknown as Queue)
    ),
    (queue) => Effect.promise(() => queue.close())
  )

export const storedJobs = (queue: Queue) =>
  queue.getJobCountByTypes("waiting", "active", "completed", "failed", "delayed")

/** Collects what is logged, in place of printing it. */
export const withLogs = <A, E, R>(use: (logs: Array<string>) => Effect.Effect<A, E, R>) =>
  Effect.suspend(() => {
    const logs: Array<string> = []
    const logger = Logger.map(Logger.stringLogger, (line) => void logs.push(line))
    return Effect.provide(use(logs), Logger.replace(Logger.defaultLogger, logger))
  })

/** `script` is the name of a program in ./support, or the URL of any other. */
export const startProcess = (script: string | URL, args: Array<string>, env: Record<string, string> = {}) =>
  Effect.acquireRelease(
    Effect.sync(() => {
      const path = fileURLToPath(
        script instanceof URL ? script : new URL(`./support/dist/${script}.js`, import.meta.url)
      )
      const child = spawn(process.execPath, [path, ...args], { env: { ...process.env, ...env } })
      const lines: Array<string> = []
      for (const input of [child.stdout, child.stderr])
        createInterface({ input }).on("line", (line) => lines.push(line))
      const closed = once(child, "close")
      return { child, lines, exit: Effect.promise(async () => (await closed)[0] as number | null) }
    }),
    ({ child, exit }) => Effect.suspend(() => (child.kill("SIGKILL"), exit))
  )

export const startServer = (settings: Settings, env?: Record<string, string>) =>
  Effect.tap(startProcess("serve", [JSON.stringify(settings)], env), ({ lines }) => until(() => lines.length > 0))
