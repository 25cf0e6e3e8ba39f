export * from "effect/Deferred"
export { makeUnsafe as unsafeMake, doneUnsafe as unsafeDone } from "effect/Deferred"
