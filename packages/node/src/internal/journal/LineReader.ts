import { readSync } from "node:fs"

const WINDOW = 64 * 1024
const LINE_FEED = 10

/** Reads the line at any offset of a file. It keeps one window of the file, so lines in order cost few system calls. */
export class LineReader {
  private readonly buffer = Buffer.allocUnsafeSlow(WINDOW)
  /** The bytes of the file from `windowStart` on. */
  private window = this.buffer.subarray(0, 0)
  private windowStart = 0

  constructor(private readonly fd: number) {}

  /**
   * The bytes from `start` up to the next line feed or the end of the file, which are valid until the next call. If
   * there are more than `limit`, it gives `undefined` without having kept them.
   */
  lineAt(start: number, limit: number): Buffer | undefined {
    const end = this.endOfLine(start, limit)
    if (end - start > limit) return undefined
    const { window, windowStart } = this
    if (start >= windowStart) return window.subarray(start - windowStart, end - windowStart)
    const line = Buffer.allocUnsafe(end - start)
    return line.subarray(0, this.fill(line, start))
  }

  /** The first hundred bytes of the file. */
  head(): Buffer {
    const head = Buffer.alloc(100)
    return head.subarray(0, this.fill(head, 0))
  }

  /** Drops the window, after the file has changed. */
  forget(): void {
    this.window = this.buffer.subarray(0, 0)
  }

  private endOfLine(start: number, limit: number): number {
    const found = start >= this.windowStart ? this.window.indexOf(LINE_FEED, start - this.windowStart) : -1
    if (found >= 0) return this.windowStart + found
    for (let at = start; ; at += WINDOW) {
      this.forget()
      this.window = this.buffer.subarray(0, this.fill(this.buffer, at))
      this.windowStart = at
      const found = this.window.indexOf(LINE_FEED)
      if (found >= 0) return at + found
      if (this.window.length < WINDOW || at - start > limit) return at + this.window.length
    }
  }

  private fill(buffer: Buffer, position: number): number {
    let filled = 0
    while (filled < buffer.length) {
      const count = readSync(this.fd, buffer, filled, buffer.length - filled, position + filled)
      if (count === 0) break
      filled += count
    }
    return filled
  }
}
