import type { Ring } from "../protocol.js"

/** Writes a value to the ring, and tells whether it could. The value has to be a primitive or a `Copier`'s copy. */
export type WriteToRing = (position: number, value: unknown, millis: number) => boolean

export const ringWriter = (ring: Ring): WriteToRing => {
  const { Buffer } = process.getBuiltinModule("node:buffer")
  const { heads, written } = ring
  const texts = ring.texts.map((slot) => Buffer.from(slot.buffer, slot.byteOffset, slot.length))
  const slotBytes = texts[0]!.length
  const maxParts = 64
  const seen: Array<object> = []
  let parts = 0

  /** Whether it is small, and JSON gives the same copy of it as cloning does. */
  const isJson = (value: unknown): boolean => {
    if (++parts > maxParts) return false
    if (typeof value === "number") return Number.isFinite(value) && !Object.is(value, -0)
    if (typeof value === "string") return value.length < slotBytes
    if (typeof value !== "object" || value === null) return typeof value === "boolean" || value === null
    if ("toJSON" in value || seen.includes(value)) return false
    seen.push(value)
    if (!Array.isArray(value)) {
      return Object.getPrototypeOf(value) === Object.prototype && Object.values(value).every(isJson)
    }
    return value.length <= maxParts && Object.keys(value).length === value.length && Array.from(value).every(isJson)
  }

  /** Gives the length of the text, unless the value does not fit. */
  const writeText = (slot: number, value: unknown): number | undefined => {
    parts = 0
    const fits = isJson(value)
    seen.length = 0
    if (!fits) return undefined
    const bytes = texts[slot]!.write(JSON.stringify(value))
    return bytes > slotBytes - 4 ? undefined : bytes // It may have been cut before a character of four bytes.
  }

  return (position, value, millis) => {
    const slot = written[0]! & (texts.length - 1)
    const length = typeof value === "number" ? -1 : value === undefined ? 0 : writeText(slot, value)
    if (length === undefined) return false
    heads[4 * slot] = position
    heads[4 * slot + 1] = millis
    heads[4 * slot + 2] = length
    if (typeof value === "number") heads[4 * slot + 3] = value
    Atomics.add(written, 0, 1)
    return true
  }
}
