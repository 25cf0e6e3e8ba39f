export * from "effect/ConfigProvider"
export { fromUnknown as fromJson } from "effect/ConfigProvider"
