// Uses each part of a thread's program once.
import * as Threads from "@parallelizer/node/Threads"
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"

const program = Effect.gen(function* () {
  const pool = yield* Threads.make(new URL("./tourTask.js", import.meta.url), { size: 1, killAfter: "1 minute" })
  const counted = yield* Stream.runCollect(Stream.take(pool.task("count").stream(), 3))
  const shouted = yield* pool.map([Buffer.from("ab"), Buffer.from("cd")])
  const code = yield* Effect.catchAllDefect(pool.task("raise").run(), (error) => Effect.succeed(error.code))
  yield* Stream.runHead(pool.task("wait").stream())
  console.log([...counted].join(), shouted.join(), code, yield* pool.task("lastWait").run())
})

void Effect.runPromise(Effect.scoped(program))
