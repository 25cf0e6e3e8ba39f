/**
 * Tells a database that has gone silent from one that is slow: an answer may take any time while bytes keep coming.
 * Time is counted in the looks that are taken, so the time for which this process was blocked is not held against it.
 */
import type { Wire } from "./transport.js"

/** The time between two looks, in milliseconds. */
export const lookEvery = 500

// An upload gets no answer until it is whole, so it is given the time that it takes on a slow line.
const slowBytesPerMilli = 250
const maxUploadMillis = 30_000

interface Seen {
  readonly read: number
  readonly written: number
  /** What had been written before the last sign of life. */
  readonly answered: number
  readonly quiet: number
}

/** Watches the sockets of one transport. */
export class Silence {
  private readonly seen = new WeakMap<object, Seen>()

  /** For how long, in milliseconds, an answer has been overdue on one socket, or with `waiting` on all together. */
  look(wires: ReadonlyArray<Wire>, waiting: boolean): number {
    let [read, written, longest] = [0, 0, 0]
    for (const { owed, socket } of wires) {
      const [bytesRead, bytesWritten] = [socket.bytesRead || 0, socket.bytesWritten || 0]
      longest = Math.max(longest, this.note(socket, owed, bytesRead, bytesWritten))
      read += bytesRead
      written += bytesWritten
    }
    return Math.max(longest, this.note(this, waiting, read, written))
  }

  private note(key: object, owed: boolean, read: number, written: number): number {
    const last = this.seen.get(key)
    const isQuiet = owed && last?.read === read
    const answered = isQuiet ? last.answered : (last?.written ?? 0)
    const quiet = isQuiet ? last.quiet + lookEvery : 0
    this.seen.set(key, { read, written, answered, quiet })
    return quiet - Math.min(Math.max(written - answered, 0) / slowBytesPerMilli, maxUploadMillis)
  }
}
