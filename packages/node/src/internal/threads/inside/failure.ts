import type { Failure, Reason } from "../protocol.js"
import type { Copier } from "./copy.js"

/**
 * Copies the reasons of a failure so that they can always be cloned. Errors keep their name, message, stack, cause and
 * own fields, cycles stay cycles, and only the parts that cannot cross a thread are left out. Post the result at once.
 */
export const toFailure = (reasons: ReadonlyArray<Reason>, copier: Copier): Failure => {
  const { types } = process.getBuiltinModule("node:util")
  const kinds = [TypeError, RangeError, SyntaxError, ReferenceError, EvalError, URIError]
  const maxDepth = 200
  const copies = new Map<object, unknown>()
  const errors: Array<Failure["errors"][number]> = []

  const describe = (source: object, inherited: ReadonlyArray<string>, depth: number): PropertyDescriptorMap => {
    const own = new Set(Object.keys(source))
    const isError = inherited.includes("stack")
    const entries = Array.from(new Set(Array.from(own).concat(inherited))).flatMap((key) => {
      try {
        const value: unknown = Reflect.get(source, key)
        if (!(key in source) || typeof value === "function") return []
        const enumerable = own.has(key) || !isError
        return [[key, { value: copy(value, depth + 1), enumerable, writable: true, configurable: true }] as const]
      } catch {
        return [] // A getter threw.
      }
    })
    return Object.fromEntries(entries)
  }

  // An error from `node:vm` is no instance of this realm's classes, so they are matched by name.
  const kindOf = (error: object | null): ErrorConstructor => {
    if (error === null) return Error
    const name: unknown = Object.getOwnPropertyDescriptor(error, "constructor")?.value?.name
    return (kinds.find((kind) => kind.name === name) as ErrorConstructor) ?? kindOf(Object.getPrototypeOf(error))
  }

  const remember = <A>(source: object, target: A): A => {
    copies.set(source, target)
    return target
  }

  const copy = (source: unknown, depth: number): unknown => {
    if (typeof source === "function" || typeof source === "symbol") return String(source)
    if (typeof source !== "object" || source === null) return source
    if (copies.has(source)) return copies.get(source)
    if (depth > maxDepth) return undefined
    if (source instanceof Error || types.isNativeError(source)) {
      const error = remember(source, new (kindOf(source))())
      const properties = describe(source, ["name", "message", "stack", "cause", "errors", "code", "_tag"], depth)
      errors.push([error, properties, Symbol.for("effect/Effect") in source || "~effect/Effect" in source])
      return error
    }
    if (types.isMap(source)) {
      const target = remember(source, new Map<unknown, unknown>())
      for (const [key, value] of source as Map<unknown, unknown>)
        target.set(copy(key, depth + 1), copy(value, depth + 1))
      return target
    }
    if (types.isSet(source)) {
      const target = remember(source, new Set<unknown>())
      for (const value of source as Set<unknown>) target.add(copy(value, depth + 1))
      return target
    }
    if (!Array.isArray(source) && Object.prototype.toString.call(source) !== "[object Object]") {
      try {
        return remember(source, copier.copy(source)) // A Date, a buffer and their like.
      } catch {
        // Its fields may still say something.
      }
    }
    const target = remember(source, Array.isArray(source) ? Object.assign([], { length: source.length }) : {})
    return Object.defineProperties(target, describe(source, ["_tag"], depth))
  }

  return { reasons: reasons.map(([kind, value]) => [kind, copy(value, 0)]), errors, buffers: copier.buffers }
}
