import type { Packed } from "../protocol.js"

/**
 * Copies a failure so that it can always be cloned. Errors keep their name, message, stack, cause and own fields,
 * cycles stay cycles, and only the parts that cannot cross a thread are left out.
 */
export const pack = <A>(root: A): Packed<A> => {
  const kinds = [TypeError, RangeError, SyntaxError, ReferenceError, EvalError, URIError]
  const maxDepth = 200
  const copies = new Map<object, unknown>()
  const errors: Array<Packed<A>["errors"][number]> = []

  const copyFields = (source: object, keys: ReadonlyArray<string>, depth: number): Array<[string, unknown]> =>
    keys.flatMap((key): Array<[string, unknown]> => {
      try {
        const value: unknown = Reflect.get(source, key)
        return key in source && typeof value !== "function" ? [[key, copy(value, depth + 1)]] : []
      } catch {
        return [] // A getter threw.
      }
    })

  const copyError = (source: Error, depth: number): Error => {
    const error = new (kinds.find((kind) => source instanceof kind) ?? Error)()
    const properties: PropertyDescriptorMap = {}
    copies.set(source, error)
    errors.push([error, properties, Symbol.for("effect/Effect") in source])
    const own = Object.keys(source)
    const keys = own.concat("name", "message", "stack", "cause", "errors", "code", "_tag")
    for (const [key, value] of copyFields(source, Array.from(new Set(keys)), depth)) {
      properties[key] = { value, enumerable: own.includes(key), writable: true, configurable: true }
    }
    return error
  }

  const copy = (source: unknown, depth: number): unknown => {
    if (typeof source === "function" || typeof source === "symbol") return String(source)
    if (typeof source !== "object" || source === null) return source
    if (copies.has(source)) return copies.get(source)
    if (depth > maxDepth) return undefined
    if (source instanceof Error) return copyError(source, depth)
    if (!Array.isArray(source) && Object.prototype.toString.call(source) !== "[object Object]") {
      try {
        return structuredClone(source) // A Date, a Map, a buffer and their like.
      } catch {
        // Its fields may still say something.
      }
    }
    const target = Array.isArray(source) ? [] : {}
    copies.set(source, target)
    return Object.assign(target, Object.fromEntries(copyFields(source, Object.keys(source).concat("_tag"), depth)))
  }

  return { value: copy(root, 0) as A, errors }
}
