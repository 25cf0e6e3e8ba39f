import type { StreamName } from "../../Stdio.js"
import { type Linked, List } from "../collections/List.js"
import type { Signal } from "../engine/index.js"

/** Small writes are joined up to this size, so that they cost neither an object nor a system call each. */
const PIECE_SIZE = 64 * 1024

/** A piece below this size is copied onto the one before it when it moves. */
const SMALL = 1024

/** One or more whole writes to one stream: the first `length` of `bytes`. */
export interface Piece extends Linked<Piece> {
  readonly stream: StreamName
  bytes: Uint8Array
  length: number
  /** Made by the first who waits for the piece to be printed. */
  printed: Signal<true> | undefined
}

/** Output that waits, of both streams, in the order it was written. */
export class Spool extends List<Piece> {
  /** Copies the bytes. */
  append(stream: StreamName, bytes: Uint8Array): void {
    const { last } = this
    const { length } = bytes
    if (length === 0) return
    if (last === undefined || last.stream !== stream || last.length + length > PIECE_SIZE) {
      const copy = new Uint8Array(bytes)
      return this.push({ stream, bytes: copy, length, printed: undefined, previous: undefined, next: undefined })
    }
    if (last.length + length > last.bytes.length) {
      const grown = new Uint8Array(Math.min(2 * (last.length + length), PIECE_SIZE))
      grown.set(last.bytes)
      last.bytes = grown
    }
    last.bytes.set(bytes, last.length)
    last.length += length
  }

  moveTo(other: Spool): void {
    for (let piece = this.shift(); piece !== undefined; piece = this.shift()) {
      if (piece.length < SMALL && other.last?.stream === piece.stream) other.append(piece.stream, contentOf(piece))
      else other.push(piece)
    }
  }
}

export const contentOf = ({ bytes, length }: Piece): Uint8Array =>
  length === bytes.length ? bytes : bytes.subarray(0, length)
