export * from "./Errors.js"
export * as Errors from "./Errors.js"
export * as Remote from "./Remote.js"
