// A calling process: call.js <url> <job name>. It prints the square of 7, or why not, and must then exit by itself.
import { Remote } from "@parallelizer/bullmq"
import * as Effect from "effect/Effect"
import { chore } from "./chore.js"

const [connection = "", name = ""] = process.argv.slice(2)

const answer = await Remote.client(chore(name), { connection }).pipe(
  Effect.flatMap((client) => client.run({ n: 7, action: "square" })),
  Effect.scoped,
  Effect.catchAll((error) => Effect.succeed(error.message)),
  Effect.runPromise
)
console.log(String(answer))
