/**
 * What is stored for a call: a request as the job's data, and a reply as its return value. Both are JSON text, because
 * Postgres refuses some strings inside `jsonb`. docs/remote-operations.md gives the format, which later releases must
 * still read.
 */
import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import { identity } from "effect/Function"
import * as Record from "effect/Record"
import * as Schema from "effect/Schema"
import * as Tracer from "effect/Tracer"
import { causeOf, partsOf } from "#effect/names"
import { type Codec, converters, ifReady } from "#effect/schemas"
import { RemoteError, type RemoteErrorReason } from "../Errors.js"
import * as Defect from "./defect.js"
import * as Json from "./json.js"

const v = 1

/** Replaces the request of a job that nobody waits for any more, so that it is not run again. */
export const cancelled: string = JSON.stringify({ v, cancelled: true })

/** Stands for a reply that is kept as the last line of the job's log. */
export const inLog: string = JSON.stringify({ v, inLog: true })

/**
 * The longest reply that is stored as a return value. BullMQ copies each of those into its events, which go to every
 * client, so a longer one is kept in the job's log.
 */
export const maxInline = 4096

/** The reply of a server that has no outcome to give. */
export const refusal = (reason: RemoteErrorReason, detail: string): string =>
  JSON.stringify({ v, refused: { reason, detail } })

/** What both sides know of a job. */
export interface Contract<I, A, E> {
  readonly name: string
  readonly input: Codec<I, unknown>
  readonly success: Codec<A, unknown>
  readonly error: Codec<E, unknown>
  readonly maxBytes: number
}

/** An input, and what its task inherits from the call. */
export interface Request<I> {
  readonly input: I
  readonly parent?: Tracer.AnySpan | undefined
  /** Log annotations. */
  readonly annotations?: Readonly<Record<string, unknown>> | undefined
}

/** Each of these starts its work when it is called. Whatever is wrong with a payload is a `RemoteError`. */
export interface Envelopes<I, A, E> {
  readonly writeRequest: (request: Request<I>) => Effect.Effect<string, RemoteError>
  readonly readRequest: (text: unknown) => Effect.Effect<Request<I>, RemoteError>
  readonly writeReply: (exit: Exit.Exit<A, E>) => Effect.Effect<string, RemoteError>
  /** Ends as the task did. */
  readonly readReply: (text: unknown) => Effect.Effect<A, E | RemoteError>
}

type Fields = Readonly<Record<string, unknown>>

const isFields = (value: unknown): value is Fields =>
  typeof value === "object" && value !== null && !Array.isArray(value)

// A Schema's message quotes the value, which can be as large as the payload.
const maxDetail = 2000

const isSpan = Schema.is(Schema.Struct({ traceId: Schema.String, spanId: Schema.String, sampled: Schema.Boolean }))

/** The envelopes of one job. */
export const make = <I, A, E>(job: Contract<I, A, E>): Envelopes<I, A, E> => {
  const error = (reason: RemoteErrorReason, detail: string) => new RemoteError({ job: job.name, reason, detail })

  const refuse = (what: string, problem: unknown) => {
    if (problem instanceof RemoteError) return Effect.fail(problem)
    const message = problem instanceof Error ? problem.message : String(problem)
    return Effect.fail(error("InvalidPayload", `${what}: ${message.slice(0, maxDetail)}`))
  }

  /** Applies a Schema, then `finish`. Most Schemas answer at once, and that takes no step of a fiber. */
  const convert = <X, Y>(
    what: string,
    attempt: () => Effect.Effect<X, unknown>,
    finish: (converted: X) => Y
  ): Effect.Effect<Y, RemoteError> => {
    try {
      const converted = attempt()
      const ready = ifReady(converted)
      if (ready !== undefined) return Exit.succeed(finish(ready.value))
      return Effect.matchCauseEffect(Effect.map(converted, finish), {
        onSuccess: Effect.succeed,
        onFailure: (cause) => refuse(what, Cause.squash(cause))
      })
    } catch (problem) {
      return refuse(what, problem)
    }
  }

  const checkSize = (what: string, text: string): string => {
    // UTF-8 takes at most three bytes for each unit of a string, so a short one need not be counted.
    if (text.length * 3 <= job.maxBytes) return text
    const bytes = Buffer.byteLength(text)
    if (bytes <= job.maxBytes) return text
    throw error("TooLarge", `the ${what} takes ${bytes} bytes, and maxBytes is ${job.maxBytes}`)
  }

  const seal = (what: string, fields: Fields) => checkSize(what, JSON.stringify(fields))

  const unseal = (what: string, text: unknown): Fields => {
    const fields: unknown = typeof text === "string" ? JSON.parse(text) : undefined
    if (!isFields(fields) || !("v" in fields)) throw new Error("it is not an envelope")
    if (fields["v"] !== v) {
      const version = JSON.stringify(fields["v"]).slice(0, 20)
      throw error(
        "UnknownVersion",
        `the ${what} has envelope version ${version}, in a form that its reader does not know`
      )
    }
    // A refusal is let through at any size, or it would hide its own reason.
    if (!("refused" in fields)) checkSize(what, text as string)
    return fields
  }

  const [encodeInput, decodeInput] = converters(job.input)
  const [encodeValue, decodeValue] = converters(job.success)
  // A task of type `void` may give any value, which is not its caller's to see and need not be plain data.
  const isVoid = job.success.ast === Schema.Void.ast
  const [encodeError, decodeError] = converters(job.error)

  const writeCause = (cause: Cause.Cause<E>) => {
    const { defects, errors } = partsOf(cause)
    return Effect.map(
      Effect.forEach(errors, (failure) => encodeError(failure)),
      (encoded): Fields => ({
        errors: encoded.map((data) => Json.pack(data)),
        defects: defects.map((defect) => Defect.write(defect))
      })
    )
  }

  const readCause = ({ defects, errors }: Fields) => {
    if (!Array.isArray(errors) || !Array.isArray(defects)) throw new Error("it holds no outcome")
    return Effect.map(
      Effect.forEach(errors, (packed) => decodeError(Json.unpack(packed))),
      (failures) => causeOf(failures, defects.map(Defect.read))
    )
  }

  const readReply = (text: unknown): Effect.Effect<A, E | RemoteError> => {
    const what = "the client could not decode the reply"
    try {
      const fields = unseal("reply", text)
      if ("value" in fields) return convert(what, () => decodeValue(Json.unpack(fields["value"])), identity)
      if (!("refused" in fields)) return Effect.flatten(convert(what, () => readCause(fields), Exit.failCause))
      const { detail, reason } = fields["refused"] as Pick<RemoteError, "reason" | "detail">
      return Effect.fail(error(reason, detail))
    } catch (problem) {
      return refuse(what, problem)
    }
  }

  return {
    writeRequest: ({ annotations, input, parent }) =>
      convert(
        "the input could not be encoded",
        () => encodeInput(input),
        (encoded) =>
          seal("request", {
            v,
            input: Json.pack(encoded),
            span: parent && { traceId: parent.traceId, spanId: parent.spanId, sampled: parent.sampled },
            annotations: annotations && Record.map(annotations, Defect.packOrShow)
          })
      ),
    readRequest: (text) => {
      let fields: Fields
      return convert(
        "the server could not decode the request",
        () => decodeInput(Json.unpack((fields = unseal("request", text))["input"])),
        (input) => {
          const { annotations, span } = fields
          return {
            input,
            parent: span !== undefined && isSpan(span) ? Tracer.externalSpan(span) : undefined,
            annotations: isFields(annotations) ? Record.map(annotations, Json.unpack) : undefined
          }
        }
      )
    },
    writeReply: (exit) =>
      Exit.isSuccess(exit)
        ? convert(
            "the task's value could not be encoded",
            () => (isVoid ? Exit.void : encodeValue(exit.value)),
            (encoded) => seal("reply", { v, value: Json.pack(encoded) })
          )
        : convert(
            "the task's error could not be encoded",
            () => writeCause(exit.cause),
            (fields) => seal("reply", { v, ...fields })
          ),
    readReply
  }
}
