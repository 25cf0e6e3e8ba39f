import * as NodeRuntime from "@effect/platform-node/NodeRuntime"
import { InvalidOptionError } from "@parallelizer/core/Errors"
import * as FileJournal from "@parallelizer/node/FileJournal"
import * as Cause from "effect/Cause"
import * as Console from "effect/Console"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Layer from "effect/Layer"
import * as Schema from "effect/Schema"
import { readArgs } from "./args.js"
import { onFibers, onServers, onThreads, server } from "./places.js"
import { countPrimes } from "./runner.js"
import { idOf } from "./task.js"

const { below, journal: file, on, role } = readArgs()

const program = Effect.gen(function* () {
  if (typeof on !== "string" && role !== "call") yield* Layer.build(server(on))
  if (role === "serve") return yield* Effect.zipRight(Console.error("Serving. Press Ctrl-C to stop."), Effect.never)

  const journal = file === undefined ? undefined : yield* FileJournal.make(file, { id: idOf, success: Schema.Int })
  const run = yield* on === "fibers" ? onFibers : on === "threads" ? onThreads : onServers(on, journal !== undefined)
  if (role === "call") yield* Console.error("Calling. Jobs wait until a process with --role serve takes them.")
  const { primes, ranges } = yield* countPrimes(run, below, journal)
  yield* Console.log(`${primes} primes below ${below}, counted in ${ranges} range(s)`)
})

const complain = (error: Error, exitCode: number) =>
  Effect.sync(() => {
    console.error(`distributed: ${error.message}`)
    process.exitCode = exitCode
  })

NodeRuntime.runMain(
  Effect.scoped(program).pipe(
    Effect.catchAll((error) => complain(error, 1)),
    Effect.catchAllDefect((defect) => (defect instanceof InvalidOptionError ? complain(defect, 2) : Effect.die(defect)))
  ),
  { teardown: (exit, onExit) => onExit(Exit.isSuccess(exit) ? 0 : Cause.isInterruptedOnly(exit.cause) ? 130 : 1) }
)
