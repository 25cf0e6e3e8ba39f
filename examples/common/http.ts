import * as FetchHttpClient from "@effect/platform/FetchHttpClient"
import type * as HttpClient from "@effect/platform/HttpClient"
import * as Layer from "effect/Layer"

/** A client that follows no redirect, since that would be a request which no limit has counted, to any host. */
export const client: Layer.Layer<HttpClient.HttpClient> = Layer.provide(
  FetchHttpClient.layer,
  Layer.succeed(FetchHttpClient.RequestInit, { redirect: "manual" })
)

/** Node's fetch says "fetch failed", and keeps the reason at the bottom of its causes. */
export const reasonOf = (error: NodeJS.ErrnoException): string =>
  error.cause instanceof Error ? reasonOf(error.cause) : error.message || (error.code ?? error.name)

/** Whether the same request may succeed later. */
export const isTransient = (status: number): boolean => status === 429 || status >= 500

// Every form of HTTP date starts with the day's name and is in GMT, though the oldest does not say so.
const parseDate = (text = "") => (/^[A-Z][a-z]{2}/.test(text) ? Date.parse(text.replace(/( GMT)?$/, " GMT")) : NaN)

/** The milliseconds that Retry-After asks for, as seconds or as a date. A date is read by the server's own clock. */
export const retryAfter = (headers: Readonly<Record<string, string | undefined>>): number | undefined => {
  const text = headers["retry-after"] ?? ""
  const wait = /^\d+(\.\d+)?$/.test(text)
    ? Number(text) * 1000
    : parseDate(text) - (parseDate(headers["date"]) || Date.now())
  return Number.isFinite(wait) ? Math.max(wait, 0) : undefined
}
