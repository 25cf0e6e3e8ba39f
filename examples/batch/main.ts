import * as NodeRuntime from "@effect/platform-node/NodeRuntime"
import * as Result from "@parallelizer/core/Result"
import * as Runner from "@parallelizer/core/Runner"
import * as Stdio from "@parallelizer/core/Stdio"
import * as Worker from "@parallelizer/core/Worker"
import * as FileJournal from "@parallelizer/node/FileJournal"
import * as NodeStdio from "@parallelizer/node/NodeStdio"
import * as Progress from "@parallelizer/node/Progress"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Schedule from "effect/Schedule"
import * as Schema from "effect/Schema"
import * as Stream from "effect/Stream"
import { client } from "../common/http.js"
import { readArgs } from "./args.js"
import { count, read, type Request } from "./input.js"
import { send } from "./send.js"
import { standIn } from "./standIn.js"

const args = readArgs()
let failed = 0

const report = (line: number, problem: string) => {
  failed++
  return Stdio.err(`line ${line}: ${problem}\n`)
}

const requests = Stream.mapConcatEffect(read(args), (item) =>
  "problem" in item ? Effect.as(report(item.line, item.problem), []) : Effect.succeed([item])
)

const runner = (url: string) =>
  Runner.make({
    run: ({ body }: Request) => send(url, body, args),
    integrate: (result, { line }) =>
      Result.match(result, {
        onSuccess: (json) => Stdio.out(`{"line":${line},"response":${json}}\n`),
        onFailure: ({ message }) => report(line, message),
        onPanic: (defect) => Effect.die(defect),
        onInterrupted: () => Effect.void
      }),
    result: Effect.void
  })

const sendAll = Effect.gen(function* () {
  const journal =
    args.journal === undefined
      ? undefined
      : yield* FileJournal.make(args.journal, { id: ({ id }: Request) => id, success: Schema.String })
  const worker = yield* Worker.make(runner(args.url ?? (yield* standIn(args))), {
    concurrency: args.concurrency,
    capacity: 2 * args.concurrency,
    rateLimits: [
      { limit: args.requests, interval: args.window },
      { limit: args.tokens, interval: args.window, cost: ({ tokens }) => tokens }
    ],
    retry: {
      times: args.retries,
      schedule: Schedule.jittered(Schedule.exponential("250 millis")),
      while: (error) => error.mayPass,
      after: (error) => error.retryAfter
    },
    journal
  })
  if (process.stderr.isTTY) yield* Progress.show(worker, { label: "batch", total: yield* count(args) })
  // A worker that has failed refuses the rest, and `wait` then gives the reason.
  yield* Effect.catchTag(worker.callAll(requests), "ClosedError", () => Effect.void)
  yield* worker.wait
  return (yield* worker.stats).succeeded
})

const program = Effect.scoped(sendAll).pipe(
  Effect.flatMap((succeeded) => Stdio.err(`${succeeded} succeeded, ${failed} failed\n`)),
  Effect.map(() => (failed > 0 ? 1 : 0)),
  Effect.catchAll(({ message }) => Effect.as(Effect.ignore(Stdio.err(`batch: ${message}\n`)), 2)),
  Effect.provide([client, NodeStdio.layer])
)

NodeRuntime.runMain(program, {
  teardown: (exit, onExit) => onExit(Exit.isSuccess(exit) ? Number(exit.value) : Exit.isInterrupted(exit) ? 130 : 2)
})
