import * as HttpRouter from "@effect/platform/HttpRouter"
import * as HttpServerRequest from "@effect/platform/HttpServerRequest"
import * as HttpServerResponse from "@effect/platform/HttpServerResponse"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Schema from "effect/Schema"
import { refuse } from "../common/serve.js"
import { Entry, Ledger } from "./Ledger.js"

const MAX_BODY_BYTES = 1024 * 1024

const utf8 = new TextDecoder("utf-8", { fatal: true })
const decode = Schema.decode(Schema.parseJson(Entry), { onExcessProperty: "error" })

const append = Effect.gen(function* () {
  const request = yield* HttpServerRequest.HttpServerRequest
  // A body that is too long and does not say so loses its connection.
  if (Number(request.headers["content-length"]) > MAX_BODY_BYTES) {
    return yield* refuse(413, `The body is longer than ${MAX_BODY_BYTES} bytes`)
  }
  const body = yield* HttpServerRequest.withMaxBodySize(request.arrayBuffer, Option.some(MAX_BODY_BYTES))
  const text = yield* Effect.try(() => utf8.decode(body))
  const entry = yield* decode(text)
  const ledger = yield* Ledger
  const line = yield* ledger.submit(entry)
  return HttpServerResponse.unsafeJson({ line }, { status: 201 })
}).pipe(
  Effect.catchTags({
    RequestError: () => refuse(400, "The body is incomplete"),
    UnknownException: () => refuse(400, "The body is not UTF-8"),
    ParseError: ({ message }) => refuse(400, message),
    ClosedError: () => refuse(503, "The ledger is shutting down"),
    SystemError: (error) => Effect.zipRight(Effect.logError(error.message), refuse(500, "The entry was not written"))
  })
)

export const routes = HttpRouter.post(HttpRouter.empty, "/entries", append)
