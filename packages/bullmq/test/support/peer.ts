// One side of a job, for a test that is the other: peer.js <serve | call> <url> <job name>. A server prints "ready", and
// a client the outcome of each call.
import { Remote } from "@parallelizer/bullmq"
import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Equal from "effect/Equal"
import * as Layer from "effect/Layer"
import * as Option from "effect/Option"
import * as Schema from "effect/Schema"

const [role, connection = "", name = ""] = process.argv.slice(2)

class Late extends Schema.TaggedError<Late>()("Late", { since: Schema.Date }) {}

const Order = Schema.Struct({
  action: Schema.String,
  count: Schema.BigInt,
  due: Schema.Option(Schema.Date),
  weights: Schema.ReadonlyMap({ key: Schema.String, value: Schema.Number }),
  note: Schema.optional(Schema.String)
})
type Order = typeof Order.Type
const job = Remote.job({ name, input: Order, success: Order, error: Late })

const run = (order: Order): Effect.Effect<Order, Late> =>
  Effect.gen(function* () {
    if (order.action === "fail") return yield* new Late({ since: Option.getOrThrow(order.due) })
    if (order.action === "die") return yield* Effect.die(new RangeError("boom"))
    if (order.action !== "hang") return { ...order, count: order.count * 2n }
    console.log(`hanging under ${(yield* Effect.orDie(Effect.currentParentSpan)).spanId}`)
    return yield* Effect.onInterrupt(Effect.never, () => Effect.sync(() => console.log("interrupted")))
  })

const serve = Effect.gen(function* () {
  yield* Layer.build(Remote.serve(job, run, { connection }))
  console.log("ready")
  return yield* Effect.never
})

const call = Effect.gen(function* () {
  const order = { count: 2n ** 70n, due: Option.some(new Date(5)), weights: new Map([["a", NaN]]) }
  for (const pack of [undefined, { size: 3, within: "1 hour" as const }]) {
    const client = yield* Remote.client(job, { connection, pack })
    const show = (action: string) =>
      Effect.matchCause(client.run({ ...order, action }), {
        onSuccess: ({ count, due, weights }) =>
          `${count / order.count} ${Equal.equals(due, order.due)} ${weights.get("a")}`,
        onFailure: (cause) => {
          const error = Cause.squash(cause)
          return error instanceof Late ? `late since ${error.since.getTime()}` : String(error)
        }
      })
    console.log((yield* Effect.forEach(["double", "fail", "die"], show, { concurrency: 3 })).join(", "))
  }
})

await Effect.runPromise(Effect.scoped(role === "serve" ? serve : call))
