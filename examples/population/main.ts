import { hash } from "node:crypto"
import * as NodeRuntime from "@effect/platform-node/NodeRuntime"
import * as Threads from "@parallelizer/node/Threads"
import * as Console from "effect/Console"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import { readArgs } from "./args.js"
import member, { type Generation, type Tour } from "./task.js"

const { generations, seed, size, threads } = readArgs()

type ForAll = (count: number, shared: Generation) => Effect.Effect<Array<Tour>>

const nextTurn = Effect.async<void>((resume) => void setImmediate(resume, Effect.void))

// It lets the event loop turn now and then, so that Ctrl-C gets through.
const plainLoop: ForAll = (count, shared) =>
  Effect.gen(function* () {
    const tours: Array<Tour> = []
    for (let index = 0; index < count; index++) {
      if (index % 100 === 0) yield* nextTurn
      tours.push(member(index, { shared }))
    }
    return tours
  })

/** The whole algorithm. Where a generation is made is up to `forAll`. */
const evolve = (forAll: ForAll) =>
  Effect.gen(function* () {
    let parents: Array<Tour> = []
    for (let number = 0; number < generations; number++) {
      parents = yield* forAll(size, { seed, number, parents })
      parents.sort((a, b) => a.length - b.length)
    }
    return parents[0]!
  })

const measure = (label: string, forAll: ForAll) =>
  Effect.gen(function* () {
    const [time, { length, order }] = yield* Effect.timed(evolve(forAll))
    const [seconds, trip] = [Duration.toSeconds(time), hash("sha256", order).slice(0, 12)]
    yield* Console.log(`${label.padEnd(11)} trip ${trip} of length ${length} in ${seconds.toFixed(2)} s`)
    return { seconds, trip }
  })

const program = Effect.gen(function* () {
  const serial = yield* measure("plain loop", plainLoop)
  const pool = yield* Threads.make<typeof import("./task.js")>(new URL("./task.js", import.meta.url), { size: threads })
  const parallel = yield* measure(threads === 1 ? "1 thread" : `${threads} threads`, pool.forAll)
  if (parallel.trip !== serial.trip) return yield* Effect.dieMessage("The two trips differ")
  yield* Console.log(`speed-up    ${(serial.seconds / parallel.seconds).toFixed(2)}×`)
})

NodeRuntime.runMain(Effect.scoped(program), {
  teardown: (exit, onExit) => onExit(Exit.isSuccess(exit) ? 0 : Exit.isInterrupted(exit) ? 130 : 1)
})
