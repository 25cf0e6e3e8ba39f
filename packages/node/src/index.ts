export * as Progress from "./Progress.js"
export * as Threads from "./Threads.js"
