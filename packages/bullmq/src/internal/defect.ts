/** Defects have no Schema, so as much of one is kept as can be. Writing one never throws. */
import * as Inspectable from "effect/Inspectable"
import * as Json from "./json.js"

/** An `Error`, or any other value that was thrown. */
export type Stored =
  | { readonly thrown: unknown }
  | {
      readonly name: string
      readonly message: string
      readonly stack?: string | undefined
      readonly cause?: Stored | undefined
      readonly fields?: unknown
    }

// A chain of causes can be a cycle.
const maxCauses = 8
const standard = new Set(["name", "message", "stack", "cause"])

const portableFields = (error: Error): unknown => {
  const portable = Object.keys(error).filter((key) => {
    try {
      Json.pack(Reflect.get(error, key), 1)
      return !standard.has(key)
    } catch {
      return false
    }
  })
  return Json.pack(Object.fromEntries(portable.map((key) => [key, Reflect.get(error, key)])))
}

const show = (value: unknown): string => {
  try {
    return Inspectable.toStringUnknown(value, 0)
  } catch {
    return "a value that cannot be shown"
  }
}

/** A value that has no Schema, packed if it is plain data and described if it is not. */
export const packOrShow = (value: unknown): unknown => {
  try {
    return Json.pack(value)
  } catch {
    return show(value)
  }
}

/** Fields that are not plain data are left out, and a thrown value that is not becomes its description. */
export const write = (defect: unknown, depth = 0): Stored => {
  try {
    if (!(defect instanceof Error)) return { thrown: packOrShow(defect) }
    return {
      name: show(defect.name),
      message: show(defect.message),
      stack: typeof defect.stack === "string" ? defect.stack : undefined,
      cause: defect.cause === undefined || depth === maxCauses ? undefined : write(defect.cause, depth + 1),
      fields: portableFields(defect)
    }
  } catch {
    return { thrown: show(defect) }
  }
}

/** An error comes back as a plain `Error` with the name, message, stack, cause and fields that it had. */
export const read = (stored: Stored): unknown => {
  if ("thrown" in stored) return Json.unpack(stored.thrown)
  const error = new Error(stored.message, stored.cause && { cause: read(stored.cause) })
  return Object.defineProperties(error, {
    ...Object.getOwnPropertyDescriptors(Json.unpack(stored.fields ?? {})),
    name: { value: stored.name, writable: true, configurable: true },
    stack: { value: stored.stack, writable: true, configurable: true }
  })
}
