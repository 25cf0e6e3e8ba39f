// A serving process: serve.js <JSON of Settings>. It prints "ready", then the number of each task that it starts. When
// its input ends it closes its scope, and must then exit by itself.
import { Remote } from "@parallelizer/bullmq"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Logger from "effect/Logger"
import { once } from "node:events"
import { type Chore, chore } from "./chore.js"

export interface Settings extends Remote.ServeOptions {
  readonly name: string
  /** A second job type, served in the same process. */
  readonly alsoName?: string
  readonly holds?: boolean
}

const settings = JSON.parse(process.argv[2]!) as Settings

const run = ({ action, n }: Chore) =>
  Effect.gen(function* () {
    console.log(n)
    if (action === "hold" && settings.holds) return yield* Effect.never
    yield* Effect.sleep(action === "kill" ? 500 : action === "hold" ? 700 : 2)
    if (action === "kill") process.kill(process.pid, "SIGKILL")
    return n * n
  })

await Effect.gen(function* () {
  yield* Layer.build(Remote.serve(chore(settings.name), run, settings))
  if (settings.alsoName !== undefined) yield* Layer.build(Remote.serve(chore(settings.alsoName), run, settings))
  console.log("ready")
  yield* Effect.promise(() => once(process.stdin.resume(), "end"))
}).pipe(
  Effect.scoped,
  Effect.catchAll((error) => Effect.sync(() => console.log(error.message))),
  Effect.provide(Logger.remove(Logger.defaultLogger)),
  Effect.runPromise
)
