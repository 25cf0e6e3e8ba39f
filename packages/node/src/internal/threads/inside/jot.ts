import type { Journal } from "../protocol.js"

/** Gives what writes a value to the journal, and tells whether it could. */
export const jot = (journal: Journal): ((position: number, value: unknown, millis: number) => boolean) => {
  const { isProxy } = process.getBuiltinModule("node:util").types
  const { heads, written } = journal
  const texts = journal.texts.map((slot) => Buffer.from(slot.buffer, slot.byteOffset, slot.length))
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
    if (isProxy(value) || seen.includes(value)) return false
    seen.push(value)
    const prototype: unknown = Object.getPrototypeOf(value)
    if (!Array.isArray(value)) return prototype === Object.prototype && Object.values(value).every(isJson)
    if (prototype !== Array.prototype || value.length > maxParts) return false
    return Object.keys(value).length === value.length && Array.from(value).every(isJson)
  }

  const toText = (value: unknown): string | undefined => {
    parts = 0
    try {
      return value === undefined ? "" : isJson(value) ? JSON.stringify(value) : undefined
    } catch {
      return undefined // A getter threw, and will again when the value is posted.
    } finally {
      if (seen.length > 0) seen.length = 0
    }
  }

  return (position, value, millis) => {
    const text = toText(value)
    if (text === undefined) return false
    const slot = written[0]! & (texts.length - 1)
    const bytes = texts[slot]!.write(text)
    if (bytes > slotBytes - 4) return false // It may have been cut before a character of four bytes.
    heads[3 * slot] = position
    heads[3 * slot + 1] = millis
    heads[3 * slot + 2] = bytes
    Atomics.add(written, 0, 1)
    return true
  }
}
