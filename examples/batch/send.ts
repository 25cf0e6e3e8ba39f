// One task is one request. The Worker tries it again, so that its limits count every attempt.
import * as HttpBody from "@effect/platform/HttpBody"
import * as HttpClient from "@effect/platform/HttpClient"
import * as Data from "effect/Data"
import * as Effect from "effect/Effect"
import { isTransient, reasonOf, retryAfter } from "../common/http.js"
import type { Args } from "./args.js"

export class Failed extends Data.TaggedError("Failed")<{
  readonly message: string
  readonly mayPass: boolean
  readonly retryAfter?: number | undefined
}> {}

/** JSON stays as the server wrote it, but on one line. Other text becomes a string. */
const asJson = (text: string): string => {
  try {
    JSON.parse(text)
    return text.replace(/[\r\n]\s*/g, "")
  } catch {
    return JSON.stringify(text)
  }
}

/** Gives the response, as one line of JSON. */
export const send = (
  url: string,
  body: string,
  { apiKey, timeout }: Args
): Effect.Effect<string, Failed, HttpClient.HttpClient> =>
  Effect.gen(function* () {
    const response = yield* HttpClient.withScope(yield* HttpClient.HttpClient).post(url, {
      body: HttpBody.text(body, "application/json"),
      headers: apiKey === undefined ? {} : { authorization: `Bearer ${apiKey}` }
    })
    const { headers, status } = response
    const json = asJson(yield* response.text)
    if (status < 300) return json
    const mayPass = isTransient(status)
    const message = `HTTP ${status} ${json.slice(0, 500)}`
    return yield* new Failed({ message, mayPass, retryAfter: mayPass ? retryAfter(headers) : undefined })
  }).pipe(
    Effect.scoped,
    Effect.catchTag(
      "RequestError",
      "ResponseError",
      (error) => new Failed({ message: reasonOf(error), mayPass: true })
    ),
    Effect.timeoutFail({
      duration: timeout,
      onTimeout: () => new Failed({ message: `no answer in ${timeout} ms`, mayPass: true })
    })
  )
