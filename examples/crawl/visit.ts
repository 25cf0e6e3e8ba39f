// One task is one request. Redirects and retries go back through the Worker, so that its limits count them too.
import * as HttpClient from "@effect/platform/HttpClient"
import * as Console from "effect/Console"
import * as Data from "effect/Data"
import * as Effect from "effect/Effect"
import { isTransient, reasonOf, retryAfter } from "../common/http.js"
import type { Args } from "./args.js"
import { linksOf, resolve } from "./links.js"

/** A request for `url`, to which `link` has led after that many `redirects`. */
export interface Visit {
  readonly link: string
  readonly url: URL
  readonly redirects: number
}

export const firstVisit = (url: URL): Visit => ({ link: url.href, url, redirects: 0 })

export interface Page {
  readonly links: ReadonlyArray<URL>
  readonly redirectsTo?: URL
}

export class Broken extends Data.TaggedError("Broken")<{
  readonly message: string
  readonly mayPass: boolean
  readonly retryAfter?: number | undefined
}> {}

const MAX_REDIRECTS = 10
const REDIRECTS = [301, 302, 303, 307, 308]
const LONG_WAIT_MS = 10_000

// A header arrives with one character for each byte, and the server expects the same bytes back.
const escapeBytes = (header: string) =>
  header.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`)

export const visit = (
  { redirects, url }: Visit,
  { start, timeout }: Args
): Effect.Effect<Page, Broken, HttpClient.HttpClient> =>
  Effect.gen(function* () {
    // The end of the scope drops a body that was not read.
    const response = yield* HttpClient.withScope(yield* HttpClient.HttpClient).get(url.href)
    const { headers, status } = response
    if (REDIRECTS.includes(status)) {
      const next = headers["location"] === undefined ? undefined : resolve(escapeBytes(headers["location"]), url)
      if (next !== undefined && redirects < MAX_REDIRECTS) return { links: [], redirectsTo: next }
      const message = next === undefined ? "redirect without a usable Location" : "too many redirects"
      return yield* new Broken({ message, mayPass: false })
    }
    if (status >= 400) {
      const mayPass = isTransient(status)
      const wait = mayPass ? (retryAfter(headers) ?? 0) : 0
      if (wait > LONG_WAIT_MS) yield* Console.error(`crawl: ${url.host} asks for a wait of ${Math.ceil(wait / 1000)} s`)
      return yield* new Broken({ message: `HTTP ${status}`, mayPass, retryAfter: wait })
    }
    const type = headers["content-type"] ?? ""
    const isOwnPage = url.origin === start.origin && status === 200 && /^\s*(text\/html|application\/xhtml)/i.test(type)
    return { links: isOwnPage ? yield* linksOf(response.stream, type, url) : [] }
  }).pipe(
    Effect.scoped,
    Effect.catchTag(
      "RequestError",
      "ResponseError",
      (error) => new Broken({ message: reasonOf(error), mayPass: true })
    ),
    Effect.timeoutFail({
      duration: timeout,
      onTimeout: () => new Broken({ message: `no answer in ${timeout} ms`, mayPass: true })
    })
  )
