import { isUtf8 } from "node:buffer"
import { fstatSync } from "node:fs"
import * as format from "./format.js"
import { LineReader } from "./LineReader.js"
import { abridge, Refusal } from "./Refusal.js"

/** How many bytes one step of loading reads, which takes a few milliseconds. */
const STEP = 128 * 1024

/** A first line that is longer than this is no header. */
const MAX_HEADER = 4096

/** A Map holds at most 2²⁴ entries. */
const MAP_SIZE = 2 ** 23

const BOM = Buffer.from("\uFEFF")
const CARRIAGE_RETURN = 13

const isBlank = (line: Buffer) => line.every((byte) => byte === 32 || byte === 9 || byte === CARRIAGE_RETURN)

/** UTF-16 and UTF-32 start with a byte-order mark, or have a zero byte beside the first character. */
const isWide = (head: Buffer) => /^(fffe|feff|0000feff|007b|7b00)/.test(head.toString("hex", 0, 4))

/** What a journal file held when it was opened: where the last record of each id starts. It never changes the file. */
export class Contents {
  /** How many bytes at the start of the file are sound. The rest is a torn line. Known once `load` is done. */
  length: number
  private readonly reader: LineReader
  /** The newest first. */
  private readonly offsets = [new Map<string, number>()]
  private position = 0
  private lineNumber = 0
  private hasHeader = false
  private lacksLineBreak = false

  constructor(fd: number) {
    this.reader = new LineReader(fd)
    this.length = fstatSync(fd).size
  }

  /** What must follow the sound bytes before a record can. */
  get missing(): string {
    return `${this.lacksLineBreak ? "\n" : ""}${this.hasHeader ? "" : `${format.HEADER}\n`}`
  }

  /** Reads some more of the file, and answers whether that was all. */
  load(): boolean {
    const pause = this.position + STEP
    while (this.position < Math.min(pause, this.length)) this.loadLine()
    if (this.position < this.length) return false
    this.reader.forget()
    return true
  }

  has(id: string): boolean {
    return this.offsetOf(id) !== undefined
  }

  /** The record of an id that it has. */
  read(id: string): format.StoredRecord {
    const line = this.reader.lineAt(this.offsetOf(id)!, format.MAX_BYTES + 1)
    const json = line && format.parseLine(line)
    if (format.isRecord(json) && json.id === id) return json
    throw new Refusal("format", `it was changed while open: the record of ${JSON.stringify(abridge(id))} is gone`)
  }

  private offsetOf(id: string): number | undefined {
    for (const offsets of this.offsets) {
      const offset = offsets.get(id)
      if (offset !== undefined) return offset
    }
    return undefined
  }

  private loadLine(): void {
    const start = this.position
    const line = this.reader.lineAt(start, this.hasHeader ? format.MAX_BYTES + 1 : MAX_HEADER)
    this.lineNumber++
    if (line === undefined || (line.length > format.MAX_BYTES && line.at(-1) !== CARRIAGE_RETURN))
      throw this.hasHeader ? this.refusal(format.TOO_LARGE) : this.noJournal()
    this.position += line.length + 1
    const isUnended = this.position > this.length
    const isSound = this.hasHeader ? this.loadRecord(line, start, isUnended) : this.loadHeader(line, start, isUnended)
    if (isSound) this.lacksLineBreak = isUnended
    else this.length = start
  }

  /** Answers `false` for a torn line. */
  private loadHeader(whole: Buffer, start: number, isUnended: boolean): boolean {
    const line = start === 0 && whole.subarray(0, BOM.length).equals(BOM) ? whole.subarray(BOM.length) : whole
    if (isBlank(line)) return true
    if (format.isHeader(format.parseLine(line))) return (this.hasHeader = true)
    if (isUnended && format.HEADER.startsWith(line.toString())) return false
    throw this.noJournal()
  }

  /** Answers `false` for a torn line. */
  private loadRecord(line: Buffer, start: number, isUnended: boolean): boolean {
    if (isBlank(line)) return true
    const json = format.parseLine(line)
    if (format.isRecord(json)) {
      if (this.offsets[0]!.size === MAP_SIZE) this.offsets.unshift(new Map())
      this.offsets[0]!.set(json.id, start)
      return true
    }
    if (json !== undefined) throw this.refusal('is no record such as {"id":"…","value":…}. Mend or delete that line')
    // A line that is whole in another encoding is not torn, though a torn one may end inside a character.
    if (isUnended && format.parseLine(Buffer.from(line.toString("latin1"))) === undefined) return false
    throw this.refusal(isUtf8(line) ? "is not JSON. Mend or delete that line" : "is not UTF-8. Save the file as UTF-8")
  }

  private refusal(problem: string): Refusal {
    return new Refusal("format", `line ${this.lineNumber} ${problem}`)
  }

  private noJournal(): Refusal {
    const head = this.reader.head()
    if (isWide(head)) return new Refusal("format", "it is in UTF-16 or UTF-32. Save it as UTF-8")
    if (head.includes(`${format.HEADER}\r{`))
      return new Refusal("format", "its lines end in CR. Save it with LF or CRLF")
    return new Refusal("format", `it is no journal: its first line should be ${format.HEADER}`)
  }
}
