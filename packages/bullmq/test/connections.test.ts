import { describe, expect, it } from "@effect/vitest"
import { Remote } from "@parallelizer/bullmq"
import { Queue } from "bullmq"
import { Cause, Effect, Fiber, Layer } from "effect"
import { Cluster, Redis } from "ioredis"
import { inspect } from "node:util"
import { Pool } from "pg"
import * as Address from "../dist/internal/address.js"
import { all, numbers, range, serve, until, withLogs } from "./harness.js"
import {
  type Database,
  password,
  reservePort,
  startPostgres,
  startRedis,
  testsPostgres,
  testsRedis
} from "./support/databases.js"
import { command, portOf, sentinelGroup, startCluster, startSentinel } from "./support/topologies.js"
import { gatedTasks } from "./tools.js"

const host = "127.0.0.1"

const started = <A>(start: () => Promise<A>, databases: (started: A) => Array<Database>) =>
  Effect.acquireRelease(Effect.promise(start), (value) =>
    Effect.promise(() => Promise.all(databases(value).map(({ dispose }) => dispose())))
  )

const owned = <C extends Redis | Cluster>(make: () => C) =>
  Effect.acquireRelease(Effect.sync(make), (client) => Effect.sync(() => client.disconnect()))

/** Single, urgent, packed and cancelled calls, which between them use all that Remote asks of a database. */
const exercise = (options: Pick<Remote.ServeOptions, "connection" | "prefix">, job = numbers()) =>
  Effect.gen(function* () {
    const tasks = yield* gatedTasks((n) => n < 0)
    yield* serve(job, tasks.run, { ...options, concurrency: 8 })
    for (const pack of [undefined, { size: 20 }]) {
      const client = yield* Remote.client(job, { ...options, pack, cancelTimeout: "1 minute" })
      const before = tasks.started.length
      const held = yield* Effect.fork(client.run(-1))
      const values = yield* Effect.forEach(range(100), (n) => client.run(n, { priority: n % 10 === 0 ? 1 : 0 }), all)
      expect(values).toEqual(range(100).map((n) => n * 2))
      yield* until(() => tasks.started.length === before + 101)
      yield* Fiber.interrupt(held)
      expect(tasks.ended).toHaveLength(before + 101)
    }
  }).pipe(Effect.scoped)

describe.runIf(testsRedis())("on Redis", () => {
  it.scopedLive("takes options or an instance, which it leaves open and without listeners", () =>
    Effect.gen(function* () {
      const database = yield* started(startRedis, (one) => [one])
      const options = { host, port: portOf(database), password, db: 3 }
      const redis = yield* owned(() => new Redis({ ...options, commandTimeout: 30_000, maxRetriesPerRequest: 1 }))
      yield* exercise({ connection: { redis: options } })
      const job = numbers()
      yield* exercise({ connection: { redis }, prefix: "mine" }, job)
      expect(yield* Effect.promise(() => redis.exists(`mine:${job.name}:meta`))).toBe(1)
      expect(redis.listenerCount("error")).toBe(0)
      yield* until(async () => (await redis.info("clients")).includes("connected_clients:1\r"))
    })
  )

  it.scopedLive("works on every node of a Cluster", () =>
    Effect.gen(function* () {
      const nodes = yield* started(startCluster, (nodes) => nodes)
      const redis = yield* owned(() => new Cluster([{ host, port: portOf(nodes[0]!) }], { redisOptions: { password } }))
      const connection = { redis }
      // These three fall into the three thirds of the slots.
      for (const prefix of [undefined, "{b}", "{c}", "{a}"]) yield* exercise({ connection, prefix })
      for (const { url } of nodes) expect(yield* Effect.promise(() => command(url, "DBSIZE"))).toBeGreaterThan(0)

      const job = numbers()
      yield* serve(job, Effect.succeed, { connection })
      const queue = new Queue(job.name, { connection: redis, prefix: "{bull}" })
      yield* until(async () => (await queue.getWorkersCount()) === 1)
      yield* Effect.promise(() => queue.close())
      const untagged = Layer.build(Remote.serve(job, Effect.succeed, { connection, prefix: "plain" }))
      expect([...Cause.defects(yield* Effect.flip(Effect.sandbox(untagged)))]).toMatchObject([{ option: "prefix" }])
    })
  )

  it.scopedLive("settles each call once through a Sentinel's failover", () =>
    withLogs((logs) =>
      Effect.gen(function* () {
        const { primary, replica, sentinel } = yield* started(startSentinel, Object.values)
        const sentinels = [{ host, port: portOf(sentinel) }]
        const connection = { redis: { sentinels, name: sentinelGroup, password, sentinelPassword: password } }
        const job = numbers()
        const tasks = yield* gatedTasks((n) => n >= 50)
        yield* serve(job, tasks.run, { connection, concurrency: 8, stallTimeout: 3000 })
        const settled: Array<[number, number]> = []
        const calls = yield* Effect.forEach([undefined, { size: 10 }], (pack, half) =>
          Effect.flatMap(Remote.client(job, { connection, pack, outageTimeout: "1 minute" }), (client) => {
            const call = (n: number) => Effect.map(client.run(n), (value) => settled.push([n, value]))
            return Effect.fork(
              Effect.forEach(
                range(100).map((n) => n * 2 + half),
                call,
                all
              )
            )
          })
        )
        yield* until(() => tasks.started.length - tasks.ended.length === 8 && settled.length > 0)
        yield* Effect.promise(primary.crash)
        yield* tasks.open
        yield* Fiber.joinAll(calls)
        expect(settled.sort(([a], [b]) => a - b)).toEqual(range(200).map((n) => [n, n * 2]))
        expect(yield* Effect.promise(() => command(replica.url, "ROLE"))).toContain("master")
        expect(logs.join()).toContain(`Sentinel group \\"${sentinelGroup}\\" was lost`)
      })
    )
  )
})

describe.runIf(testsPostgres())("on Postgres", () => {
  it.scopedLive("takes the options of a Postgres pool, or a pool, which it leaves open", () =>
    Effect.gen(function* () {
      const database = yield* started(startPostgres, (one) => [one])
      const options = { host, port: portOf(database), user: "tester", password, database: "postgres", max: 2 }
      const pool = yield* Effect.acquireRelease(
        Effect.sync(() => new Pool(options)),
        (pool) => Effect.promise(() => pool.end())
      )
      for (const postgres of [options, pool]) yield* exercise({ connection: { postgres } })
      expect((yield* Effect.promise(() => pool.query("SELECT 1 AS one"))).rows).toEqual([{ one: 1 }])
    })
  )
})

it.scopedLive("fails at start when no node or Sentinel answers, without showing a password", () =>
  Effect.gen(function* () {
    const node = { host, port: yield* Effect.promise(reservePort) }
    const cluster = yield* owned(() => new Cluster([node], { lazyConnect: true, redisOptions: { password } }))
    const connections = [
      { redis: { ...node, password } },
      { redis: cluster },
      { redis: { sentinels: [node], name: "group", password } },
      { postgres: { ...node, password } }
    ]
    for (const connection of connections) {
      const error = yield* Effect.flip(Remote.client(numbers(), { connection }))
      expect(error.reason).toBe("Unavailable")
      expect(inspect(error, { depth: null, showHidden: true })).not.toContain(password)
    }
  })
)

// These go to the parser alone, so that a mistake in it cannot make a test connect to a driver's default address.
it.each([
  [{}, "neither key"],
  [{ redis: { host }, postgres: { host } }, "both"],
  [{ redis: { password } }, "no host"],
  [{ redis: 6379 }, "holds a number"],
  [{ redis: { url: "postgres://127.0.0.1" } }, "another scheme"],
  [{ redis: { host, keyPrefix: "app:" } }, "keyPrefix"],
  [{ redis: { duplicate: () => undefined, options: { host } } }, "not of ioredis"]
])("refuses the connection %j", (given, message) => {
  expect(() => Address.parse(given)).toThrow(message)
})

it.scoped("refuses bad packs, ids, prefixes and fleet limits, by name", () =>
  Effect.gen(function* () {
    const connection = `redis://${host}:${yield* Effect.promise(reservePort)}`
    const client = (bad: object) => Effect.asVoid(Remote.client(numbers(), { connection, ...bad }))
    const server = (bad: object) =>
      Effect.asVoid(Layer.build(Remote.serve(numbers(), Effect.succeed, { connection, ...bad })))
    const cases = [
      ["pack", client({ pack: 100 })],
      ["pack.size", client({ pack: { size: 0 } })],
      ["pack.within", client({ pack: { size: 2, within: -1 } })],
      ["pack", client({ pack: { size: 2 }, id: String })],
      ["id", client({ id: "id" })],
      ["prefix", client({ prefix: "" })],
      ["prefix", server({ prefix: "a b" })],
      ["fleet.concurrency", server({ fleet: { concurrency: 0 } })],
      ["fleet.rateLimit.limit", server({ fleet: { rateLimit: { interval: 1000 } } })],
      ["fleet.rateLimit.interval", server({ fleet: { rateLimit: { limit: 1, interval: 0 } } })]
    ] as const
    for (const [option, attempt] of cases) {
      expect([...Cause.defects(yield* Effect.flip(Effect.sandbox(attempt)))]).toMatchObject([{ option }])
    }
  })
)
