import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as ManagedRuntime from "effect/ManagedRuntime"
import { workerData as cells } from "node:worker_threads"
import { count } from "./gates.js"

const Base = Context.GenericTag("Base")
const base = Effect.acquireRelease(
  Effect.sync(() => (count(cells, 0), 40)),
  () => Effect.sync(() => count(cells, 1))
)

export const runtime = ManagedRuntime.make(Layer.scoped(Base, base))
export default (n) => Effect.map(Base, (value) => value + n)
