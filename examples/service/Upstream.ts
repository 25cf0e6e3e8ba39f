import * as HttpClient from "@effect/platform/HttpClient"
import * as Worker from "@parallelizer/core/Worker"
import * as Effect from "effect/Effect"
import { client } from "../common/http.js"
import type { Args } from "./args.js"

/** One task. Put your own slow job here: interrupting this one aborts its request. */
const get = (url: string) =>
  Effect.gen(function* () {
    const response = yield* HttpClient.withScope(yield* HttpClient.HttpClient).get(url)
    return { status: response.status, headers: response.headers, body: new Uint8Array(yield* response.arrayBuffer) }
  })

/** The Worker, as a service. Its end cancels what is queued, and gives what runs `gracePeriod` to finish. */
export class Upstream extends Effect.Service<Upstream>()("Upstream", {
  scoped: ({ capacity, concurrency, gracePeriod, origin }: Args) =>
    Worker.make((path: string) => get(origin + path), { concurrency, capacity, gracePeriod, drain: "running" }),
  dependencies: [client]
}) {}
