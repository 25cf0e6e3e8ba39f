// soak.js <tasks>: runs that many tasks through `run`, then through `map`, while threads die, and prints what it saw.
import * as Parallel from "@parallelizer/core/Parallel"
import * as Threads from "@parallelizer/node/Threads"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import * as Logger from "effect/Logger"
import * as LogLevel from "effect/LogLevel"
import * as Random from "effect/Random"

const tasks = Number(process.argv[2])
const makeCells = () => new Int32Array(new SharedArrayBuffer(4 * tasks))
const threads = new Set()
process.on("worker", (thread) => threads.add(thread.once("exit", () => threads.delete(thread))))

const program = Effect.gen(function* () {
  const pool = yield* Threads.make(new URL("./tasks/plain.js", import.meta.url), {
    size: 3,
    killAfter: 5,
    resourceLimits: { maxOldGenerationSizeMb: 24 }
  })
  const tempt = pool.task("tempt")
  const wrong = []
  let [kills, victims] = [0, 0]

  const fates = ["exit", "hoard", "reject", "throwInTimer", "loop", "terminate", "terminate", "cancel", "cancel"]
  const plan = yield* Effect.forEach(Array.from({ length: tasks }), () =>
    Effect.map(Random.nextIntBetween(0, 3000), (roll) => fates[roll])
  )

  const starts = makeCells()
  const attempt = (fate, index) =>
    Effect.gen(function* () {
      const harmless = tempt.run({ index, starts })
      if (fate === undefined) return yield* harmless
      if (fate === "terminate") {
        // From outside, at whatever point a thread has reached. That fails at most the one task it is running.
        const victim = [...threads][yield* Random.nextIntBetween(0, threads.size)]
        victims += 1
        void victim?.terminate()
        return yield* harmless
      }
      const fiber = yield* Effect.fork(fate === "cancel" ? harmless : tempt.run({ index, starts, fate }))
      if (fate !== "cancel" && fate !== "loop") return yield* Fiber.join(fiber)
      do yield* Effect.sleep(1)
      while (fate === "loop" && Atomics.load(starts, index) === 0 && fiber.unsafePoll() === null)
      return yield* Effect.flatten(Fiber.interrupt(fiber))
    })

  const results = yield* Parallel.settle(plan, attempt, { concurrency: 256 })
  results.forEach((result, index) => {
    const fate = plan[index]
    const isGuilty = ![undefined, "terminate", "cancel"].includes(fate)
    if (isGuilty || fate === "terminate") kills += 1
    const isRight =
      result._tag === "Success"
        ? !isGuilty && result.value === index && starts[index] === 1
        : starts[index] <= 1 && (isGuilty || fate === "cancel" || (result.defect?.reason === "Crash" && victims-- > 0))
    if (!isRight) wrong.push({ index, fate, starts: starts[index], result: result._tag })
  })

  const mapStarts = makeCells()
  const values = yield* tempt.map(plan.map((fate, index) => ({ index, starts: mapStarts, fate: fate && "exitFirst" })))
  const mapped = values.filter((value, index) => value === index).length
  console.log(JSON.stringify({ settled: results.length, mapped, kills, wrong }))
})

await Effect.runPromise(
  program.pipe(Effect.scoped, Effect.withRandom(Random.make(6)), Logger.withMinimumLogLevel(LogLevel.None))
)
