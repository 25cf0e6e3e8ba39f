/**
 * JSON that changes nothing on the way. The primitives that JSON lacks are written as `{ "$": kind }`, and objects that
 * it would mangle are refused.
 */

const constants = new Map<unknown, unknown>([
  ["undefined", undefined],
  ["NaN", NaN],
  ["Infinity", Infinity],
  ["-Infinity", -Infinity],
  ["-0", -0]
])

const maxDepth = 500

class NotPortable extends Error {
  readonly path: Array<string | number> = []
  constructor(readonly what: string) {
    super()
  }
  override get message(): string {
    const at = this.path.length === 0 ? "" : ` at ${this.path.slice(0, 8).join(".")}`
    return `${this.what}${at} cannot be stored. Use a Schema that encodes it as plain data`
  }
}

const packAt = (key: string | number, value: unknown, depth: number): unknown => {
  try {
    return pack(value, depth + 1)
  } catch (error) {
    if (error instanceof NotPortable) error.path.unshift(key)
    throw error
  }
}

const packObject = (value: object, depth: number): unknown => {
  if (depth > maxDepth) throw new NotPortable(`a cycle, or nesting deeper than ${maxDepth},`)
  if (Array.isArray(value)) return Array.from(value, (element, index) => packAt(index, element, depth))
  const prototype: unknown = Object.getPrototypeOf(value)
  if (prototype !== Object.prototype && prototype !== null) throw new NotPortable(`a ${value.constructor?.name}`)
  const entries = Object.entries(value).map(([key, field]) => [key, packAt(key, field, depth)] as const)
  return Object.hasOwn(value, "$") ? { $: "object", entries } : Object.fromEntries(entries)
}

/** Gives what `JSON.stringify` keeps whole, or throws an error that names the part that it would not. */
export const pack = (value: unknown, depth = 0): unknown => {
  switch (typeof value) {
    case "string":
    case "boolean":
      return value
    case "number":
      return Object.is(value, -0) ? { $: "-0" } : Number.isFinite(value) ? value : { $: String(value) }
    case "undefined":
      return { $: "undefined" }
    case "bigint":
      return { $: "bigint", digits: String(value) }
    case "object":
      return value === null ? null : packObject(value, depth)
    default:
      throw new NotPortable(`a ${typeof value}`)
  }
}

const unpackEntries = (entries: ReadonlyArray<readonly [string, unknown]>) =>
  Object.fromEntries(entries.map(([key, field]) => [key, unpack(field)]))

/** The inverse of `pack`. Throws on what `pack` cannot have written. */
export const unpack = (packed: unknown): unknown => {
  if (typeof packed !== "object" || packed === null) return packed
  if (Array.isArray(packed)) return packed.map(unpack)
  if (!("$" in packed)) return unpackEntries(Object.entries(packed))
  if (constants.has(packed.$)) return constants.get(packed.$)
  if (packed.$ === "bigint" && "digits" in packed) return BigInt(String(packed.digits))
  if (packed.$ === "object" && "entries" in packed) return unpackEntries(packed.entries as Array<[string, unknown]>)
  throw new Error(`${JSON.stringify(packed.$)} is not a known kind of value`)
}
