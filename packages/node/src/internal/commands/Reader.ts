import type { Readable } from "node:stream"

/** One output stream of a process. It is read a chunk ahead of whoever takes from it, or further if that is allowed. */
export class Reader {
  /** Whether the descriptor is closed. Chunks may still wait to be taken. */
  isClosed = false
  error: unknown = undefined
  /** How many chunks have been taken. */
  taken = 0
  private readonly chunks: Array<Uint8Array> = []
  private size = 0
  private allowance = 0
  private isDropping = false

  constructor(
    private readonly stream: Readable,
    notify: () => void
  ) {
    stream.on("data", (chunk: Uint8Array) => {
      if (this.isDropping) return
      this.chunks.push(chunk)
      this.size += chunk.length
      if (this.isFull) stream.pause()
      notify()
    })
    stream.on("error", (error) => (this.error ??= error))
    stream.on("close", () => {
      this.isClosed = true
      notify()
    })
  }

  get isEmpty(): boolean {
    return this.size === 0
  }

  /** Whether reading has paused, which holds the process back as soon as its pipe is full. */
  get isFull(): boolean {
    return !this.isClosed && this.size > this.allowance
  }

  take(): Uint8Array | undefined {
    const chunk = this.chunks.shift()
    if (chunk === undefined) return undefined
    this.taken++
    this.size -= chunk.length
    if (!this.isFull) this.stream.resume()
    return chunk
  }

  /** Reads on until that many bytes wait to be taken. */
  allow(bytes: number): void {
    this.allowance = Math.max(this.allowance, bytes)
    if (!this.isFull) this.stream.resume()
  }

  /** Reads and forgets the rest, so that the process is neither held up nor killed by its own last words. */
  drop(): void {
    this.isDropping = true
    this.allow(Infinity)
  }
}
