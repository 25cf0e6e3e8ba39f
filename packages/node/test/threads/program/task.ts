import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as ManagedRuntime from "effect/ManagedRuntime"
import { square } from "./square.js"

export const runtime = ManagedRuntime.make(Layer.empty)
export const checked = (n: number) => (n > 100 ? Effect.fail({ _tag: "TooBig" }) : Effect.succeed(n))
export default square
