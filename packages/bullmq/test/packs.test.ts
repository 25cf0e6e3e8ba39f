import { expect, it } from "@effect/vitest"
import { Remote } from "@parallelizer/bullmq"
import { Cause, Effect, Fiber, Schema, TestClock, TestServices } from "effect"
import sample from "./fixtures/envelope-2.json" with { type: "json" }
import {
  all,
  bareQueue,
  freshName,
  numbers,
  onEachDatabase,
  range,
  serve,
  startServer,
  storedJobs,
  until
} from "./harness.js"
import { chore } from "./support/chore.js"
import { bareWorker, gatedTasks } from "./tools.js"

const doubled = (inputs: ReadonlyArray<number>) => inputs.map((n) => n * 2)
const sorted = (values: ReadonlyArray<number>) => values.toSorted((a, b) => a - b)

onEachDatabase((database) => {
  /** A client whose packs leave only when they are full. */
  const packing = <I, A, E>(job: Remote.Job<I, A, E>, size: number) =>
    Remote.client(job, { connection: database().url, pack: { size, within: "1 hour" }, cancelTimeout: "1 minute" })

  it.scopedLive("sends many calls in a job, gives each its own value, and leaves no job behind", () =>
    Effect.gen(function* () {
      const job = Remote.job({ name: freshName(), input: Schema.Number, success: Schema.String })
      const reply = (n: number) => `${n}\0"`.repeat(n % 100 === 0 ? 50_000 : 1)
      const client = yield* Remote.client(job, { connection: database().url, pack: { size: 50, within: "1 hour" } })
      const queue = yield* bareQueue(job.name, database().url)
      const calls = yield* Effect.fork(Effect.forEach(range(500), client.run, all))
      yield* until(async () => (await storedJobs(queue)) === 10)
      yield* serve(job, (n) => Effect.succeed(reply(n)), { connection: database().url })
      expect(yield* Fiber.join(calls)).toEqual(range(500).map(reply))
      yield* until(async () => (await storedJobs(queue)) === 0)
    })
  )

  it.scopedLive("keeps each call's outcome and span apart", () =>
    Effect.gen(function* () {
      const job = Remote.job({ name: freshName(), input: Schema.String, success: Schema.String, error: Schema.Number })
      const run = (how: string) => {
        if (how === "span") return Effect.map(Effect.orDie(Effect.currentParentSpan), ({ spanId }) => spanId)
        if (how === "unencodable") return Effect.succeed(0 as never)
        return how === "fail" ? Effect.fail(4) : Effect.dieMessage("boom")
      }
      yield* serve(job, run, { connection: database().url })
      const client = yield* packing(job, 5)
      const ownSpan = Effect.zipWith(client.run("span"), Effect.currentSpan, (id, { spanId }) => id === spanId)
      const traced = Effect.withSpan(ownSpan, "call")
      const died = Effect.map(Effect.flip(Effect.sandbox(client.run("die"))), (cause) => [...Cause.defects(cause)])
      const calls = [traced, Effect.flip(client.run("fail")), died, Effect.flip(client.run("unencodable")), traced]
      expect(yield* Effect.all(calls as Array<Effect.Effect<unknown, unknown>>, all)).toMatchObject([
        true,
        4,
        [{ message: "boom" }],
        { reason: "InvalidPayload" },
        true
      ])
    })
  )

  it.scoped("sends a pack that is not full at once by default, and otherwise after `within`", () =>
    Effect.gen(function* () {
      const [job, connection] = [numbers(), database().url]
      const tasks = yield* gatedTasks(() => false)
      yield* serve(job, tasks.run, { connection })
      const patient = yield* Remote.client(job, { connection, pack: { size: 10, within: "1 minute" } })
      const waiting = yield* Effect.fork(Effect.forEach([1, 2], patient.run, all))
      expect(yield* (yield* Remote.client(job, { connection, pack: { size: 10 } })).run(3)).toBe(6)
      expect(tasks.started).toEqual([3])
      yield* TestClock.adjust("1 minute")
      expect(yield* TestServices.provideLive(Fiber.join(waiting))).toEqual([2, 4])
    })
  )

  it.scopedLive("answers a call before its slow neighbours, and cancels one of them alone", () =>
    Effect.gen(function* () {
      const job = numbers()
      const tasks = yield* gatedTasks((n) => n > 0)
      yield* serve(job, tasks.run, { connection: database().url, concurrency: 3 })
      const client = yield* packing(job, 3)
      const [quick, cancelled, slow] = yield* Effect.forEach(range(3), (n) => Effect.fork(client.run(n)))
      expect(yield* Fiber.join(quick!)).toBe(0)
      yield* until(() => tasks.started.length === 3)
      yield* Fiber.interrupt(cancelled!)
      expect(tasks.ended).toEqual([0, 1])
      yield* tasks.open
      expect(yield* Fiber.join(slow!)).toBe(4)
    })
  )

  it.scopedLive("never runs a call that left its pack, and removes a pack that all have left", () =>
    Effect.gen(function* () {
      const job = numbers()
      const client = yield* packing(job, 3)
      const queue = yield* bareQueue(job.name, database().url)
      const early = yield* Effect.fork(client.run(9))
      yield* Effect.zipRight(Effect.yieldNow(), Fiber.interrupt(early))
      const calls = yield* Effect.forEach([1, 2, 3, 4, 5, 6], (n) => Effect.fork(client.run(n)))
      yield* until(async () => (await storedJobs(queue)) === 2)
      yield* Fiber.interruptAll([calls[1]!, ...calls.slice(3)])
      expect((yield* Effect.promise(() => queue.getWaiting())).map(({ data }) => data)).toEqual([sample.request])
      const tasks = yield* gatedTasks(() => false)
      yield* serve(job, tasks.run, { connection: database().url })
      expect([yield* Fiber.join(calls[0]!), yield* Fiber.join(calls[2]!), tasks.started]).toEqual([2, 6, [1, 3]])
    })
  )

  it.scopedLive("counts tasks against a server's concurrency, and leaves other packs to other servers", () =>
    Effect.gen(function* () {
      const job = numbers()
      const [first, second] = [yield* gatedTasks(), yield* gatedTasks(() => false)]
      const client = yield* packing(job, 10)
      const calls = yield* Effect.fork(Effect.forEach(range(40), client.run, all))
      yield* serve(job, first.run, { connection: database().url, concurrency: 4 })
      yield* until(() => first.started.length >= 4)
      yield* serve(job, second.run, { connection: database().url, concurrency: 4 })
      yield* until(() => second.ended.length === 30)
      expect(first.started).toEqual(range(4))
      yield* first.open
      expect(yield* Fiber.join(calls)).toEqual(doubled(range(40)))
    })
  )

  it.scopedLive("runs only the unfinished calls of a pack that was handed back", () =>
    Effect.gen(function* () {
      const job = numbers()
      const [first, second] = [yield* gatedTasks((n) => n % 2 === 1), yield* gatedTasks(() => false)]
      const options = { connection: database().url, concurrency: 4, maxStalls: 0 }
      const shutDown = yield* serve(job, first.run, options)
      const calls = yield* Effect.fork(Effect.forEach(range(4), (yield* packing(job, 4)).run, all))
      yield* until(() => first.started.length === 4 && first.ended.length === 2)
      yield* shutDown
      yield* serve(job, second.run, options)
      expect([yield* Fiber.join(calls), sorted(second.started)]).toEqual([doubled(range(4)), [1, 3]])
    })
  )

  it.scopedLive("splits a pack that loses its server, so that a deadly input fails alone", () =>
    Effect.gen(function* () {
      const name = freshName()
      const options = { name, connection: database().url, stallTimeout: 2000, maxStalls: 1, concurrency: 4 }
      const client = yield* packing(chore(name), 4)
      const actions = ["hold", "kill", "square", "hold"] as const
      const calls = yield* Effect.fork(
        Effect.forEach(actions, (action, n) => Effect.merge(client.run({ n, action })), all)
      )
      yield* Effect.forkScoped(Effect.forever(Effect.scoped(Effect.flatMap(startServer(options), ({ exit }) => exit))))
      expect(yield* Fiber.join(calls)).toMatchObject([0, { _tag: "RemoteError", reason: "Stalled" }, 4, 9])
    })
  )

  // Jobs outlive a deployment. The sample is what version 2 stores: never change it.
  it.scopedLive("answers the stored sample of a pack", () =>
    Effect.gen(function* () {
      const job = numbers()
      yield* serve(job, (n) => Effect.succeed(n * 2), { connection: database().url })
      const queue = yield* bareQueue(job.name, database().url)
      const added = yield* Effect.promise(() => queue.add(job.name, sample.request))
      yield* until(() => added.isCompleted())
      const { returnvalue } = (yield* Effect.promise(() => queue.getJob(added.id!)))!
      // On a busy machine some replies may have gone to the log.
      const { logs } = yield* Effect.promise(() => queue.getJobLogs(added.id!))
      const replies = [...logs, returnvalue].flatMap((text) => JSON.parse(text).replies)
      expect(JSON.stringify({ ...JSON.parse(returnvalue), replies })).toBe(sample.reply)
    })
  )

  it.scopedLive("works with a server that knows only version 1, except that a pack is refused", () =>
    Effect.gen(function* () {
      const job = numbers()
      const refused = { reason: "UnknownVersion", detail: "the request has envelope version 2" }
      const client = yield* Remote.client(job, { connection: database().url })
      yield* bareWorker(job.name, database().url, (data) => {
        const { input, v } = JSON.parse(data)
        return JSON.stringify(v === 1 ? { v, value: input * 2 } : { v: 1, refused })
      })
      expect([yield* client.run(1), yield* client.run(2, { priority: 1, delay: 1 })]).toEqual([2, 4])
      const packed = yield* packing(job, 2)
      expect(yield* Effect.forEach([1, 2], (n) => Effect.flip(packed.run(n)), all)).toMatchObject([refused, refused])
    })
  )
})
