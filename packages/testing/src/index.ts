export * as Interleave from "./Interleave.js"
export { InterleaveError } from "./Interleave.js"
export * as TestStdio from "./TestStdio.js"
