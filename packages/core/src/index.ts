export * from "./Errors.js"
export * as Errors from "./Errors.js"
export * as Result from "./Result.js"
