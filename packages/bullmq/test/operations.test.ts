import { expect, it } from "@effect/vitest"
import { Remote } from "@parallelizer/bullmq"
import { type PgQueryable, runMigrations } from "bullmq"
import { Deferred, Effect, Fiber, Layer, Schema } from "effect"
import {
  all,
  bareQueue,
  connectTo,
  freshName,
  numbers,
  onEachDatabase,
  range,
  serve,
  startServer,
  storedJobs,
  until,
  withLogs
} from "./harness.js"
import { chore } from "./support/chore.js"
import { startProxy } from "./support/proxy.js"
import { startBreakableLine, startSlowLine, startStrictPooler } from "./support/relays.js"
import { command, startReplicaOf } from "./support/topologies.js"
import { gatedTasks, relay, sqlSession } from "./tools.js"

const changed = (url: string, parts: Partial<URL>) => Object.assign(new URL(url), parts).href

const roundTrip = (connection: Remote.Connection) =>
  Effect.gen(function* () {
    const job = numbers()
    yield* serve(job, (n) => Effect.succeed(n * 2), { connection })
    const client = yield* Remote.client(job, { connection })
    return yield* Effect.all([client.run(1), client.run(2, { priority: 1 }), client.run(3, { delay: 1 })], all)
  }).pipe(Effect.scoped)

const refusalToServe = (connection: Remote.Connection) =>
  Effect.flip(Layer.build(Remote.serve(numbers(), Effect.succeed, { connection })))

onEachDatabase((database, kind) => {
  const proxied = Effect.acquireRelease(
    Effect.promise(() => startProxy(database().url)),
    (proxy) => Effect.promise(proxy.close)
  )

  it.scopedLive("shares connections among job types, and closes them with the last", () =>
    Effect.gen(function* () {
      const proxy = yield* proxied
      const connection = () =>
        kind === "Redis" ? { redis: { url: proxy.url } } : { postgres: { connectionString: proxy.url } }
      yield* Effect.gen(function* () {
        const clients = yield* Effect.forEach(range(10), (type) => {
          const job = numbers()
          const server = serve(job, () => Effect.succeed(type), { connection: connection() })
          return Effect.zipRight(server, Remote.client(job, { connection: proxy.url }))
        })
        expect(yield* roundTrip(proxy.url)).toEqual([2, 4, 6])
        const answers = yield* Effect.forEach(clients, ({ run }) => Effect.forEach(range(10), run, all), all)
        expect(answers).toEqual(range(10).map((type) => range(10).map(() => type)))
        // On Redis one in all, one for each client and two for each server. On Postgres nine, and one for each server.
        yield* until(() => proxy.connections() <= (kind === "Redis" ? 31 : 19))
      }).pipe(Effect.scoped)
      yield* until(() => proxy.connections() === 0)
    })
  )

  it.scopedLive("shows its servers, and no client, to BullMQ's tools", () =>
    Effect.gen(function* () {
      const job = numbers()
      yield* connectTo(database)(job, Effect.succeed)
      const shutDown = yield* serve(job, Effect.succeed, { connection: database().url })
      const queue = yield* bareQueue(job.name, database().url)
      expect(yield* Effect.promise(() => queue.getWorkersCount())).toBe(2)
      yield* shutDown
      yield* until(async () => (await queue.getWorkersCount()) === 1)
    })
  )

  it.scopedLive("leaves no job of thousands of calls that are cancelled together", () =>
    Effect.gen(function* () {
      const [job, count] = [numbers(), kind === "Redis" ? 10_000 : 3000]
      const queue = yield* bareQueue(job.name, database().url)
      const other = yield* Remote.client(job, { connection: database().url })
      const kept = yield* Effect.fork(other.run(-1))
      yield* Effect.gen(function* () {
        const client = yield* Remote.client(job, { connection: database().url })
        const calls = yield* Effect.fork(Effect.forEach(range(count), client.run, all))
        yield* until(async () => (await storedJobs(queue)) === count + 1)
        yield* Fiber.interrupt(calls)
      }).pipe(Effect.scoped)
      expect(yield* Effect.promise(() => storedJobs(queue))).toBe(1)
      yield* serve(job, Effect.succeed, { connection: database().url })
      expect(yield* Fiber.join(kept)).toBe(-1)
    })
  )

  it.scopedLive("takes a slow line for no outage", () =>
    withLogs((logs) =>
      Effect.gen(function* () {
        const job = Remote.job({ name: freshName(), input: Schema.Number, success: Schema.String })
        const line = yield* relay(() => startSlowLine(database().url, 1_000_000))
        yield* serve(job, (n) => Effect.succeed(String(n % 10).repeat(400_000)), { connection: database().url })
        // Silence is borne for three seconds, and the replies together take more than six.
        const client = yield* Remote.client(job, { connection: line.url, outageTimeout: "9 seconds" })
        const replies = yield* Effect.forEach(range(16), client.run, all)
        expect([replies.map((reply) => [reply[0], reply.length]), logs]).toEqual([
          range(16).map((n) => [String(n % 10), 400_000]),
          []
        ])
      })
    )
  )

  it.scopedLive("removes a reply from BullMQ's events after `retention`", () =>
    Effect.gen(function* () {
      const [job, connection] = [numbers(), database().url]
      const leak = () => Effect.die(Object.assign(new Error("no"), { stack: "", token: "hunter2" }))
      const sql = kind === "Postgres" ? yield* sqlSession(connection) : undefined
      const events = async () =>
        JSON.stringify(
          await (sql?.(`SELECT data FROM bullmq.event WHERE queue = '${job.name}'`) ??
            command(connection, "XRANGE", `bull:${job.name}:events`, "-", "+"))
        )
      yield* serve(job, leak, { connection })
      yield* Effect.exit((yield* Remote.client(job, { connection })).run(1))
      expect(yield* Effect.promise(events)).toContain("hunter2")
      yield* serve(job, leak, { connection, retention: 200 })
      yield* until(async () => !(await events()).includes("hunter2"))
    })
  )

  it.scopedLive("leaves a call that one server's Schema refuses to the others, alone or in a pack", () =>
    Effect.gen(function* () {
      const [job, connection] = [numbers(), database().url]
      const older = Remote.job({ name: job.name, input: Schema.Negative, success: Schema.Number })
      yield* serve(older, Effect.succeed, { connection, concurrency: 2 })
      yield* Effect.replicateEffect(
        serve(job, (n) => Effect.delay(Effect.succeed(n), 5), { connection }),
        3
      )
      for (const pack of [undefined, { size: 4 }]) {
        const client = yield* Remote.client(job, { connection, pack })
        expect(yield* Effect.forEach(range(40), client.run, all)).toEqual(range(40))
      }
    })
  )

  it.scopedLive("stores a value that it kept through an outage longer than stallTimeout", () =>
    withLogs((logs) =>
      Effect.gen(function* () {
        const job = numbers()
        const tasks = yield* gatedTasks()
        const line = yield* relay(() => startBreakableLine(database().url))
        yield* serve(job, tasks.run, { connection: line.url, stallTimeout: 2000 })
        const call = yield* Effect.fork((yield* Remote.client(job, { connection: database().url })).run(1))
        yield* until(() => tasks.started.length === 1)
        line.cut()
        yield* until(() => logs.length > 0)
        yield* tasks.open
        // The lock expires in the database's own time.
        yield* Effect.sleep(2200)
        line.mend()
        expect([yield* Fiber.join(call), tasks.started]).toEqual([2, [1]])
      })
    )
  )

  it.scopedLive("keeps the lock of a task that goes on through the grace period", () =>
    Effect.gen(function* () {
      const job = numbers()
      const options = { connection: database().url, stallTimeout: 2000, maxStalls: 0, gracePeriod: "1 minute" } as const
      const started = yield* Deferred.make<void>()
      const slow = (n: number) =>
        Effect.zipRight(Deferred.succeed(started, undefined), Effect.delay(Effect.succeed(n), 3500))
      const shutDown = yield* serve(job, slow, options)
      const call = yield* Effect.fork((yield* Remote.client(job, options)).run(1))
      yield* Deferred.await(started)
      yield* Effect.all([shutDown, serve(job, () => Effect.succeed(-1), options)], all)
      expect(yield* Fiber.join(call)).toBe(1)
    })
  )

  if (kind === "Redis") {
    const admin = (name: string, ...args: Array<string | number>) =>
      Effect.promise(() => command(database().url, name, ...args))

    it.scopedLive("fails only the deadly job when a process serves another type beside it", () =>
      Effect.gen(function* () {
        const [name, alsoName] = [freshName(), freshName()]
        const options = { name, alsoName, connection: database().url, stallTimeout: 2000, maxStalls: 1 }
        const call = (name: string, action: "kill" | "hold") =>
          Effect.flatMap(Remote.client(chore(name), options), (client) => Effect.merge(client.run({ n: 3, action })))
        const calls = yield* Effect.fork(Effect.all([call(name, "hold"), call(alsoName, "kill")], all))
        const keepServing = Effect.flatMap(startServer(options), ({ exit }) => exit)
        yield* Effect.forkScoped(Effect.forever(Effect.scoped(keepServing)))
        expect(yield* Fiber.join(calls)).toMatchObject([9, { reason: "Stalled" }])
      })
    )

    it.scopedLive("removes the jobs of failed calls from a Redis that they have filled", () =>
      withLogs(() =>
        Effect.gen(function* () {
          const job = Remote.job({ name: freshName(), input: Schema.String, success: Schema.Void })
          const used = Number(/used_memory:(\d+)/.exec(String(yield* admin("INFO", "memory")))![1])
          yield* Effect.addFinalizer(() => admin("CONFIG", "SET", "maxmemory", 0))
          yield* admin("CONFIG", "SET", "maxmemory", used + 4_000_000)
          const errors = yield* Effect.gen(function* () {
            const client = yield* Remote.client(job, { connection: database().url, outageTimeout: 300 })
            return yield* Effect.forEach(range(800), () => Effect.flip(client.run("x".repeat(10_000))), all)
          }).pipe(Effect.scoped)
          expect(errors[0]).toMatchObject({ reason: "Unavailable", message: expect.stringContaining("OOM") })
          const queue = yield* bareQueue(job.name, database().url)
          expect(yield* Effect.promise(() => storedJobs(queue))).toBe(0)
          expect(yield* roundTrip(database().url)).toEqual([2, 4, 6])
        })
      )
    )

    it.scopedLive("refuses a read-only replica at start, and keeps warning of one that it is left with", () =>
      withLogs((logs) =>
        Effect.gen(function* () {
          const replica = yield* Effect.acquireRelease(
            Effect.promise(() => startReplicaOf(database())),
            (replica) => Effect.promise(replica.dispose)
          )
          const readOnly = { reason: "Unavailable", message: expect.stringContaining("READONLY") }
          expect(yield* refusalToServe(replica.url)).toMatchObject(readOnly)
          yield* Effect.promise(() => command(replica.url, "REPLICAOF", "NO", "ONE"))
          yield* serve(numbers(), Effect.succeed, { connection: replica.url })
          yield* Effect.promise(() => command(replica.url, "REPLICAOF", "127.0.0.1", new URL(database().url).port))
          yield* until(() => logs.length >= 2)
          expect(logs.slice(0, 2)).toEqual([
            expect.stringContaining("was lost"),
            expect.stringContaining("unavailable")
          ])
        })
      )
    )

    it.scopedLive("works as a user without @dangerous, and names a command that a user lacks", () =>
      Effect.gen(function* () {
        const as = (username: string) => changed(database().url, { username, password: "hunter2" })
        yield* admin("ACL", "SETUSER", "app", "on", ">hunter2", "~bull:*", "+@all", "-@dangerous")
        yield* admin("ACL", "SETUSER", "reader", "on", ">hunter2", "~*", "+@all", "-@write")
        expect(yield* roundTrip(as("app"))).toEqual([2, 4, 6])
        expect((yield* refusalToServe(as("reader"))).message).toMatch(/NOPERM.*del/)
      })
    )
  } else {
    it.scopedLive("connects without DDL rights, and while a dump holds its locks", () =>
      Effect.gen(function* () {
        yield* roundTrip(database().url)
        const sql = yield* sqlSession(database().url)
        yield* Effect.promise(() =>
          sql(`
            CREATE ROLE app LOGIN PASSWORD 'hunter2';
            REVOKE TEMPORARY ON DATABASE postgres FROM PUBLIC;
            GRANT USAGE ON SCHEMA bullmq TO app;
            GRANT SELECT, INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA bullmq TO app;
            GRANT USAGE ON ALL SEQUENCES IN SCHEMA bullmq TO app`)
        )
        yield* Effect.promise(() => sql("BEGIN; LOCK bullmq.migration, bullmq.job IN ACCESS SHARE MODE"))
        const asApp = changed(database().url, { username: "app", password: "hunter2" })
        for (const url of [database().url, asApp]) expect(yield* roundTrip(url)).toEqual([2, 4, 6])
        const refusal = yield* refusalToServe({ postgres: { connectionString: asApp, schema: "missing" } })
        expect(refusal.message).toMatch(/schema "missing" is missing or behind.*permission denied/)
      })
    )

    it.scopedLive("migrates a schema that is missing or behind, unless it is told not to", () =>
      Effect.gen(function* () {
        const postgres = { connectionString: database().url, schema: "other" }
        expect((yield* refusalToServe({ postgres: { ...postgres, migrate: false } })).message).toMatch(
          /not initialized/
        )
        expect(yield* roundTrip({ postgres })).toEqual([2, 4, 6])
        const sql = yield* sqlSession(database().url)
        const versions = (schema: string) => Effect.promise(() => sql(`SELECT version FROM ${schema}.migration`))
        // BullMQ's first migration alone, as an early release of it left the schema.
        let isRecorded = false
        const query = async (text: string, values?: Array<unknown>) => {
          if (isRecorded && text !== "COMMIT") return { rows: [] }
          isRecorded ||= text.startsWith("INSERT INTO migration")
          return { rows: await sql(text, values) }
        }
        yield* Effect.promise(() => runMigrations({ query } as PgQueryable, "early"))
        expect(yield* versions("early")).toEqual([{ version: 1 }])
        expect(yield* roundTrip({ postgres: { ...postgres, schema: "early" } })).toEqual([2, 4, 6])
        expect(yield* versions("early")).toEqual(yield* versions("other"))
      })
    )

    it.scopedLive("names the likely causes when its tables cannot be found", () =>
      withLogs((logs) =>
        Effect.gen(function* () {
          const connection = { postgres: { connectionString: database().url, schema: "moving" } }
          const job = numbers()
          yield* serve(job, Effect.succeed, { connection })
          const client = yield* Remote.client(job, { connection })
          const sql = yield* sqlSession(database().url)
          yield* Effect.promise(() => sql("ALTER SCHEMA moving RENAME TO moved"))
          expect(yield* client.run(1)).toBe(1)
          expect(logs.join()).toMatch(/does not exist.*transaction mode/)
        })
      )
    )

    it.scopedLive("refuses a read-only database at start", () =>
      Effect.gen(function* () {
        yield* roundTrip(database().url)
        const postgres = { connectionString: database().url, options: "-c default_transaction_read_only=on" }
        expect((yield* refusalToServe({ postgres })).message).toMatch(/read-only/)
      })
    )

    it.scopedLive("works through a pooler that refuses startup options", () =>
      Effect.gen(function* () {
        const pooler = yield* relay(() => startStrictPooler(database().url))
        expect(yield* roundTrip(pooler.url)).toEqual([2, 4, 6])
      })
    )
  }
})
