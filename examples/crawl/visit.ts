// One task: fetch a URL. The timeout and the retries are Effect's own.
import * as FetchHttpClient from "@effect/platform/FetchHttpClient"
import * as HttpClient from "@effect/platform/HttpClient"
import * as Data from "effect/Data"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Schedule from "effect/Schedule"
import type { Args } from "./args.js"
import { linksOf, resolve } from "./links.js"

export class BadStatus extends Data.TaggedError("BadStatus")<{ readonly status: number }> {
  override get message(): string {
    return `HTTP ${this.status}`
  }
}
export class BadRedirect extends Data.TaggedError("BadRedirect")<{ readonly message: string }> {}
export class Unreachable extends Data.TaggedError("Unreachable")<{ readonly message: string }> {}
export type Broken = BadStatus | BadRedirect | Unreachable

export interface Page {
  readonly links: ReadonlyArray<URL>
  /** Set if it redirects to another origin. */
  readonly leavesFor?: URL
}

/** A client that follows no redirect by itself, so that each one can be checked first. */
export const layer: Layer.Layer<HttpClient.HttpClient> = Layer.provide(
  FetchHttpClient.layer,
  Layer.succeed(FetchHttpClient.RequestInit, { redirect: "manual" })
)

const MAX_REDIRECTS = 10
const REDIRECTS = [301, 302, 303, 307, 308]

// A header arrives with one character for each byte, and the server expects the same bytes back.
const escapeBytes = (header: string) =>
  header.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`)

// Node's fetch says "fetch failed", and keeps the reason at the bottom of its causes.
const reasonOf = (error: NodeJS.ErrnoException): string =>
  error.cause instanceof Error ? reasonOf(error.cause) : error.message || (error.code ?? error.name)

const get = (url: URL, redirects: number): Effect.Effect<Page, Broken, HttpClient.HttpClient> =>
  Effect.gen(function* () {
    // The end of the scope drops a body that was not read.
    const response = yield* HttpClient.withScope(yield* HttpClient.HttpClient).get(url.href)
    const { headers, status } = response
    if (REDIRECTS.includes(status)) {
      const next = headers["location"] === undefined ? undefined : resolve(escapeBytes(headers["location"]), url)
      if (next === undefined) return yield* new BadRedirect({ message: "redirect without a usable Location" })
      if (next.origin !== url.origin) return { links: [], leavesFor: next }
      if (redirects === MAX_REDIRECTS) return yield* new BadRedirect({ message: "too many redirects" })
      return yield* get(next, redirects + 1)
    }
    if (status >= 400) return yield* new BadStatus({ status })
    const type = headers["content-type"] ?? ""
    if (status !== 200 || !/^\s*(text\/html|application\/xhtml)/i.test(type)) return { links: [] }
    return { links: yield* linksOf(response.stream, type, url) }
  }).pipe(
    Effect.scoped,
    Effect.catchTag("RequestError", "ResponseError", (error) => new Unreachable({ message: reasonOf(error) }))
  )

const mayPass = (error: Broken): boolean =>
  error._tag === "Unreachable" || (error._tag === "BadStatus" && (error.status === 429 || error.status >= 500))

export const visit = (url: string, { retries, timeout }: Args): Effect.Effect<Page, Broken, HttpClient.HttpClient> =>
  get(new URL(url), 0).pipe(
    Effect.timeoutFail({
      duration: timeout,
      onTimeout: () => new Unreachable({ message: `no answer in ${timeout} ms` })
    }),
    Effect.retry({ while: mayPass, times: retries, schedule: Schedule.exponential("200 millis") })
  )
