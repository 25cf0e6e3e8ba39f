import { expect, it } from "@effect/vitest"
import { Remote } from "@parallelizer/bullmq"
import { Deferred, Effect, Exit, Fiber } from "effect"
import {
  all,
  bareQueue,
  connectTo,
  numbers,
  onEachDatabase,
  range,
  serve,
  storedJobs,
  until,
  withLogs
} from "./harness.js"

onEachDatabase((database) => {
  const connect = connectTo(database)

  it.scopedLive("removes a waiting job when its call is interrupted", () =>
    Effect.gen(function* () {
      const job = numbers()
      const client = yield* Remote.client(job, { connection: database().url, cancelTimeout: "1 minute" })
      const queue = yield* bareQueue(job.name, database().url)
      const call = yield* Effect.fork(client.run(1))
      yield* until(async () => (await storedJobs(queue)) === 1)
      yield* Fiber.interrupt(call)
      expect(yield* Effect.promise(() => storedJobs(queue))).toBe(0)
    })
  )

  it.scopedLive("interrupts a running task, awaits its finalizer, logs its panic and frees its slot", () =>
    withLogs((logs) =>
      Effect.gen(function* () {
        const [started, cleaning, cleaned] = yield* Effect.replicateEffect(Deferred.make<void>(), 3)
        const cleanUp = Effect.all([
          Deferred.succeed(cleaning!, undefined),
          Deferred.await(cleaned!),
          Effect.dieMessage("untidy")
        ])
        const hang = Effect.zipRight(Deferred.succeed(started!, undefined), Effect.never)
        const client = yield* connect(numbers(), (n) => (n > 0 ? Effect.succeed(n) : Effect.ensuring(hang, cleanUp)), 1)
        const call = yield* Effect.fork(client.run(0))
        yield* Deferred.await(started!)
        const interrupting = yield* Effect.fork(Fiber.interrupt(call))
        yield* Deferred.await(cleaning!)
        expect(interrupting.unsafePoll()).toBeNull()
        yield* Deferred.succeed(cleaned!, undefined)
        expect(Exit.isInterrupted(yield* Fiber.join(interrupting))).toBe(true)
        expect(yield* client.run(5)).toBe(5)
        expect(logs.join()).toContain("untidy")
      })
    )
  )

  it.scopedLive("leaves no job or task after interruptions at every stage", () =>
    Effect.gen(function* () {
      const job = numbers()
      let running = 0
      const hang = Effect.acquireUseRelease(
        Effect.sync(() => running++),
        () => Effect.never,
        () => Effect.sync(() => running--)
      )
      const client = yield* connect(job, () => hang)
      yield* Effect.forEach(range(120), (n) => Effect.timeoutOption(client.run(n), n % 30), { concurrency: 12 })
      expect(running).toBe(0)
      const queue = yield* bareQueue(job.name, database().url)
      yield* until(async () => (await storedJobs(queue)) === 0)
    })
  )

  it.scopedLive("fails the calls of a client that closes, and cancels their jobs", () =>
    Effect.gen(function* () {
      const job = numbers()
      const [started, stopped] = yield* Effect.replicateEffect(Deferred.make<void>(), 2)
      const hang = Effect.zipRight(Deferred.succeed(started!, undefined), Effect.never)
      const run = () => Effect.ensuring(hang, Deferred.succeed(stopped!, undefined))
      yield* serve(job, run, { connection: database().url, concurrency: 1 })
      const { calls, client } = yield* Effect.gen(function* () {
        const client = yield* Remote.client(job, { connection: database().url, cancelTimeout: "1 minute" })
        const calls = yield* Effect.forkDaemon(Effect.forEach([1, 2, 3], (n) => Effect.flip(client.run(n)), all))
        yield* Deferred.await(started!)
        return { calls, client }
      }).pipe(Effect.scoped)
      expect(yield* Deferred.isDone(stopped!)).toBe(true)
      const errors = [...(yield* Fiber.join(calls)), yield* Effect.flip(client.run(4))]
      expect(errors.map(({ reason }) => reason)).toEqual(["Closed", "Closed", "Closed", "Closed"])
      const queue = yield* bareQueue(job.name, database().url)
      expect(yield* Effect.promise(() => storedJobs(queue))).toBe(0)
    })
  )

  it.scopedLive("hands jobs back at shutdown, without counting a stall", () =>
    Effect.gen(function* () {
      const job = numbers()
      const options = { connection: database().url, concurrency: 2, maxStalls: 0, stallTimeout: "1 hour" } as const
      let running = 0
      const hang = Effect.acquireUseRelease(
        Effect.sync(() => running++),
        () => Effect.never,
        () => Effect.sync(() => running--)
      )
      const shutDown = yield* serve(job, () => hang, options)
      const client = yield* Remote.client(job, options)
      const calls = yield* Effect.fork(Effect.forEach([1, 2, 3], client.run, all))
      yield* until(() => running === 2)
      yield* shutDown
      expect(running).toBe(0)
      yield* serve(job, Effect.succeed, options)
      expect(yield* Fiber.join(calls)).toEqual([1, 2, 3])
    })
  )

  it.scopedLive("finishes running jobs within the grace period, and takes no more", () =>
    Effect.gen(function* () {
      const job = numbers()
      const options = { connection: database().url, concurrency: 1, gracePeriod: "1 minute" } as const
      const [started, gate] = yield* Effect.replicateEffect(Deferred.make<void>(), 2)
      const shutDown = yield* serve(
        job,
        (n) => Effect.as(Effect.zipRight(Deferred.succeed(started!, undefined), Deferred.await(gate!)), n),
        options
      )
      const client = yield* Remote.client(job, options)
      const queue = yield* bareQueue(job.name, database().url)
      const calls = yield* Effect.fork(Effect.forEach([1, 2], client.run, all))
      yield* Deferred.await(started!)
      const closing = yield* Effect.fork(shutDown)
      expect(yield* Effect.promise(() => queue.getActiveCount())).toBe(1)
      expect(closing.unsafePoll()).toBeNull()
      yield* Deferred.succeed(gate!, undefined)
      yield* Fiber.join(closing)
      yield* serve(job, (n) => Effect.succeed(-n), options)
      expect(yield* Fiber.join(calls)).toEqual([1, -2])
    })
  )
})
