import type { Piece } from "./Call.js"
import type { Request } from "./protocol.js"

const maxParts = 64
const maxBytes = 4096

/** Whether `input` is small and plain, and holds none of the objects in `seen`, to which it adds its own. */
const canShareMessage = (input: unknown, seen: Set<unknown>): boolean => {
  let parts = 0
  const visit = (value: unknown): boolean => {
    if (++parts > maxParts) return false
    if (typeof value === "string") return value.length <= maxBytes
    if (typeof value !== "object" || value === null || value instanceof SharedArrayBuffer) return true
    if (ArrayBuffer.isView(value)) return visit(value.buffer)
    if (seen.has(value)) return false
    seen.add(value)
    if (value instanceof ArrayBuffer) return value.byteLength <= maxBytes
    if (Array.isArray(value)) return value.length <= maxParts && value.every(visit)
    return Object.getPrototypeOf(value) === Object.prototype && Object.values(value).every(visit)
  }
  try {
    return visit(input)
  } catch {
    return false // A getter threw, and will again when the input is sent.
  }
}

/**
 * Groups pieces into messages. Only calls of `run` share one. An object that is twice in a message arrives as one
 * object, through which a task could change another's input, so such inputs travel apart, as large ones do.
 */
export const group = (pieces: ReadonlyArray<Piece>): Array<Array<Piece>> => {
  if (pieces.length === 1) return [[...pieces]]
  const messages: Array<Array<Piece>> = []
  const seen = new Set<unknown>()
  let openFor: string | undefined
  for (const piece of pieces) {
    const { inputs, kind, task } = piece.call.order
    const shares = kind === "each" && canShareMessage(inputs[0], seen)
    if (shares && openFor === task) messages.at(-1)!.push(piece)
    else messages.push([piece])
    openFor = shares ? task : undefined
  }
  return messages
}

/** The request for one of `group`'s messages. */
export const toRequest = (pieces: ReadonlyArray<Piece>, position: number): Request => {
  const { call, count, from } = pieces[0]!
  const { inputs, kind, task } = call.order
  if (kind === "range") return [kind, position, task, from, count]
  if (kind === "batch") return [kind, position, task, inputs.slice(from, from + count)]
  return [kind, position, task, pieces.map((piece) => piece.call.order.inputs[0])]
}
