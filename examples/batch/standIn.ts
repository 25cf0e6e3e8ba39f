// An API that needs no account. It counts the words of a prompt, and answers 429 when its limits are broken.
import { once } from "node:events"
import { createServer, type RequestListener } from "node:http"
import type { AddressInfo } from "node:net"
import { text } from "node:stream/consumers"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import type * as Scope from "effect/Scope"
import type { Limits } from "./args.js"
import { tokensOf } from "./input.js"

const THINKING_MS = 100

export const api = (limits: Limits): RequestListener => {
  // Requests take uneven times to arrive, so it forgets each a little early.
  const window = 0.95 * limits.window
  let recent: Array<{ readonly at: number; readonly tokens: number }> = []

  const answer = (body: string): [status: number, json: object, headers?: Record<string, number>] => {
    const tokens = tokensOf(body)
    if (Either.isLeft(tokens)) return [400, { error: tokens.left }]
    const now = performance.now()
    recent = recent.filter(({ at }) => at + window > now)
    if (
      recent.length >= limits.requests ||
      recent.reduce((sum, old) => sum + old.tokens, tokens.right) > limits.tokens
    ) {
      const seconds = Math.ceil(((recent[0]?.at ?? now) + window - now) / 1000)
      return [429, { error: "over the limit" }, { "retry-after": seconds }]
    }
    recent.push({ at: now, tokens: tokens.right })
    const { prompt } = JSON.parse(body) as { prompt?: unknown }
    if (typeof prompt !== "string") return [400, { error: "prompt must be a string" }]
    return [200, { prompt, words: prompt.match(/\S+/g)?.length ?? 0 }]
  }

  return (request, response) =>
    void text(request).then(
      (body) => {
        const [status, json, headers] = answer(body)
        response.writeHead(status, { "content-type": "application/json", ...headers })
        setTimeout(() => response.end(JSON.stringify(json)), status === 200 ? THINKING_MS : 0)
      },
      () => response.destroy()
    )
}

/** Serves it on 127.0.0.1 until the scope ends, and gives its URL. */
export const standIn = (limits: Limits): Effect.Effect<string, never, Scope.Scope> =>
  Effect.gen(function* () {
    const server = createServer(api(limits))
    yield* Effect.addFinalizer(() => Effect.sync(() => server.close().closeAllConnections()))
    yield* Effect.promise(() => once(server.listen(0, "127.0.0.1"), "listening"))
    return `http://127.0.0.1:${(server.address() as AddressInfo).port}/`
  })
