// This runs on Effect 4 only, because the process at the other end of each queue is the one on Effect 3.
import { expect, it } from "@effect/vitest"
import { Remote } from "@parallelizer/bullmq"
import { Cause, Effect, Fiber, Option, Schema } from "effect"
import { all, freshName, onEachDatabase, serve, startProcess, until } from "../harness.js"

const onEffect3 = new URL("../../../../packages/bullmq/test/support/dist/peer.js", import.meta.url)

class Late extends Schema.TaggedError<Late>()("Late", { since: Schema.Date }) {}

const Order = Schema.Struct({
  action: Schema.String,
  count: Schema.BigInt,
  due: Schema.Option(Schema.Date),
  weights: Schema.ReadonlyMap(Schema.String, Schema.Number),
  note: Schema.optional(Schema.String)
})
const orders = () => Remote.job({ name: freshName(), input: Order, success: Order, error: Late })

onEachDatabase((database) => {
  it.live("calls a server on Effect 3, alone and in packs", () =>
    Effect.gen(function* () {
      const [job, connection] = [orders(), database().url]
      const { lines } = yield* startProcess(onEffect3, ["serve", connection, job.name])
      const order = { count: 2n ** 70n, due: Option.some(new Date(5)), weights: new Map([["a", NaN]]), note: undefined }
      for (const pack of [undefined, { size: 4, within: "1 hour" as const }]) {
        const client = yield* Remote.client(job, { connection, pack, cancelTimeout: "1 minute" })
        const call = (action: string) => client.run({ ...order, action })
        const span = yield* Effect.makeSpan("call")
        const hanging = yield* Effect.forkChild(Effect.withParentSpan(call("hang"), span))
        const [value, error, cause] = yield* Effect.all(
          [call("double"), Effect.flip(call("fail")), Effect.flip(Effect.sandbox(call("die")))],
          all
        )
        expect(value).toStrictEqual({ ...order, action: "double", count: 2n ** 71n })
        expect(error).toBeInstanceOf(Late)
        expect(error).toMatchObject({ since: new Date(5) })
        expect([Cause.hasDies(cause), String(Cause.squash(cause))]).toEqual([true, "RangeError: boom"])
        yield* until(() => lines.includes(`hanging under ${span.spanId}`))
        yield* Fiber.interrupt(hanging)
        yield* until(() => lines.at(-1) === "interrupted")
      }
    })
  )

  it.live("serves a client on Effect 3, alone and in packs", () =>
    Effect.gen(function* () {
      const [job, connection] = [orders(), database().url]
      const run = (order: typeof Order.Type) => {
        if (order.action === "fail") return Effect.fail(new Late({ since: Option.getOrThrow(order.due) }))
        if (order.action === "die") return Effect.die(new RangeError("boom"))
        return Effect.succeed({ ...order, count: order.count * 2n })
      }
      yield* serve(job, run, { connection })
      const { exit, lines } = yield* startProcess(onEffect3, ["call", connection, job.name])
      const outcomes = "2 true NaN, late since 5, RangeError: boom"
      expect([yield* exit, lines]).toEqual([0, [outcomes, outcomes]])
    })
  )
})
