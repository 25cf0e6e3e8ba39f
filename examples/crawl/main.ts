import * as NodeRuntime from "@effect/platform-node/NodeRuntime"
import * as Stdio from "@parallelizer/core/Stdio"
import * as Worker from "@parallelizer/core/Worker"
import * as NodeStdio from "@parallelizer/node/NodeStdio"
import * as Progress from "@parallelizer/node/Progress"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Schedule from "effect/Schedule"
import { client } from "../common/http.js"
import { readArgs } from "./args.js"
import { crawler } from "./crawler.js"
import { firstVisit } from "./visit.js"

const args = readArgs()

const crawl = Effect.gen(function* () {
  const worker = yield* Worker.make(crawler(args), {
    concurrency: args.concurrency,
    key: ({ url }) => url.host,
    perKey: {
      concurrency: args.perHost,
      rateLimit: args.rate === undefined ? undefined : { limit: args.rate, interval: "1 second" }
    },
    fair: true,
    dedupe: { id: ({ link, redirects }) => `${redirects} ${link}`, remember: true },
    retry: {
      times: args.retries,
      schedule: Schedule.exponential("200 millis"),
      while: (error) => error.mayPass,
      after: (error) => error.retryAfter,
      holds: "key"
    }
  })
  yield* Progress.show(worker, { label: args.start.host })
  yield* worker.call(firstVisit(args.start))
  return yield* worker.wait
})

const program = Effect.gen(function* () {
  const { broken, elsewhere, incomplete, referrers } = yield* Effect.scoped(crawl)
  for (const url of [...broken.keys()].sort()) {
    const pages = [...referrers.get(url)!].sort().map((page) => `  on ${page}\n`)
    yield* Stdio.out(`${url}: ${broken.get(url)!.message}\n${pages.join("")}`)
  }
  if (incomplete !== undefined) yield* Stdio.err(`crawl: ${incomplete}\n`)
  yield* Stdio.err(`${referrers.size} checked, ${broken.size} broken, ${elsewhere.size} on other origins\n`)
  return broken.size > 0 || incomplete !== undefined ? 1 : 0
}).pipe(
  // A reader that has seen enough, such as `head`, has seen a broken link.
  Effect.catchIf(
    (error) => error._tag === "OutputError" && error.isBrokenPipe,
    () => Effect.succeed(1)
  ),
  Effect.provide([client, NodeStdio.layer])
)

NodeRuntime.runMain(program, {
  teardown: (exit, onExit) => onExit(Exit.isSuccess(exit) ? Number(exit.value) : Exit.isInterrupted(exit) ? 130 : 1)
})
