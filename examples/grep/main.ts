import * as NodeRuntime from "@effect/platform-node/NodeRuntime"
import * as Output from "@parallelizer/core/Output"
import * as Result from "@parallelizer/core/Result"
import * as Stdio from "@parallelizer/core/Stdio"
import * as NodeStdio from "@parallelizer/node/NodeStdio"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import { readArgs } from "./args.js"
import { compile, describe } from "./Matcher.js"
import { search } from "./search.js"

const { files, pattern } = readArgs()
const compiled = compile(pattern)

// A task too costs more than a small file, so where there are many, each task takes a run of them.
const length = Math.min(Math.ceil(files.length / 32), 256)
const runs = Array.from({ length: Math.ceil(files.length / length) }, (_, n) =>
  files.slice(n * length, (n + 1) * length)
)

// The serial program has Effect.forEach here.
const searchAll = Output.forEach(runs, (run) => search(compiled, run), {
  concurrency: 16,
  memoryLimit: 16 * 2 ** 20
})

const program = searchAll.pipe(
  Effect.flatMap((results) => Effect.forEach(results, Result.toEffect)),
  Effect.map((codes) => (codes.includes(2) ? 2 : Math.min(...codes))),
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
