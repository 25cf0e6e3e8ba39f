// Cuts bytes into numbered lines, however an editor has saved them: with LF, CRLF or CR, as UTF-8 or as UTF-16.
import { isUtf8 } from "node:buffer"
import { TextDecoder } from "node:util"
import * as Stream from "effect/Stream"

export type Line =
  { readonly line: number; readonly text: string } | { readonly line: number; readonly problem: string }

const MAX_LINE_BYTES = 16 * 2 ** 20
const ENCODINGS: Record<string, string> = { fffe: "utf-16le", feff: "utf-16be" }

/** Text is held as UTF-8 with one character for each byte, so that a bad byte spoils no line but its own. */
class Splitter {
  /** The first bytes, until there are enough of them to tell the encoding. */
  private head: Buffer | undefined = Buffer.alloc(0)
  private utf16: TextDecoder | undefined
  private unfinished = ""
  private isAfterCr = false
  private count = 0

  write(chunk: Uint8Array): Array<Line> {
    let text = this.toUtf8(Buffer.from(chunk)).toString("latin1")
    if (text === "") return []
    // A CRLF may be cut in two.
    if (this.isAfterCr && text.startsWith("\n")) text = text.slice(1)
    this.isAfterCr = text.endsWith("\r")
    const parts = text.split(/\r\n?|\n/)
    parts[0] = this.unfinished.length > MAX_LINE_BYTES ? this.unfinished : this.unfinished + parts[0]
    this.unfinished = parts.pop()!
    return parts.flatMap((part) => this.finish(part))
  }

  end(): Array<Line> {
    return this.finish(this.head?.toString("latin1") ?? this.unfinished)
  }

  private toUtf8(bytes: Buffer): Buffer {
    if (this.head !== undefined) {
      bytes = this.head = Buffer.concat([this.head, bytes])
      if (bytes.length < 2) return Buffer.alloc(0)
      const encoding = ENCODINGS[bytes.toString("hex", 0, 2)]
      this.utf16 = encoding === undefined ? undefined : new TextDecoder(encoding)
      this.head = undefined
    }
    return this.utf16 === undefined ? bytes : Buffer.from(this.utf16.decode(bytes, { stream: true }))
  }

  private finish(part: string): Array<Line> {
    const line = ++this.count
    if (part.length > MAX_LINE_BYTES) return [{ line, problem: "longer than 16 MiB" }]
    const bytes = Buffer.from(part, "latin1")
    if (!isUtf8(bytes) || bytes.includes(0)) return [{ line, problem: "not UTF-8. Save the file as UTF-8" }]
    // Trimming also removes a BOM, which files that were joined have in the middle.
    const text = bytes.toString().trim()
    return text === "" ? [] : [{ line, text }]
  }
}

/** Blank lines are counted, and left out. */
export const linesOf = <E>(bytes: Stream.Stream<Uint8Array, E>): Stream.Stream<Line, E> =>
  Stream.suspend(() => {
    const splitter = new Splitter()
    const last = Stream.suspend(() => Stream.fromIterable(splitter.end()))
    return Stream.concat(
      Stream.mapConcat(bytes, (chunk) => splitter.write(chunk)),
      last
    )
  })
