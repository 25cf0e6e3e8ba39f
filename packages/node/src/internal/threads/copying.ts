/** The pool's own instance of what its threads copy values with. */
import { copying } from "./inside/copy.js"
import type { Copied } from "./protocol.js"

export const { isPrimitive, makeCopier, restoreBuffers } = copying()

/** Prepares a value that is posted at once, and alone. */
export const toCopied = (original: unknown): Copied => {
  const copier = makeCopier()
  return { value: copier.copy(original), buffers: copier.buffers }
}
