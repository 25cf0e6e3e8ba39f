import type { Answer, Journal } from "./protocol.js"

export const slots: number = 128
/** How long a thread with more work waiting may go without waking the pool. */
export const quietMillis: number = 4
const slotBytes = 1024

/** The pool's end of a thread's journal. A thread never holds more calls than it has slots, so it cannot overflow. */
export class JournalReader {
  readonly journal: Journal
  private readonly texts: ReadonlyArray<Buffer>
  private read = 0

  constructor() {
    const memory = new SharedArrayBuffer(slots * slotBytes)
    this.texts = Array.from({ length: slots }, (_, slot) => Buffer.from(memory, slot * slotBytes, slotBytes))
    this.journal = {
      written: new Int32Array(new SharedArrayBuffer(4)),
      heads: new Float64Array(new SharedArrayBuffer(slots * 3 * 8)),
      texts: this.texts
    }
  }

  /** Takes the next entry, if it is the answer for `position`. */
  take(position: number): Answer | undefined {
    const { heads, written } = this.journal
    const slot = this.read & (slots - 1)
    if (Atomics.load(written, 0) === this.read || heads[3 * slot] !== position) return undefined
    this.read = (this.read + 1) | 0
    const text = this.texts[slot]!.toString("utf8", 0, heads[3 * slot + 2])
    return ["done", text === "" ? undefined : JSON.parse(text), heads[3 * slot + 1]!]
  }
}
