export * as Interleave from "./Interleave.js"
export { InterleaveError } from "./Interleave.js"
