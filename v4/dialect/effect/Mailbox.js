import * as Queue from "./Queue.js"

export { into } from "effect/Queue"
export { fromQueue as toStream } from "effect/Stream"

export const make = (options) => Queue.make(typeof options === "number" ? { capacity: options } : options)
