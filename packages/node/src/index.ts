export * as Threads from "./Threads.js"
