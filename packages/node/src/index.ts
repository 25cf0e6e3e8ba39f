export * as Commands from "./Commands.js"
export * as NodeStdio from "./NodeStdio.js"
export * as Progress from "./Progress.js"
export * as Threads from "./Threads.js"
