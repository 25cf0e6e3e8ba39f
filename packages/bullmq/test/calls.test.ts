import { expect, it } from "@effect/vitest"
import { Remote, RemoteError } from "@parallelizer/bullmq"
import { Cause, Config, ConfigProvider, Context, Deferred, Effect, Exit, Fiber, FiberRef, Layer, Schema } from "effect"
import {
  all,
  bareQueue,
  connectTo,
  freshName,
  numbers,
  onEachDatabase,
  range,
  serve,
  storedJobs,
  until
} from "./harness.js"

class Refused extends Schema.TaggedError<Refused>()("Refused", { code: Schema.Number, at: Schema.Date }) {}

onEachDatabase((database) => {
  const connect = connectTo(database)

  it.scopedLive("gives each call its own value, and leaves no job behind", () =>
    Effect.gen(function* () {
      const job = numbers()
      yield* Effect.gen(function* () {
        const client = yield* connect(job, (n) => Effect.succeed(n * 2))
        expect(yield* Effect.forEach(range(300), client.run, all)).toEqual(range(300).map((n) => n * 2))
      }).pipe(Effect.scoped)
      const queue = yield* bareQueue(job.name, database().url)
      expect(yield* Effect.promise(() => storedJobs(queue))).toBe(0)
    })
  )

  it.scopedLive("keeps apart the calls of two busy clients, whose replies are short and long", () =>
    Effect.gen(function* () {
      const job = Remote.job({ name: freshName(), input: Schema.Number, success: Schema.String })
      const reply = (n: number) => `${n} é/"`.repeat(n % 10 === 0 ? 1000 : 1)
      const first = yield* connect(job, (n) => Effect.succeed(reply(n)))
      const second = yield* Remote.client(job, { connection: database().url })
      const [mine, yours] = [range(300), range(300).map((n) => -1 - n)]
      const both = [Effect.forEach(mine, first.run, all), Effect.forEach(yours, second.run, all)]
      expect(yield* Effect.all(both, all)).toEqual([mine.map(reply), yours.map(reply)])
    })
  )

  it.scopedLive("removes a long reply with its job", () =>
    Effect.gen(function* () {
      const job = Remote.job({ name: freshName(), input: Schema.Number, success: Schema.String })
      const client = yield* Remote.client(job, { connection: database().url })
      const queue = yield* bareQueue(job.name, database().url)
      const call = yield* Effect.fork(client.run(5000))
      yield* until(async () => (await storedJobs(queue)) === 1)
      const [waiting] = yield* Effect.promise(() => queue.getWaiting())
      yield* serve(job, (n) => Effect.succeed("x".repeat(n)), { connection: database().url })
      expect(yield* Fiber.join(call)).toHaveLength(5000)
      yield* until(async () => (await storedJobs(queue)) === 0)
      expect(yield* Effect.promise(() => queue.getJobLogs(waiting!.id!))).toMatchObject({ count: 0 })
    })
  )

  it.scopedLive("carries what JSON or Postgres would mangle", () =>
    Effect.gen(function* () {
      const Value = Schema.Struct({
        text: Schema.String,
        numbers: Schema.Array(Schema.UndefinedOr(Schema.Number)),
        at: Schema.Date,
        big: Schema.BigIntFromSelf,
        map: Schema.Map({ key: Schema.String, value: Schema.Uint8ArrayFromBase64 })
      })
      const client = yield* connect(Remote.job({ name: freshName(), input: Value, success: Value }), Effect.succeed)
      for (const repeats of [1, 20_000]) {
        const value = {
          text: "\0 \ud800 é 🙂 '\"\\".repeat(repeats),
          numbers: [NaN, -0, Infinity, undefined],
          at: new Date(5),
          big: 2n ** 80n,
          map: new Map([["k", Uint8Array.of(0, 255)]])
        }
        expect(yield* client.run(value)).toEqual(value)
      }
    })
  )

  it.scopedLive("keeps a typed error, a defect and an interruption apart", () =>
    Effect.gen(function* () {
      const job = Remote.job({ name: freshName(), input: Schema.String, success: Schema.Void, error: Refused })
      const thrown = Object.assign(new RangeError("boom", { cause: new Error("root") }), { code: 7, skip: () => 1 })
      const client = yield* connect(job, (how) => {
        if (how === "throw") throw thrown
        if (how === "fail") return Effect.fail(new Refused({ code: 4, at: new Date(1) }))
        return how === "interrupt" ? Effect.interrupt : Effect.void
      })
      const error = yield* Effect.flip(client.run("fail"))
      expect(error).toBeInstanceOf(Refused)
      expect(error).toMatchObject({ code: 4, at: new Date(1) })

      const cause = yield* Effect.flip(Effect.sandbox(client.run("throw")))
      expect(cause).toSatisfy(Cause.isDie)
      expect(Cause.squash(cause)).toMatchObject({
        name: "RangeError",
        message: "boom",
        stack: thrown.stack,
        code: 7,
        cause: { message: "root" }
      })
      expect(Exit.isInterrupted(yield* Effect.exit(client.run("interrupt")))).toBe(true)
      expect(yield* client.run("succeed")).toBeUndefined()
    })
  )

  it.scopedLive("fails only the call whose payload is bad", () =>
    Effect.gen(function* () {
      const name = freshName()
      const served = Remote.job({ name, input: Schema.Int, success: Schema.NonEmptyString, maxBytes: 500 })
      const called = Remote.job({ name, input: Schema.Unknown, success: Schema.Lowercased, maxBytes: 1000 })
      yield* serve(served, (n) => Effect.succeed(n < 0 ? "X" : "x".repeat(n)), { connection: database().url })
      const client = yield* Remote.client(called, { connection: database().url })
      const cases: Array<[unknown, string, RegExp]> = [
        [{ at: [new Date()] }, "InvalidPayload", /input could not be encoded: a Date at at\.0/],
        ["x".repeat(2000), "TooLarge", /request takes 2018 bytes, and maxBytes is 1000/],
        ["x".repeat(700), "TooLarge", /request takes 718 bytes, and maxBytes is 500/],
        ["one", "InvalidPayload", /server could not decode the request.*Expected number/s],
        [0, "InvalidPayload", /value could not be encoded/],
        [600, "TooLarge", /reply takes 618 bytes/],
        [-1, "InvalidPayload", /client could not decode the reply/]
      ]
      for (const [input, reason, message] of cases) {
        const error = yield* Effect.flip(client.run(input))
        expect(error).toBeInstanceOf(RemoteError)
        expect(error).toMatchObject({ reason, job: name, message: expect.stringMatching(message) })
      }
      expect(yield* client.run(2)).toBe("xx")
    })
  )

  it.scopedLive("refuses jobs of other programs and later releases, and goes on serving", () =>
    Effect.gen(function* () {
      const job = numbers()
      const client = yield* connect(job, Effect.succeed)
      const queue = yield* bareQueue(job.name, database().url)
      const cases: Array<[unknown, string]> = [
        [{ input: 1 }, "InvalidPayload"],
        ["{", "InvalidPayload"],
        ['{"v":2,"input":1}', "UnknownVersion"]
      ]
      for (const [data, reason] of cases) {
        const added = yield* Effect.promise(() => queue.add("other", data))
        yield* until(() => added.isCompleted())
        const stored = yield* Effect.promise(() => queue.getJob(added.id!))
        expect(JSON.parse(stored!.returnvalue)).toMatchObject({ v: 1, refused: { reason } })
      }
      expect(yield* client.run(3)).toBe(3)
    })
  )

  it.scopedLive("starts jobs in the order of the calls, and no more at once than the concurrency", () =>
    Effect.gen(function* () {
      const job = numbers()
      const gate = yield* Deferred.make<void>()
      const started: Array<number> = []
      const client = yield* connect(
        job,
        (n) => Effect.suspend(() => (started.push(n), Effect.as(Deferred.await(gate), n))),
        3
      )
      const calls = yield* Effect.fork(Effect.forEach(range(10), client.run, all))
      const queue = yield* bareQueue(job.name, database().url)
      yield* until(() => started.length >= 3)
      expect(yield* Effect.promise(() => queue.getJobCounts("waiting", "active"))).toMatchObject({
        waiting: 7,
        active: 3
      })
      expect(started).toEqual([0, 1, 2])
      yield* Deferred.succeed(gate, undefined)
      expect(yield* Fiber.join(calls)).toEqual(range(10))
    })
  )

  it.scopedLive("isolates tasks, and gives them the server's services and the caller's span and annotations", () =>
    Effect.gen(function* () {
      class Greeting extends Context.Tag("Greeting")<Greeting, string>() {}
      const job = Remote.job({ name: freshName(), input: Schema.Void, success: Schema.Array(Schema.Unknown) })
      class Caller extends Context.Tag("Caller")<Caller, Remote.Client<void, ReadonlyArray<unknown>>>() {}
      const local = FiberRef.unsafeMake(0)
      let forksEnded = 0
      const run = () =>
        Effect.gen(function* () {
          yield* Effect.fork(
            Effect.ensuring(
              Effect.never,
              Effect.sync(() => forksEnded++)
            )
          )
          yield* Effect.yieldNow()
          const span = yield* Effect.orDie(Effect.currentParentSpan)
          return [
            yield* Greeting,
            yield* FiberRef.getAndSet(local, 1),
            span.spanId,
            Object.fromEntries(yield* Effect.logAnnotations)
          ]
        })
      const layer = Layer.merge(
        Remote.serve(job, run, { connection: database().url, concurrency: 1 }),
        Remote.layerConfig(Caller, job, { connection: Config.redacted("URL") })
      ).pipe(Layer.provide(Layer.succeed(Greeting, "hello")))
      const call = (user: string) =>
        Effect.gen(function* () {
          const answer = yield* (yield* Caller).run()
          expect(answer).toEqual(["hello", 0, (yield* Effect.currentSpan).spanId, { [user]: true }])
        }).pipe(Effect.withSpan("call"), Effect.annotateLogs(user, true))
      yield* Effect.all([call("a"), call("b")], all).pipe(
        Effect.zipRight(Effect.sync(() => expect(forksEnded).toBe(2))),
        Effect.provide(layer),
        Effect.withConfigProvider(ConfigProvider.fromJson({ URL: database().url }))
      )
    })
  )

  it.scoped("answers under a TestClock that never moves", () =>
    Effect.gen(function* () {
      const client = yield* connect(numbers(), Effect.succeed)
      expect(yield* Effect.forEach(range(100), client.run, { concurrency: 10 })).toEqual(range(100))
    })
  )

  it.scopedLive("expires finished jobs that no client collects", () =>
    Effect.gen(function* () {
      const job = numbers()
      const ran = yield* Deferred.make<void>()
      yield* serve(job, (n) => Effect.as(Deferred.succeed(ran, undefined), n), {
        connection: database().url,
        retention: 200
      })
      const queue = yield* bareQueue(job.name, database().url)
      const { id } = yield* Effect.promise(() => queue.add(job.name, '{"v":1,"input":1}'))
      yield* Deferred.await(ran)
      yield* until(async () => (await storedJobs(queue)) === 0)
      expect(yield* Effect.promise(() => queue.getJob(id!))).toBeUndefined()
    })
  )

  it.scopedLive("adds again the jobs that vanish while the connection stays up", () =>
    Effect.gen(function* () {
      const job = numbers()
      const client = yield* Remote.client(job, { connection: database().url })
      const queue = yield* bareQueue(job.name, database().url)
      const calls = yield* Effect.fork(Effect.forEach(range(5), client.run, all))
      yield* until(async () => (await storedJobs(queue)) === 5)
      yield* Effect.promise(() => queue.drain())
      yield* serve(job, Effect.succeed, { connection: database().url })
      expect(yield* Fiber.join(calls)).toEqual(range(5))
    })
  )

  it.scopedLive("reports a job that another program failed", () =>
    Effect.gen(function* () {
      const job = numbers()
      const client = yield* Remote.client(job, { connection: database().url })
      const queue = yield* bareQueue(job.name, database().url)
      const call = yield* Effect.fork(Effect.flip(client.run(1)))
      yield* until(async () => (await storedJobs(queue)) === 1)
      yield* Effect.promise(async () => {
        const [waiting] = await queue.getWaiting()
        Object.assign(queue.opts, { lockDuration: 60_000 })
        await queue.getBackend().moveToActive("token")
        await waiting!.moveToFailed(new Error("not wanted"), "token")
      })
      expect(yield* Fiber.join(call)).toMatchObject({
        reason: "Failed",
        message: expect.stringContaining("not wanted")
      })
    })
  )
})
