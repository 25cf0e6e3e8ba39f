import * as HttpRouter from "@effect/platform/HttpRouter"
import * as HttpServerRequest from "@effect/platform/HttpServerRequest"
import * as HttpServerResponse from "@effect/platform/HttpServerResponse"
import * as Effect from "effect/Effect"
import * as Struct from "effect/Struct"
import { reasonOf } from "../common/http.js"
import { refuse, serve } from "../common/serve.js"
import { readArgs } from "./args.js"
import { Upstream } from "./Upstream.js"

const args = readArgs()

// When a client hangs up, the server interrupts its handler. That cancels the task, whether it is queued or running.
const forward = Effect.gen(function* () {
  const { url } = yield* HttpServerRequest.HttpServerRequest
  if (!url.startsWith("/")) return yield* refuse(400, "The target must be a path")
  const upstream = yield* Upstream
  const { body, headers, status } = yield* upstream.trySubmit(url)
  return HttpServerResponse.uint8Array(body, { status, headers: Struct.pick(headers, "content-type", "location") })
}).pipe(
  Effect.catchTags({
    FullError: () => Effect.map(refuse(503, "Too busy"), HttpServerResponse.setHeader("retry-after", "1")),
    ClosedError: () => refuse(503, "Shutting down"),
    RequestError: (error) => refuse(502, reasonOf(error)),
    ResponseError: (error) => refuse(502, reasonOf(error))
  })
)

const stats = Effect.flatMap(Upstream, (upstream) => Effect.map(upstream.stats, HttpServerResponse.unsafeJson))

const routes = HttpRouter.empty.pipe(HttpRouter.get("/_stats", stats), HttpRouter.get("*", forward))

serve({ name: "service", port: args.port }, routes, Upstream.Default(args))
