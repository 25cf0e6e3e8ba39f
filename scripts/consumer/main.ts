// A user's program, which installs.ts type-checks and runs against the installed packages.
import { deepStrictEqual, rejects } from "node:assert"
import { Result, Runner } from "@parallelizer/core"
import * as Worker from "@parallelizer/core/Worker"
import { Threads } from "@parallelizer/node"
import { Effect } from "effect"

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
})

await Effect.runPromise(Effect.scoped(program))

const internal = "@parallelizer/core/internal/List"
await rejects(import(internal), { code: "ERR_PACKAGE_PATH_NOT_EXPORTED" })
console.log("The installed packages work.")
