import { createServer } from "node:http"
import type * as HttpApp from "@effect/platform/HttpApp"
import * as HttpMiddleware from "@effect/platform/HttpMiddleware"
import * as HttpServer from "@effect/platform/HttpServer"
import * as HttpServerResponse from "@effect/platform/HttpServerResponse"
import * as NodeHttpServer from "@effect/platform-node/NodeHttpServer"
import * as NodeRuntime from "@effect/platform-node/NodeRuntime"
import * as Cause from "effect/Cause"
import * as Console from "effect/Console"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import type * as Layer from "effect/Layer"
import type * as Scope from "effect/Scope"

const LAST_ANSWERS_MS = 2000

export const refuse = (status: number, error: string): Effect.Effect<HttpServerResponse.HttpServerResponse> =>
  Effect.succeed(HttpServerResponse.unsafeJson({ error }, { status }))

/**
 * Serves the routes on 127.0.0.1 until SIGTERM or Ctrl-C. Then it stops listening, ends the services, and hangs up.
 *
 * The order matters. The end of a server's Layer waits for every request, however long it takes. So the services are
 * provided inside it and end first, and their `gracePeriod` bounds the whole shutdown.
 */
export const serve = <E, R>(
  { name, port }: { readonly name: string; readonly port: number },
  routes: HttpApp.Default<E, NoInfer<R> | Scope.Scope>,
  services: Layer.Layer<R, { readonly message: string }>
): void => {
  const server = createServer()
  const closed = new Promise((resolve) => server.once("close", resolve))

  // A connection that is kept alive would hold the shutdown up.
  const app = Effect.map(routes, (response) =>
    server.listening ? response : HttpServerResponse.setHeader(response, "connection", "close")
  )

  const listen = Effect.gen(function* () {
    // Nothing collects spans here, and one for each request is costly.
    yield* HttpMiddleware.withTracerDisabledWhenEffect(HttpServer.serveEffect(app), () => true)
    yield* Effect.addFinalizer(() => Effect.sync(() => server.close()))
    yield* HttpServer.addressFormattedWith((address) => Console.log(`Listening on ${address}`))
    return yield* Effect.never
  })

  const hangUp = Effect.promise(() => {
    setTimeout(() => server.closeAllConnections(), LAST_ANSWERS_MS).unref()
    return closed
  })

  const complain = (message: string) => Effect.as(Console.error(`${name}: ${message}`), 1)

  listen.pipe(
    Effect.scoped,
    Effect.provide(services),
    Effect.onInterrupt(() => (server.listening ? Effect.void : hangUp)),
    Effect.catchAll(({ message }) => complain(message)),
    Effect.provide(NodeHttpServer.layerServer(() => server, { host: "127.0.0.1", port })),
    Effect.catchAll(({ cause }) => complain((cause as Error).message)),
    NodeRuntime.runMain({
      teardown: (exit, onExit) => onExit(Exit.isSuccess(exit) ? Number(exit.value) : Cause.isDie(exit.cause) ? 1 : 0)
    })
  )
}
