import * as Context from "effect/Context"

export * from "effect/Context"
export { Service as GenericTag } from "effect/Context"

export const Tag = (key) => () => Context.Service()(key)
