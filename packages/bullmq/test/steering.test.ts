import { expect, it } from "@effect/vitest"
import { Remote } from "@parallelizer/bullmq"
import { Cause, Effect, Fiber, Schema } from "effect"
import { all, bareQueue, freshName, numbers, onEachDatabase, range, serve, storedJobs, until } from "./harness.js"
import { gatedTasks } from "./tools.js"

onEachDatabase((database) => {
  const named = <I, A, E>(job: Remote.Job<I, A, E>) =>
    Remote.client(job, { connection: database().url, id: String, cancelTimeout: "1 minute" })

  it.scopedLive("attaches a call with an id to its job, whether that waits, runs or has ended", () =>
    Effect.gen(function* () {
      const job = numbers()
      const tasks = yield* gatedTasks()
      const [first, second, third] = yield* Effect.replicateEffect(named(job), 3)
      const waiting = yield* Effect.fork(Effect.all([first!.run(7), first!.run(7), second!.run(7)], all))
      yield* serve(job, tasks.run, { connection: database().url })
      yield* until(() => tasks.started.length > 0)
      const running = yield* Effect.fork(third!.run(7))
      yield* tasks.open
      expect([yield* Fiber.join(waiting), yield* Fiber.join(running)]).toEqual([[14, 14, 14], 14])
      expect(yield* Effect.scoped(Effect.flatMap(named(job), (client) => client.run(7)))).toBe(14)
      expect([yield* first!.run(7), tasks.started]).toEqual([14, [7]])
    })
  )

  it.scopedLive("takes any string as an id, and keeps different ones apart", () =>
    Effect.gen(function* () {
      const job = Remote.job({ name: freshName(), input: Schema.String, success: Schema.String })
      const ids = ["", "1", "a:b", "a b/1", "meta", "wait", "\0", "\ud800", "\ud801", "x".repeat(20_000)]
      yield* serve(job, Effect.succeed, { connection: database().url })
      expect(yield* Effect.forEach(ids, (yield* named(job)).run, all)).toEqual(ids)
    })
  )

  it.scopedLive("runs an id again once its failure has been received", () =>
    Effect.gen(function* () {
      const job = Remote.job({ name: freshName(), input: Schema.Number, success: Schema.Number, error: Schema.Number })
      let runs = 0
      yield* serve(job, () => (++runs < 3 ? Effect.fail(runs) : Effect.succeed(runs)), { connection: database().url })
      const client = yield* named(job)
      expect(yield* Effect.replicateEffect(Effect.either(client.run(1)), 4)).toMatchObject([
        { left: 1 },
        { left: 2 },
        { right: 3 },
        { right: 3 }
      ])
    })
  )

  it.scopedLive("still answers the others when one caller of an id is interrupted", () =>
    Effect.gen(function* () {
      const job = numbers()
      const tasks = yield* gatedTasks()
      yield* serve(job, tasks.run, { connection: database().url })
      const [here, there] = yield* Effect.replicateEffect(named(job), 2)
      const [one, two] = [yield* Effect.fork(here!.run(1)), yield* Effect.fork(here!.run(1))]
      yield* until(() => tasks.started.length === 1)
      yield* Fiber.interrupt(one)
      expect(tasks.ended).toEqual([])
      const elsewhere = yield* Effect.fork(there!.run(1))
      yield* Effect.fork(Fiber.interrupt(two))
      yield* until(() => tasks.ended.length > 0)
      const again = yield* Effect.fork(here!.run(1))
      yield* tasks.open
      expect([yield* Fiber.join(elsewhere), yield* Fiber.join(again)]).toEqual([2, 2])
    })
  )

  it.scopedLive("starts higher priorities first, whichever client called, and equals in order", () =>
    Effect.gen(function* () {
      const job = numbers()
      const queue = yield* bareQueue(job.name, database().url)
      const priorities = [0, -1, 1, 5, -2, 0, 1, 2_000_000, 5, -1]
      const calls = []
      // Closing a client's scope would cancel its calls, so each wave has a client that stays.
      for (const wave of [range(5), range(5).map((n) => n + 5)]) {
        const client = yield* Remote.client(job, { connection: database().url })
        calls.push(yield* Effect.fork(Effect.forEach(wave, (n) => client.run(n, { priority: priorities[n] }), all)))
        yield* until(async () => (await queue.count()) === wave.at(-1)! + 1)
        // A client writes in order, so once this has been added, the wave is in its place.
        const last = yield* Effect.fork(client.run(-1, { delay: "1 hour" }))
        yield* until(async () => (await queue.getDelayedCount()) === 1)
        yield* Fiber.interrupt(last)
        yield* until(async () => (await queue.getDelayedCount()) === 0)
      }
      const tasks = yield* gatedTasks(() => false)
      yield* serve(job, tasks.run, { connection: database().url, concurrency: 1 })
      yield* Fiber.joinAll(calls)
      expect(tasks.started).toEqual(range(10).toSorted((a, b) => priorities[b]! - priorities[a]!))
    })
  )

  it.scopedLive("holds a delayed call back, and no other", () =>
    Effect.gen(function* () {
      const job = numbers()
      yield* serve(job, () => Effect.sync(() => Date.now()), { connection: database().url, concurrency: 1 })
      const client = yield* Remote.client(job, { connection: database().url, pack: { size: 10 } })
      const late = yield* Effect.fork(client.run(0, { delay: "1 hour" }))
      const before = Date.now()
      expect(yield* client.run(1, { delay: 300 })).toBeGreaterThanOrEqual(before + 300)
      expect(late.unsafePoll()).toBeNull()
      for (const bad of [{ priority: 0.5 }, { priority: 2 ** 21 }, { delay: -1 }]) {
        const [defect] = Cause.defects(yield* Effect.flip(Effect.sandbox(client.run(1, bad))))
        expect(defect).toMatchObject({ _tag: "InvalidOptionError", option: Object.keys(bad)[0] })
      }
    })
  )

  it.scopedLive("limits the jobs that all servers run at once", () =>
    Effect.gen(function* () {
      const job = numbers()
      let [running, most] = [0, 0]
      const run = (n: number) =>
        Effect.acquireUseRelease(
          Effect.sync(() => (most = Math.max(most, ++running))),
          () =>
            Effect.as(
              Effect.zipRight(
                until(() => most >= 3),
                Effect.sleep(10)
              ),
              n
            ),
          () => Effect.sync(() => running--)
        )
      const options = { connection: database().url, concurrency: 2, fleet: { concurrency: 3 } }
      yield* Effect.replicateEffect(serve(job, run, options), 3)
      yield* Effect.forEach(range(24), (yield* Remote.client(job, { connection: database().url })).run, all)
      expect(most).toBe(3)
    })
  )

  it.scopedLive("limits the rate at which all servers start jobs", () =>
    Effect.gen(function* () {
      const job = numbers()
      const options = { connection: database().url, fleet: { rateLimit: { limit: 2, interval: 300 } } }
      yield* Effect.replicateEffect(serve(job, Effect.succeed, options), 2)
      const client = yield* Remote.client(job, { connection: database().url })
      const before = Date.now()
      expect(yield* Effect.forEach(range(8), client.run, all)).toEqual(range(8))
      expect(Date.now() - before).toBeGreaterThanOrEqual(3 * 300 - 10)
    })
  )

  it.scopedLive("keeps apart two queues of one name by their prefixes", () =>
    Effect.gen(function* () {
      const [job, connection] = [numbers(), database().url]
      const prefixes = [undefined, "one", "team:two"]
      for (const [index, prefix] of prefixes.entries()) {
        yield* serve(job, () => Effect.succeed(index), { connection, prefix })
      }
      for (const [index, prefix] of prefixes.entries()) {
        const client = yield* Remote.client(job, { connection, prefix })
        expect(yield* Effect.forEach(range(10), client.run, all)).toEqual(range(10).map(() => index))
      }
      const queue = yield* bareQueue(job.name, connection)
      yield* until(async () => (await storedJobs(queue)) === 0)
    })
  )
})
