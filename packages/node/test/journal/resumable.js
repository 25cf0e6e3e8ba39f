// resumable.js <program> <journal> <event at which it kills itself>
// Prints ["ran", n] as a task starts, ["got", n] as its value is received, and ["result", sum] at the end.
import * as Runner from "@parallelizer/core/Runner"
import * as Worker from "@parallelizer/core/Worker"
import * as FileJournal from "@parallelizer/node/FileJournal"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { writeSync } from "node:fs"

const COUNT = 200
const [name, path, deadly] = process.argv.slice(2)

/** Returns once the line is out, though the reader may be behind. */
const print = (event) => {
  for (;;) {
    try {
      return writeSync(1, `${JSON.stringify(event)}\n`)
    } catch (error) {
      if (error.code !== "EAGAIN") throw error
    }
  }
}

let events = 0
const note = (...event) => {
  print(event)
  if (++events === Number(deadly)) process.kill(process.pid, "SIGKILL")
}

const failed = new Set()

/** Doubles a number with `double`. Every seventh fails the first time in each process. */
const flaky = (double) => (n) =>
  Effect.suspend(() => {
    note("ran", n)
    return n % 7 === 0 && !failed.has(n) ? Effect.fail(failed.add(n)) : double(n)
  })

const options = { concurrency: 4, retry: { times: 1 }, dedupe: { id: String, remember: true } }

const programs = {
  /** Most numbers are reached on two ways. */
  recursion: (journal) => {
    const runner = Runner.fold({
      run: flaky((n) => Effect.delay(Effect.succeed(n * 2), n % 3)),
      initial: 0,
      integrate: (sum, { value }, n, worker) => {
        note("got", n)
        return Effect.as(worker.callAll([value, value + 1, value + 2].filter((next) => next <= COUNT)), sum + value)
      }
    })
    return Worker.run(runner, [1], { ...options, journal })
  },

  threads: (journal) =>
    Effect.gen(function* () {
      const Threads = yield* Effect.promise(() => import("@parallelizer/node/Threads"))
      const pool = yield* Threads.make(new URL("double.js", import.meta.url), { size: 1 })
      const worker = yield* Worker.make(flaky(pool.run), { ...options, journal })
      const inputs = Array.from({ length: COUNT }, (_, index) => index + 1)
      const submit = (n) => Effect.tap(worker.submit(n), () => Effect.sync(() => note("got", n)))
      return (yield* Effect.forEach(inputs, submit, { concurrency: 8 })).reduce((sum, value) => sum + value)
    })
}

const opened = FileJournal.make(path, { id: (n) => `number\n${n}`, success: Schema.Number })
const result = await Effect.runPromise(Effect.scoped(Effect.flatMap(opened, programs[name])))
print(["result", result])
