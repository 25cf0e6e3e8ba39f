import { describe, expect, it } from "@effect/vitest"
import { Remote } from "@parallelizer/bullmq"
import { Cause, Effect, Exit, FastCheck, Redacted, Schema, Tracer } from "effect"
import * as Envelope from "../dist/internal/envelope.js"
import stored from "./fixtures/envelope-1.json" with { type: "json" }

class Refused extends Schema.TaggedError<Refused>()("Refused", { code: Schema.Number }) {}

const codec = Envelope.make(
  Remote.job({
    name: "fixture",
    input: Schema.Struct({ at: Schema.Date, extra: Schema.Unknown }),
    success: Schema.NumberFromString,
    error: Refused
  })
)
const causeOf = (reply: string) => Effect.flip(Effect.sandbox(codec.readReply(reply)))

// Jobs outlive a deployment. The fixture is what version 1 stored: never change it, and keep the reading tests passing.
describe("version 1", () => {
  const input = {
    at: new Date("2020-01-02T03:04:05Z"),
    extra: [undefined, NaN, Infinity, -Infinity, -0, -12n, { $: "NaN" }, "\0"]
  }
  const span = { traceId: "t1", spanId: "s1", sampled: true }

  it.effect("requests are read", () =>
    Effect.gen(function* () {
      const request = yield* codec.readRequest(stored.request)
      expect(request.input).toStrictEqual(input)
      expect(request.parent).toMatchObject(span)
      expect(request.annotations).toEqual({ user: 7n, key: '"<redacted>"' })
    })
  )

  it.effect("replies are read", () =>
    Effect.gen(function* () {
      expect(yield* codec.readReply(stored.value)).toBe(42)
      expect(yield* causeOf(stored.error)).toEqual(Cause.fail(new Refused({ code: 4 })))
      expect([...Cause.defects(yield* causeOf(stored.defects))]).toMatchObject([
        { name: "RangeError", message: "boom", stack: "RangeError: boom\n    at task", cause: "root", code: 7 },
        5
      ])
      expect(Cause.isInterruptedOnly(yield* causeOf(stored.interrupted))).toBe(true)
      expect(yield* Effect.flip(codec.readReply(stored.refused))).toMatchObject({ reason: "Stalled", detail: "why" })
    })
  )

  it.effect("is what this release writes", () =>
    Effect.gen(function* () {
      const defect = Object.assign(new RangeError("boom", { cause: "root" }), {
        code: 7,
        stack: "RangeError: boom\n    at task"
      })
      const written = {
        request: yield* codec.writeRequest({
          input,
          parent: Tracer.externalSpan(span),
          annotations: { user: 7n, key: Redacted.make("k") }
        }),
        value: yield* codec.writeReply(Exit.succeed(42)),
        error: yield* codec.writeReply(Exit.fail(new Refused({ code: 4 }))),
        defects: yield* codec.writeReply(Exit.failCause(Cause.sequential(Cause.die(defect), Cause.die(5)))),
        interrupted: yield* codec.writeReply(Effect.runSyncExit(Effect.interrupt)),
        refused: Envelope.refusal("Stalled", "why"),
        cancelled: Envelope.cancelled,
        inLog: Envelope.inLog
      }
      // The order of a Schema's fields is no part of the format.
      const parsed = (texts: object) => Object.entries(texts).map(([name, text]) => [name, JSON.parse(text)])
      expect(parsed(written)).toEqual(parsed(stored))
    })
  )
})

it.effect.prop(
  "any plain data arrives as it was sent",
  [FastCheck.anything({ withBigInt: true, key: FastCheck.constantFrom("$", "entries", "digits", "__proto__", "a") })],
  ([extra]) =>
    Effect.gen(function* () {
      const input = { at: new Date(0), extra }
      expect((yield* codec.readRequest(yield* codec.writeRequest({ input }))).input).toEqual(input)
    }),
  { fastCheck: { seed: 1, numRuns: 150 } }
)

it.effect("stores nothing of the value that a task of type void gives", () =>
  Effect.gen(function* () {
    const { writeReply } = Envelope.make(Remote.job({ name: "void", input: Schema.Void, success: Schema.Void }))
    expect(yield* writeReply(Exit.succeed(new Map()))).toBe(yield* writeReply(Exit.void))
  })
)

it.effect("counts bytes against maxBytes, not characters", () =>
  Effect.gen(function* () {
    const job = Remote.job({ name: "size", input: Schema.String, success: Schema.Void, maxBytes: 3018 })
    const { writeRequest } = Envelope.make(job)
    expect(Buffer.byteLength(yield* writeRequest({ input: "€".repeat(1000) }))).toBe(3018)
    expect(yield* Effect.flip(writeRequest({ input: "€".repeat(1001) }))).toMatchObject({ reason: "TooLarge" })
  })
)

it.effect("refuses what JSON would mangle, and says where it is", () =>
  Effect.gen(function* () {
    const cycle: Array<unknown> = []
    cycle.push(cycle)
    const cases: Array<[unknown, string]> = [
      [{ m: new Map() }, "a Map at extra.m"],
      [[() => 1], "a function at extra.0"],
      [cycle, "a cycle"]
    ]
    for (const [extra, message] of cases) {
      const error = yield* Effect.flip(codec.writeRequest({ input: { at: new Date(0), extra } }))
      expect(error).toMatchObject({ reason: "InvalidPayload", message: expect.stringContaining(message) })
    }
  })
)

it.effect("keeps the name and message of an error that is circular or hostile", () =>
  Effect.gen(function* () {
    const error = new TypeError("loop")
    Object.assign(error, { cause: error, self: error })
    Object.defineProperty(error, "trap", { enumerable: true, get: () => JSON.parse("{") })
    const cause = yield* causeOf(yield* codec.writeReply(Exit.die(error)))
    expect(Cause.squash(cause)).toMatchObject({ name: "TypeError", message: "loop" })
  })
)

it.effect("turns a damaged or later reply into a RemoteError", () =>
  Effect.gen(function* () {
    for (const reply of [undefined, "", "[]", '{"v":1}', '{"v":1,"value":{"$":"?"}}', '{"v":1,"refused":null}']) {
      expect(yield* Effect.flip(codec.readReply(reply))).toMatchObject({ reason: "InvalidPayload" })
    }
    expect(yield* Effect.flip(codec.readReply('{"v":2}'))).toMatchObject({ reason: "UnknownVersion" })
  })
)
