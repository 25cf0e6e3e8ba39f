// soakElastic.js <tasks>: runs calls with keys and streams, in bursts, on a pool that grows, shrinks and recycles its
// threads while they die at random, and prints what it saw.
import * as Parallel from "@parallelizer/core/Parallel"
import * as Threads from "@parallelizer/node/Threads"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import * as Logger from "effect/Logger"
import * as LogLevel from "effect/LogLevel"
import * as Random from "effect/Random"
import * as Stream from "effect/Stream"

const tasks = Number(process.argv[2])
const [size, perThread, burst] = [3, 300, 1000]
const starts = new Int32Array(new SharedArrayBuffer(4 * tasks))
const alive = new Set()
let threads = 0
process.on("worker", (thread) => {
  threads += 1
  alive.add(thread.once("exit", () => alive.delete(thread)))
})

const program = Effect.gen(function* () {
  const pool = yield* Threads.make(new URL("./tasks/more.js", import.meta.url), {
    size,
    minSize: 1,
    idleTimeout: 2,
    recycle: { tasks: perThread },
    killAfter: 5,
    env: { GIVEN: "env" },
    argv: ["argv"]
  })
  const fates = ["exit", "reject", "throwInTimer", "terminate", "terminate", "cancel", "cancel", "cancel"]
  const plan = yield* Effect.forEach(Array.from({ length: tasks }), (_, index) =>
    Effect.map(Random.nextIntBetween(0, 3000), (roll) => ({
      index,
      fate: fates[roll],
      key: index % 2 === 0 ? index % 10 : undefined,
      isStream: index % 25 === 0
    }))
  )
  const isGuilty = (fate) => ![undefined, "terminate", "cancel"].includes(fate)
  const [wrong, keyedInOrder] = [[], []]
  let victims = 0

  const call = ({ fate, index, isStream, key }) => {
    const step = { index, starts, fate: isGuilty(fate) ? fate : undefined }
    if (!isStream || (isGuilty(fate) && fate !== "exit")) {
      if (key !== undefined && fate === undefined) keyedInOrder.push(index)
      return pool.task("temptHere").run(step, { key })
    }
    let next = 0
    return pool
      .task("temptAfterValues")
      .stream(step, { key })
      .pipe(
        Stream.runFold(undefined, (_, value) => {
          if (next < 20 ? value !== next : next > 20) wrong.push({ index, value, next })
          next += 1
          return value
        })
      )
  }

  const attempt = (planned) =>
    Effect.gen(function* () {
      if (planned.fate === "terminate") {
        victims += 1
        void [...alive][yield* Random.nextIntBetween(0, alive.size)]?.terminate()
      }
      if (planned.fate !== "cancel") return yield* call(planned)
      const fiber = yield* Effect.fork(call(planned))
      yield* Effect.sleep(1)
      return yield* Effect.flatten(Fiber.interrupt(fiber))
    })

  const results = []
  for (let from = 0; from < tasks; from += burst) {
    results.push(...(yield* Parallel.settle(plan.slice(from, from + burst), attempt, { concurrency: 128 })))
    if ((yield* pool.stats).threads > size) wrong.push({ from, tooMany: true })
    yield* Effect.repeat(Effect.delay(pool.stats, 1), { until: (stats) => stats.threads === 1 })
  }

  results.forEach(({ _tag, defect, value }, index) => {
    const { fate } = plan[index]
    const isRight =
      _tag === "Success"
        ? !isGuilty(fate) &&
          value.index === index &&
          starts[index] === 1 &&
          value.given === "env argv" &&
          value.nth <= perThread
        : starts[index] <= 1 && (isGuilty(fate) || fate === "cancel" || (defect?.reason === "Crash" && victims-- > 0))
    if (!isRight) wrong.push({ index, fate, starts: starts[index], result: _tag })
  })

  // Thread ids only grow, and a key's calls start in order, so a key never goes back to an earlier thread.
  const lastThread = new Map()
  for (const index of keyedInOrder.filter((index) => results[index]._tag === "Success")) {
    const [{ key }, { thread }] = [plan[index], results[index].value]
    if (thread < (lastThread.get(key) ?? 0)) wrong.push({ index, key, thread })
    lastThread.set(key, thread)
  }

  // A call that is cancelled just as it ends has been counted, although its caller sees an interruption.
  const stats = yield* pool.stats
  const count = (tag) => results.filter(({ _tag }) => _tag === tag).length
  const surplus = [stats.succeeded - count("Success"), stats.failed - count("Panic")]
  const isCounted = Math.min(...surplus) >= 0 && surplus[0] + surplus[1] <= count("Interrupted")
  const unsettled = stats.queued + stats.running
  console.log(
    JSON.stringify({ settled: results.length, threads, wrong, unsettled, uncounted: isCounted ? 0 : surplus })
  )
})

await Effect.runPromise(
  program.pipe(Effect.scoped, Effect.withRandom(Random.make(7)), Logger.withMinimumLogLevel(LogLevel.None))
)
