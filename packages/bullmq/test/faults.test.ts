import { expect, it } from "@effect/vitest"
import { Remote, RemoteError } from "@parallelizer/bullmq"
import { Deferred, Effect, Fiber, Layer, TestClock, TestServices } from "effect"
import { inspect } from "node:util"
import {
  all,
  bareQueue,
  freshName,
  numbers,
  onEachDatabase,
  serve,
  startProcess,
  startServer,
  storedJobs,
  until,
  withLogs
} from "./harness.js"
import { chore } from "./support/chore.js"
import { password, reservePort } from "./support/databases.js"
import { startProxy } from "./support/proxy.js"

const expectNoPassword = (shown: unknown) => {
  const text = inspect(shown, { depth: null, showHidden: true })
  for (const secret of [password, encodeURIComponent(password)]) expect(text).not.toContain(secret)
}

const changed = (url: string, parts: Partial<URL>) => Object.assign(new URL(url), parts).href

onEachDatabase((database, kind) => {
  const proxied = Effect.acquireRelease(
    Effect.promise(() => startProxy(database().url)),
    (proxy) => Effect.promise(proxy.close)
  )

  it.scopedLive("fails at start if the database is down or the password is wrong", () =>
    Effect.gen(function* () {
      const cases: Array<[string, RegExp]> = [
        [changed(database().url, { port: String(yield* Effect.promise(reservePort)) }), /127.0.0.1.*ECONNREFUSED/],
        [changed(database().url, { password: `${encodeURIComponent(password)}x` }), /password/]
      ]
      for (const [connection, message] of cases) {
        const server = Layer.build(Remote.serve(numbers(), Effect.succeed, { connection }))
        for (const error of [
          yield* Effect.flip(Remote.client(numbers(), { connection })),
          yield* Effect.flip(server)
        ]) {
          expect(error).toBeInstanceOf(RemoteError)
          expect(error).toMatchObject({ reason: "Unavailable", message: expect.stringMatching(message) })
          expectNoPassword(error)
        }
      }
    })
  )

  it.scopedLive("lets go of its connections when the attempt to connect is interrupted", () =>
    Effect.gen(function* () {
      const proxy = yield* proxied
      proxy.silence()
      const connecting = yield* Effect.fork(
        Remote.client(numbers(), { connection: proxy.url, outageTimeout: "1 hour" })
      )
      yield* until(() => proxy.connections() > 0)
      yield* Fiber.interrupt(connecting)
      yield* until(() => proxy.connections() === 0)
      expect(proxy.connections()).toBe(0)
    })
  )

  it.scoped("takes a TestClock that jumps for no outage", () =>
    withLogs((logs) =>
      Effect.gen(function* () {
        const [job, connection] = [numbers(), database().url]
        const started = yield* Deferred.make<void>()
        const slow = (n: number) =>
          Effect.zipRight(Deferred.succeed(started, undefined), Effect.delay(Effect.succeed(n), "1 hour"))
        yield* serve(job, slow, { connection })
        const call = yield* Effect.fork((yield* Remote.client(job, { connection })).run(7))
        yield* Effect.zipRight(Deferred.await(started), TestClock.adjust("1 hour"))
        expect([yield* Fiber.join(call), logs]).toEqual([7, []])
      })
    )
  )

  it.scoped("reconnects under a TestClock that never moves", () =>
    withLogs((logs) =>
      Effect.gen(function* () {
        const [job, connection] = [numbers(), database().url]
        yield* serve(job, Effect.succeed, { connection })
        const client = yield* Remote.client(job, { connection })
        yield* Effect.promise(database().crash)
        const call = yield* Effect.fork(client.run(7))
        yield* TestServices.provideLive(until(() => logs.length > 0))
        yield* Effect.promise(database().restart)
        expect(yield* Fiber.join(call)).toBe(7)
      })
    )
  )

  it.scopedLive("lets processes exit by themselves, quietly", () =>
    Effect.gen(function* () {
      const name = freshName()
      const caller = yield* startProcess("call", [database().url, name])
      const server = yield* startServer({ name, connection: database().url })
      expect([yield* caller.exit, caller.lines]).toEqual([0, ["49"]])
      server.child.stdin.end()
      expect([yield* server.exit, server.lines]).toEqual([0, ["ready", "7"]])
    })
  )

  it.scopedLive("fails calls once the database has stayed away, and works again when it is back", () =>
    withLogs((logs) =>
      Effect.gen(function* () {
        const job = numbers()
        const client = yield* Remote.client(job, { connection: database().url, outageTimeout: 300 })
        const waiting = yield* Effect.fork(Effect.flip(client.run(1)))
        const ran: Array<number> = []
        yield* Effect.promise(database().crash)
        const errors = [yield* Fiber.join(waiting), yield* Effect.flip(client.run(2))]
        expect(errors.map(({ reason }) => reason)).toEqual(["Unavailable", "Unavailable"])
        yield* Effect.promise(database().restart)
        yield* serve(job, (n) => Effect.sync(() => (ran.push(n), n)), { connection: database().url })
        expect(yield* client.run(3)).toBe(3)
        expect(ran).not.toContain(2)
        expect(logs[0]).toContain("was lost")
        expectNoPassword([errors, logs])
      })
    )
  )

  it.scopedLive("never hangs on a database that goes silent, and cuts its connections at close", () =>
    withLogs(() =>
      Effect.gen(function* () {
        const proxy = yield* proxied
        const job = numbers()
        const options = { connection: proxy.url, outageTimeout: 100 }
        yield* Effect.gen(function* () {
          const shutDown = yield* serve(job, Effect.succeed, options)
          const client = yield* Remote.client(job, options)
          expect(yield* client.run(1)).toBe(1)
          proxy.silence()
          const interrupted = Effect.timeoutOption(client.run(3), 50)
          const [late, atStart] = yield* Effect.all(
            [Effect.flip(client.run(2)), Effect.flip(Remote.client(job, options)), interrupted, shutDown],
            all
          )
          for (const error of [late, atStart]) {
            expect(error).toMatchObject({ reason: "Unavailable", message: expect.stringContaining("no answer") })
          }
        }).pipe(Effect.scoped)
        yield* until(() => proxy.connections() === 0)
      })
    )
  )

  it.scopedLive("replaces connections that went silent, if new ones work", () =>
    withLogs(() =>
      Effect.gen(function* () {
        const proxy = yield* proxied
        const job = numbers()
        yield* serve(job, Effect.succeed, { connection: database().url })
        const client = yield* Remote.client(job, { connection: proxy.url, outageTimeout: "9 seconds" })
        proxy.silence()
        proxy.heal()
        expect(yield* client.run(1)).toBe(1)
      })
    )
  )

  it.scopedLive("closes a client and a busy server while the database is down", () =>
    withLogs(() =>
      Effect.gen(function* () {
        const job = numbers()
        const [started, stopped] = yield* Effect.replicateEffect(Deferred.make<void>(), 2)
        const hang = Effect.zipRight(Deferred.succeed(started!, undefined), Effect.never)
        const call = yield* Effect.gen(function* () {
          yield* serve(job, () => Effect.ensuring(hang, Deferred.succeed(stopped!, undefined)), {
            connection: database().url
          })
          const client = yield* Remote.client(job, { connection: database().url })
          const call = yield* Effect.forkDaemon(Effect.flip(client.run(1)))
          yield* Deferred.await(started!)
          yield* Effect.promise(database().crash)
          return call
        }).pipe(Effect.scoped)
        expect((yield* Fiber.join(call)).reason).toBe("Closed")
        expect(yield* Deferred.isDone(stopped!)).toBe(true)
      })
    )
  )

  if (kind === "Postgres") {
    it.scopedLive("delivers the value of a task that ended during an outage, without running it again", () =>
      withLogs(() =>
        Effect.gen(function* () {
          const job = numbers()
          let runs = 0
          const gate = yield* Deferred.make<void>()
          yield* serve(job, (n) => Effect.suspend(() => (runs++, Effect.as(Deferred.await(gate), n))), {
            connection: database().url
          })
          const client = yield* Remote.client(job, { connection: database().url })
          const call = yield* Effect.fork(client.run(1))
          yield* until(() => runs === 1)
          yield* Effect.promise(database().crash)
          yield* Deferred.succeed(gate, undefined)
          yield* Effect.promise(database().restart)
          expect([yield* Fiber.join(call), runs]).toEqual([1, 1])
        })
      )
    )
  } else {
    it.scopedLive("fails calls if the database takes connections but refuses jobs", () =>
      withLogs(() =>
        Effect.gen(function* () {
          const job = numbers()
          const client = yield* Remote.client(job, { connection: database().url, outageTimeout: 300 })
          const { Redis } = yield* Effect.promise(() => import("ioredis"))
          const admin = new Redis(database().url)
          yield* Effect.promise(() => admin.config("SET", "maxmemory", "1").finally(() => admin.disconnect()))
          yield* Effect.addFinalizer(() => Effect.promise(database().crash))
          expect(yield* Effect.flip(client.run(1))).toMatchObject({
            reason: "Unavailable",
            message: expect.stringContaining("OOM")
          })
        })
      )
    )
  }

  it.scopedLive("does not run again a job that was cancelled after its server died", () =>
    Effect.gen(function* () {
      const name = freshName()
      const options = { name, connection: database().url, stallTimeout: 1000, cancelTimeout: 0 }
      const server = yield* startServer({ ...options, holds: true })
      const client = yield* Remote.client(chore(name), options)
      const call = yield* Effect.fork(client.run({ n: 1, action: "hold" }))
      yield* until(() => server.lines.includes("1"))
      server.child.kill("SIGKILL")
      yield* Fiber.interrupt(call)
      let runs = 0
      yield* serve(chore(name), () => Effect.sync(() => ++runs), options)
      const queue = yield* bareQueue(name, database().url)
      yield* until(async () => (await storedJobs(queue)) === 0)
      expect(runs).toBe(0)
    })
  )

  it.scopedLive("gives up on a job that keeps killing servers, and not on its neighbours", () =>
    Effect.gen(function* () {
      const name = freshName()
      const options = { name, connection: database().url, stallTimeout: 2000, maxStalls: 1, concurrency: 4 }
      const client = yield* Remote.client(chore(name), options)
      const outputs: Array<Array<string>> = []
      const keepServing = Effect.flatMap(startServer(options), ({ exit, lines }) => (outputs.push(lines), exit))
      const actions = ["hold", "kill", "hold"] as const
      const calls = yield* Effect.fork(
        Effect.forEach(actions, (action, n) => Effect.merge(client.run({ n, action })), all)
      )
      yield* Effect.forkScoped(Effect.forever(Effect.scoped(keepServing)))
      expect(yield* Fiber.join(calls)).toMatchObject([0, { _tag: "RemoteError", reason: "Stalled" }, 4])
      expect(outputs.flat().filter((line) => line === "1")).toHaveLength(2)
    })
  )
})
