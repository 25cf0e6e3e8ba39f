import * as Predicate from "effect/Predicate"

export const NEWLINE = 10

const SCRATCH_SIZE = 64 * 1024
let encoder: TextEncoder | undefined
let scratch: Uint8Array | undefined

/** The bytes of a chunk. Those of a short string are good only until the next call, which spares an allocation. */
export const borrow = (chunk: string | Uint8Array): Uint8Array => {
  if (typeof chunk !== "string") {
    // Not `instanceof`, which fails for the arrays of another realm.
    if (ArrayBuffer.isView(chunk) && chunk[Symbol.toStringTag] === "Uint8Array") return chunk
    const given = Predicate.isObject(chunk) ? Object.prototype.toString.call(chunk) : String(chunk)
    throw new TypeError(`A chunk of output must be a string or a Uint8Array, but was ${given}`)
  }
  encoder ??= new TextEncoder()
  if (chunk.length * 3 > SCRATCH_SIZE) return encoder.encode(chunk)
  scratch ??= new Uint8Array(SCRATCH_SIZE)
  return scratch.subarray(0, encoder.encodeInto(chunk, scratch).written)
}

/** The bytes with `tag` before each line that starts in them. No byte of a UTF-8 sequence can be taken for a newline. */
export const tagLines = (bytes: Uint8Array, tag: Uint8Array, midLine: boolean): Uint8Array => {
  const endOfLine = (from: number) => bytes.indexOf(NEWLINE, from) + 1 || bytes.length
  const first = midLine ? endOfLine(0) : 0
  let lines = 0
  for (let from = first; from < bytes.length; from = endOfLine(from)) lines++
  if (lines === 0) return bytes

  const tagged = new Uint8Array(bytes.length + lines * tag.length)
  tagged.set(bytes.subarray(0, first))
  for (let from = first, at = first; from < bytes.length;) {
    const line = bytes.subarray(from, endOfLine(from))
    tagged.set(tag, at)
    tagged.set(line, at + tag.length)
    from += line.length
    at += tag.length + line.length
  }
  return tagged
}
