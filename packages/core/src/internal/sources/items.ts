import * as options from "../checks/options.js"
import { fromCount, KINDS, type Reader, readerOf } from "./readers.js"

/** The items of a loop, and how to call a user's function for one. A Stream's error and services become the loop's. */
export interface Items {
  readonly reader: Reader<unknown>
  readonly apply: <X>(f: (value: never, key: never) => X) => (input: unknown, index: number) => X
}

const withIndex: Items["apply"] = (f) => f as never
const withKey: Items["apply"] = (f) => (entry) => f((entry as Array<never>)[1]!, (entry as Array<never>)[0]!)

export const indexed = (reader: Reader<unknown>): Items => ({ reader, apply: withIndex })

/** Any source, and besides a count, a Map or a plain record. */
export const itemsOf = (source: unknown): Items => {
  if (typeof source === "number") return indexed(fromCount(options.integer("count", 0, source)))
  const entries = source instanceof Map ? source : options.isRecord(source) ? Object.entries(source) : undefined
  const reader = readerOf<unknown, never>(entries ?? source, "strict")
  options.check(reader !== undefined, "source", `a count, a Map, a plain record, ${KINDS}`, source)
  return { reader: reader!, apply: entries === undefined ? withIndex : withKey }
}
