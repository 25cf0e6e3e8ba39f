export * from "effect/Config"
export { Int as integer, Redacted as redacted, String as string } from "effect/Config"
