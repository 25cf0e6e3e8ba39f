import { expect, it } from "@effect/vitest"
import { Remote } from "@parallelizer/bullmq"
import { Result, Runner, Worker } from "@parallelizer/core"
import { Threads } from "@parallelizer/node"
import { Effect, Schema } from "effect"
import {
  bareQueue,
  freshName,
  onEachDatabase,
  range,
  serve,
  startServer,
  storedJobs,
  until,
  withLogs
} from "./harness.js"
import { type Chore, chore } from "./support/chore.js"

onEachDatabase((database) => {
  it.scopedLive("integrates 1,000 jobs exactly once through a killed server and a restart of the database", () =>
    withLogs(() =>
      Effect.gen(function* () {
        const name = freshName()
        const options = { name, connection: database().url, stallTimeout: 2000, concurrency: 8, maxStalls: 10 }
        const integrated: Array<[number, Result.Result<number, unknown>]> = []
        // A server that holds never ends these, so neither fault can come after the work is done.
        const chores = range(1000).map((n): Chore => ({ n, action: n % 150 === 100 ? "hold" : "square" }))

        yield* Effect.gen(function* () {
          const client = yield* Remote.client(chore(name), options)
          const runner = Runner.make({
            run: client.run,
            integrate: (result, { n }) => Effect.sync(() => integrated.push([n, result])),
            result: Effect.void
          })
          const doomed = yield* startServer({ ...options, holds: true, concurrency: 2 })
          const worker = yield* Worker.make(runner, { concurrency: 300 })
          yield* worker.callAll(chores.slice(0, 400))
          yield* until(() => doomed.lines.includes("250"))
          doomed.child.kill("SIGKILL")

          const survivor = yield* startServer({ ...options, holds: true })
          yield* until(() => survivor.lines.includes("100") && survivor.lines.includes("250"))
          yield* worker.callAll(chores.slice(400))
          yield* until(() => survivor.lines.includes("400"))
          yield* Effect.promise(database().crash)
          yield* Effect.promise(database().restart)
          yield* until(() => integrated.length === 994)

          survivor.child.stdin.end()
          yield* startServer(options)
          expect(yield* survivor.exit).toBe(0)
          yield* worker.wait
        }).pipe(Effect.scoped)

        expect(integrated.sort(([a], [b]) => a - b)).toEqual(range(1000).map((n) => [n, Result.Success(n * n)]))
        const queue = yield* bareQueue(name, database().url)
        expect(yield* Effect.promise(() => storedJobs(queue))).toBe(0)
      })
    )
  )

  it.scopedLive("keeps the lock of a task that blocks a thread for longer than stallTimeout", () =>
    Effect.gen(function* () {
      const job = Remote.job({ name: freshName(), input: Schema.Number, success: Schema.String })
      const module = new URL("./support/dist/block.js", import.meta.url)
      const pool = yield* Threads.make<typeof import("./support/block.js")>(module, { size: 1 })
      const options = { connection: database().url, stallTimeout: 2500, maxStalls: 0 }
      yield* serve(job, pool.run, options)
      expect(yield* (yield* Remote.client(job, options)).run(4000)).toBe("timed-out")
    })
  )
})
