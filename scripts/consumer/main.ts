// A user's program, which installs.ts type-checks and runs against the installed packages.
import { deepStrictEqual, ok, rejects } from "node:assert"
import { createServer } from "node:net"
import { Remote } from "@parallelizer/bullmq"
import { Output, Result, Runner, Stdio } from "@parallelizer/core"
import * as Worker from "@parallelizer/core/Worker"
import { NodeStdio, Threads } from "@parallelizer/node"
import { Interleave, TestStdio } from "@parallelizer/testing"
import { Effect, Schema } from "effect"

// It hangs up on everyone, so a client that reaches it has loaded its driver and then fails.
let connections = 0
const database = createServer((socket) => {
  connections++
  socket.destroy()
})
await new Promise<void>((resolve) => database.listen(0, "127.0.0.1", resolve))
const { port } = database.address() as { port: number }

const program = Effect.gen(function* () {
  const pool = yield* Threads.make<typeof import("./task.js")>(new URL("./task.js", import.meta.url), { size: 2 })
  const sum = Runner.fold({
    run: pool.run,
    initial: 0,
    integrate: (total, result) => total + (Result.isSuccess(result) ? result.value : 0)
  })
  // @ts-expect-error Types arrive with the packages: the task takes numbers.
  const _wrong = () => Worker.run(sum, ["one"])
  deepStrictEqual(yield* Worker.run(sum, [1, 2, 3]), 14)

  const printed = TestStdio.capture(Output.forEach(3, (n) => Stdio.out(`${n}`)))
  const inOrder = Effect.map(printed, ({ stdout }) => deepStrictEqual(stdout, "012"))
  yield* Interleave.explore(inOrder, { runs: 5 })

  const job = Remote.job({ name: "square", input: Schema.Number, success: Schema.Number })
  for (const scheme of ["redis", "postgres"]) {
    connections = 0
    const error = yield* Effect.flip(Remote.client(job, { connection: `${scheme}://user@127.0.0.1:${port}` }))
    ok(error.reason === "Unavailable" && connections > 0, error)
  }

  const internal = "@parallelizer/core/internal/options"
  yield* Effect.promise(() => rejects(import(internal), { code: "ERR_PACKAGE_PATH_NOT_EXPORTED" }))
  yield* Stdio.out("The installed packages work.\n")
})

await program.pipe(Effect.scoped, Effect.provide(NodeStdio.layer), Effect.runPromise)
database.close()
