import { createServer } from "node:http"
import * as HttpServer from "@effect/platform/HttpServer"
import * as HttpServerResponse from "@effect/platform/HttpServerResponse"
import * as NodeFileSystem from "@effect/platform-node/NodeFileSystem"
import * as NodeHttpServer from "@effect/platform-node/NodeHttpServer"
import * as NodeRuntime from "@effect/platform-node/NodeRuntime"
import * as Cause from "effect/Cause"
import * as Console from "effect/Console"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Layer from "effect/Layer"
import { readArgs } from "./args.js"
import { layer, Ledger } from "./Ledger.js"
import { routes } from "./routes.js"

const { file, port } = readArgs()
const server = createServer()

const complain = (message: string) => {
  process.exitCode = 1
  return Console.error(`ledger: ${message}`)
}

// A connection that is kept alive would hold the shutdown up.
const app = Effect.map(routes, (response) =>
  server.listening ? response : HttpServerResponse.setHeader(response, "connection", "close")
)

/** Takes no more connections or entries, writes what was accepted, and gives the answers a moment to get out. */
const drain = Effect.gen(function* () {
  const ledger = yield* Ledger
  const closed = new Promise((resolve) => server.close(resolve))
  yield* Effect.matchEffect(ledger.wait, {
    onSuccess: (lines) => Console.log(`${file} has ${lines} ${lines === 1 ? "line" : "lines"}`),
    onFailure: ({ message }) => complain(message)
  })
  const cutOff = setTimeout(() => server.closeAllConnections(), 2000)
  yield* Effect.promise(() => closed)
  clearTimeout(cutOff)
})

const program = Effect.gen(function* () {
  yield* HttpServer.serveEffect(app)
  yield* Effect.addFinalizer(() => drain)
  yield* HttpServer.addressFormattedWith((address) => Console.log(`Listening on ${address}`))
  return yield* Effect.never
})

const services = NodeHttpServer.layerServer(() => server, { host: "127.0.0.1", port }).pipe(
  Layer.provideMerge(layer(file)),
  Layer.provide(NodeFileSystem.layer)
)

program.pipe(
  Effect.scoped,
  Effect.provide(services),
  Effect.catchAll((error) => complain(error._tag === "ServeError" ? (error.cause as Error).message : error.message)),
  NodeRuntime.runMain({
    teardown: (exit, onExit) =>
      onExit(Exit.isFailure(exit) && Cause.isDie(exit.cause) ? 1 : Number(process.exitCode ?? 0))
  })
)
