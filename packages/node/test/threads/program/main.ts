import { Threads } from "@parallelizer/node"
import * as Effect from "effect/Effect"

const program = Effect.gen(function* () {
  const pool = yield* Threads.make<typeof import("./task.js")>(new URL("./task.js", import.meta.url), { size: 2 })
  const { _tag } = yield* Effect.flip(pool.task("checked").run(101))
  console.log(String(yield* pool.map([1, 2, 3])), _tag)
})

void Effect.runPromise(Effect.scoped(program))
