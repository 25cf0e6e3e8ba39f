import * as Predicate from "effect/Predicate"
import type { Inputs } from "./feed.js"
import * as options from "./options.js"

/** The items of a Parallel source, and how to call a user's function for one. */
export interface Items {
  readonly inputs: Inputs<unknown>
  readonly apply: <X>(f: (value: never, key: never) => X) => (input: unknown, index: number) => X
}

/** Lets another module loop over whatever `feed` takes. A Stream's error and services become those of the loop. */
export class Supply {
  constructor(readonly inputs: Inputs<unknown, unknown, unknown>) {}
}

const indexed: Items["apply"] = (f) => f as never
const keyed: Items["apply"] = (f) => (entry) => f((entry as Array<never>)[1]!, (entry as Array<never>)[0]!)

function* range(count: number): Iterable<number> {
  for (let index = 0; index < count; index++) yield index
}

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  Predicate.isRecord(value) &&
  !Predicate.isIterable(value) &&
  [Object.prototype, null].includes(Object.getPrototypeOf(value) as object | null)

export const itemsOf = (source: unknown): Items => {
  if (typeof source === "number") return { inputs: range(options.integer("count", 0, source)), apply: indexed }
  if (source instanceof Supply) return { inputs: source.inputs as Inputs<unknown>, apply: indexed }
  if (source instanceof Map) return { inputs: source, apply: keyed }
  if (isRecord(source)) return { inputs: Object.entries(source), apply: keyed }
  const iterable = typeof source === "string" || Predicate.isIterable(source)
  options.check(iterable, "source", "a count, an Iterable, a Map or a plain record", source)
  return { inputs: source as Iterable<unknown>, apply: indexed }
}
