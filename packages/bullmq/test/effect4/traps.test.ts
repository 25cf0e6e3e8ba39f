// For Effect 4 only: where code that is right on Effect 3 would compile and then misbehave.
import { describe, expect, it } from "@effect/vitest"
import { Remote } from "@parallelizer/bullmq"
import { Cause, Duration, Effect, Exit, Fiber, Layer, Option, References, Schema, Scope } from "effect"
import { afterAll, beforeAll } from "vitest"
import * as Envelope from "../../dist/internal/envelope.js"
import * as Options from "../../dist/internal/options.js"
import { all, bareQueue, connectTo, freshName, numbers, range, storedJobs, until } from "../harness.js"
import { type Database, reservePort, startRedis, testsRedis } from "../support/databases.js"
import { bareWorker } from "../tools.js"

const causeOf = <A, E, R>(effect: Effect.Effect<A, E, R>) => Effect.flip(Effect.sandbox(effect))

describe.runIf(testsRedis())("on Redis", () => {
  let database: Database
  beforeAll(async () => void (database = await startRedis()))
  afterAll(() => database.dispose())
  const connect = connectTo(() => database)

  it.live("answers each call of a pack, though one caller calls again and another closes the client on waking", () =>
    Effect.gen(function* () {
      const [job, connection] = [numbers(), database.url]
      // A server of ours may answer a pack in parts, and these replies have to arrive together.
      const replies = range(4).map((n) => [n, `{"v":1,"value":${n}}`])
      yield* bareWorker(job.name, connection, () => JSON.stringify({ v: 2, replies }))
      const scope = yield* Scope.make()
      const pack = { size: 4, within: "1 hour" } as const
      const client = yield* Scope.provide(Remote.client(job, { connection, pack }), scope)
      const again = Effect.flatMap(client.run(0), () => Effect.flip(client.run(9)))
      const closing = Effect.tap(client.run(1), Scope.close(scope, Exit.void))
      const outcomes = yield* Effect.all([again, closing, client.run(2), client.run(3)], all)
      expect(outcomes).toMatchObject([{ reason: "Closed" }, 1, 2, 3])
      const queue = yield* bareQueue(job.name, connection)
      yield* until(async () => (await storedJobs(queue)) === 0)
    })
  )

  it.live("ends as the task would here when an error meets a defect, or two defects are alike", () =>
    Effect.gen(function* () {
      const job = Remote.job({ name: freshName(), input: Schema.Int, success: Schema.Void, error: Schema.String })
      const tasks = [
        Effect.ensuring(Effect.fail("no"), Effect.die("untidy")),
        Effect.failCause(Cause.fromReasons([Cause.makeFailReason("no"), Cause.makeDieReason("untidy")])),
        Effect.failCause(Cause.fromReasons([Cause.makeDieReason("twice"), Cause.makeDieReason("twice")]))
      ]
      const client = yield* connect(job, (index) => tasks[index]!)
      const partsOf = <E>(effect: Effect.Effect<void, E>) =>
        Effect.map(causeOf(effect), ({ reasons }) =>
          reasons.map((reason) => [reason._tag, Cause.squash(Cause.fromReasons([reason]))])
        )
      for (const [index, task] of tasks.entries()) {
        expect(yield* partsOf(client.run(index))).toEqual(yield* partsOf(task))
      }
    })
  )

  it.live("fails the one call whose task ends with Done, and serves on", () =>
    Effect.gen(function* () {
      const client = yield* connect(numbers(), (n) => (n === 0 ? (Cause.done() as never) : Effect.succeed(n)), 1)
      expect(yield* Effect.flip(client.run(0))).toMatchObject({ reason: "InvalidPayload" })
      expect(yield* Effect.forEach(range(3), (n) => client.run(n + 1), all)).toEqual([1, 2, 3])
    })
  )

  it.live("gives a task its server's log level, not its caller's", () =>
    Effect.gen(function* () {
      const job = Remote.job({ name: freshName(), input: Schema.Void, success: Schema.String })
      const at = (level: "Debug" | "Error") => Effect.provideService(References.MinimumLogLevel, level)
      const client = yield* at("Error")(connect(job, () => References.MinimumLogLevel))
      expect(yield* at("Debug")(client.run())).toBe("Error")
    })
  )

  it.live("takes a value that is an Exit for a value", () =>
    Effect.gen(function* () {
      const Outcome = Schema.Exit(Schema.Number, Schema.String, Schema.Defect())
      const client = yield* connect(Remote.job({ name: freshName(), input: Outcome, success: Outcome }), Effect.succeed)
      const fiber = yield* Effect.forkChild(Effect.forEach([Exit.succeed(1), Exit.fail("no")], client.run))
      expect(yield* Fiber.join(fiber)).toEqual([Exit.succeed(1), Exit.fail("no")])
    })
  )
})

describe("a Schema that encodes to itself", () => {
  const codecOf = <A>(input: Schema.Codec<A, unknown>) =>
    Envelope.make(Remote.job({ name: "schema", input, success: Schema.Void }))
  const cases: Array<[string, Schema.Codec<unknown, unknown>, unknown, string]> = [
    ["Date", Schema.Date, new Date(5), '"1970-01-01T00:00:00.005Z"'],
    ["BigInt", Schema.BigInt, 5n, '"5"'],
    ["Option", Schema.Option(Schema.Number), Option.some(NaN), '{"_tag":"Some","value":{"$":"NaN"}}'],
    ["ReadonlySet", Schema.ReadonlySet(Schema.BigInt), new Set([1n]), '["1"]'],
    ["URL", Schema.URL, new URL("a:b"), '"a:b"']
  ]

  it.effect.each(cases)("is stored as on Effect 3: %s", ([, schema, input, stored]) =>
    Effect.gen(function* () {
      const text = yield* codecOf(schema).writeRequest({ input })
      expect(text).toBe(`{"v":1,"input":${stored}}`)
      expect((yield* codecOf(schema).readRequest(text)).input).toEqual(input)
    })
  )

  it.effect("refuses what Effect 3 stored in another form, and never misreads it", () =>
    Effect.gen(function* () {
      const others: Array<[Schema.Codec<unknown, unknown>, string]> = [
        [Schema.Uint8Array, "[1,2]"],
        [Schema.Duration, '{"_tag":"Millis","millis":1000}']
      ]
      for (const [schema, stored] of others) {
        const error = yield* Effect.flip(codecOf(schema).readRequest(`{"v":1,"input":${stored}}`))
        expect(error.reason).toBe("InvalidPayload")
      }
    })
  )
})

it.each([{}, { minuts: 5 }, { seconds: 1, minuts: 5 }, { seconds: NaN }, { seconds: -1 }, Duration.millis(-1), null])(
  "refuses the duration %j",
  (given) => expect(() => Options.millis("delay", given as never)).toThrow('Option "delay"')
)

it("takes a duration in each of Effect's forms", () => {
  const forms: Array<Duration.Input> = [{ minutes: 1, milliseconds: 5 }, { seconds: 0 }, [1, 0], 2_000_000n, "Infinity"]
  expect(forms.map((given) => Options.millis("delay", given))).toEqual([60_005, 0, 1000, 2, Infinity])
})

it.live('refuses the concurrency "inherit", which Effect 4 does not have', () =>
  Effect.gen(function* () {
    const connection = `redis://127.0.0.1:${yield* Effect.promise(reservePort)}`
    const server = Remote.serve(numbers(), Effect.succeed, { connection, concurrency: "inherit" as never })
    expect(Cause.squash(yield* causeOf(Layer.build(server)))).toMatchObject({ option: "concurrency" })
  })
)
