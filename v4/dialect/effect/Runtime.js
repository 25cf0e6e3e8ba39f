export * from "effect/Runtime"

/** A runtime is a Context. */
export { runForkWith as runFork, runPromiseWith as runPromise } from "effect/Effect"
