import * as NodeRuntime from "@effect/platform-node/NodeRuntime"
import * as Output from "@parallelizer/core/Output"
import * as Result from "@parallelizer/core/Result"
import * as Stdio from "@parallelizer/core/Stdio"
import * as NodeStdio from "@parallelizer/node/NodeStdio"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import { readArgs } from "./args.js"
import { compile, describe, search } from "./search.js"

const { files, pattern } = readArgs()
const compiled = compile(pattern)

// The serial program has Effect.forEach here.
const searchAll = Output.forEach(files, (file) => search(compiled, file), {
  concurrency: 16,
  memoryLimit: 16 * 2 ** 20
})

const program = searchAll.pipe(
  Effect.flatMap((results) => Effect.forEach(results, Result.toEffect)),
  Effect.map((found) => (found.includes("unreadable") ? 2 : found.includes("match") ? 0 : 1)),
  // 141 is what a shell shows for a program that SIGPIPE has ended.
  Effect.catchTag("OutputError", (error) =>
    error.isBrokenPipe
      ? Effect.succeed(141)
      : Effect.as(Effect.ignore(Stdio.err(`grep: write error: ${describe(error.cause)}\n`)), 2)
  ),
  Effect.provide(NodeStdio.layer)
)

NodeRuntime.runMain(program, {
  teardown: (exit, onExit) => onExit(Exit.isSuccess(exit) ? Number(exit.value) : Exit.isInterrupted(exit) ? 130 : 2)
})
