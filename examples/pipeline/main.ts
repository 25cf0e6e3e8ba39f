import * as NodeRuntime from "@effect/platform-node/NodeRuntime"
import * as Pipeline from "@parallelizer/core/Pipeline"
import * as Console from "effect/Console"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import { archive } from "./archive.js"
import { readArgs } from "./args.js"

const { size, ...job } = readArgs()

const program = Pipeline.run(archive(size), job).pipe(
  Effect.flatMap(({ names }) => Effect.as(Console.log(`Files packed: ${names.length}`), 0)),
  Effect.catchTag("StepError", (error) => Effect.as(Console.error(`pipeline: ${error.message}`), 1))
)

NodeRuntime.runMain(program, {
  teardown: (exit, onExit) => onExit(Exit.isSuccess(exit) ? Number(exit.value) : Exit.isInterrupted(exit) ? 130 : 1)
})
