export * from "effect/Layer"
export { layer as setConfigProvider } from "effect/ConfigProvider"
export { effect as scoped, effectDiscard as scopedDiscard } from "effect/Layer"
