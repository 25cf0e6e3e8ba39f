import { expect, it } from "@effect/vitest"
import { Remote } from "@parallelizer/bullmq"
import { InvalidOptionError } from "@parallelizer/core"
import { Cause, Effect, Layer, Schema } from "effect"
import { inspect } from "node:util"
import * as Address from "../dist/internal/address.js"
import { numbers } from "./harness.js"
import { reservePort } from "./support/databases.js"

const port = await reservePort()
const connection = `redis://127.0.0.1:${port}`

const defectOf = <A, E, R>(effect: Effect.Effect<A, E, R>) =>
  Effect.map(Effect.flip(Effect.sandbox(effect)), (cause) => [...Cause.defects(cause)][0])

// These go to the parser alone, so that a mistake in it cannot make a test connect to a driver's default address.
it.each([
  undefined,
  "",
  "hunter2",
  "redis://",
  "redis:///0",
  "postgres:///db?password=hunter2",
  "http://user:hunter2@127.0.0.1",
  "redis://:hunter2%@127.0.0.1",
  "redis://user:hunter2/x@127.0.0.1",
  "redis://user:123/hunter2@127.0.0.1",
  "redis://user:123?hunter2@127.0.0.1",
  "postgres://user:123#hunter2@127.0.0.1"
])("refuses the connection %j without showing it", (given) => {
  const error = Effect.runSync(defectOf(Effect.sync(() => Address.parse(given as string))))
  expect(error).toBeInstanceOf(InvalidOptionError)
  expect(inspect(error, { showHidden: true })).not.toContain("hunter2")
})

it("takes a password out of a driver's message", () => {
  const { describe, label } = Address.parse(`postgresql://me:a%2Fb@127.0.0.1:${port}/db?password=other`)
  expect(label).toBe(`postgresql://127.0.0.1:${port}`)
  expect(describe(new AggregateError([new Error("a/b a%2Fb"), "other"]))).toBe("*** ***; ***")
})

it.scoped("refuses bad options of a client or server, by name", () =>
  Effect.gen(function* () {
    const ofClient = [
      { connection: "nonsense" },
      { outageTimeout: -1 },
      { outageTimeout: "-5 seconds" },
      { cancelTimeout: "soon" }
    ]
    const ofServer = [
      { concurrency: 1.5 },
      { stallTimeout: 0 },
      { stallTimeout: Infinity },
      { maxStalls: -1 },
      { gracePeriod: NaN },
      { retention: 0 }
    ]
    const attempts = [
      ...ofClient.map((bad) => [bad, Remote.client(numbers(), { connection, ...(bad as object) })] as const),
      ...ofServer.map(
        (bad) => [bad, Layer.build(Remote.serve(numbers(), Effect.succeed, { connection, ...bad }))] as const
      )
    ]
    const noTask = Layer.build(Remote.serve(numbers(), undefined as never, { connection }))
    expect(yield* defectOf(noTask)).toMatchObject({ _tag: "InvalidOptionError", option: "run" })
    for (const [bad, attempt] of attempts) {
      expect(yield* defectOf(Effect.asVoid(attempt))).toMatchObject({
        _tag: "InvalidOptionError",
        option: Object.keys(bad)[0]
      })
    }
  })
)

it.each([{ name: "" }, { name: "a:b" }, { maxBytes: 0 }, { success: undefined }])("refuses a job with %j", (bad) => {
  const make = () => Remote.job({ name: "a", input: Schema.Void, success: Schema.Void, ...(bad as object) })
  expect(make).toThrow(`Option "${Object.keys(bad)[0]}"`)
})
