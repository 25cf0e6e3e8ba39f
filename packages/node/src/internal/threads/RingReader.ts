import { Buffer } from "node:buffer"
import type { Answer, Ring } from "./protocol.js"

export const slots: number = 128
/** How long a thread with more work waiting may go without waking the pool. */
export const quietMillis: number = 4
const slotBytes = 1024
const noBuffers: ReadonlyArray<Uint8Array> = []

/** The pool's end of a thread's ring. A thread never holds more calls than it has slots, so it cannot overflow. */
export class RingReader {
  readonly ring: Ring
  private readonly texts: ReadonlyArray<Buffer>
  private read = 0

  constructor() {
    const memory = new SharedArrayBuffer(slots * slotBytes)
    this.texts = Array.from({ length: slots }, (_, slot) => Buffer.from(memory, slot * slotBytes, slotBytes))
    this.ring = {
      written: new Int32Array(new SharedArrayBuffer(4)),
      heads: new Float64Array(new SharedArrayBuffer(slots * 4 * 8)),
      texts: this.texts
    }
  }

  /** Takes the next entry, if it is the answer for `position`. */
  take(position: number): Answer | undefined {
    const { heads, written } = this.ring
    const slot = this.read & (slots - 1)
    if (Atomics.load(written, 0) === this.read || heads[4 * slot] !== position) return undefined
    this.read = (this.read + 1) | 0
    const length = heads[4 * slot + 2]!
    let value: unknown = undefined
    if (length === -1) value = heads[4 * slot + 3]
    else if (length > 0) value = JSON.parse(this.texts[slot]!.toString("utf8", 0, length))
    return { kind: "done", position, millis: heads[4 * slot + 1]!, value, buffers: noBuffers }
  }
}
