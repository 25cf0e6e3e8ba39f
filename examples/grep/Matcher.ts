// Finds the lines, with no input or output of its own.
// Text is a string with one character for each byte, so that any encoding passes through unchanged.
import { getSystemErrorMap } from "node:util"

/** Where Node's words for an error are not the C library's. */
const wordings: Record<string, string> = {
  EISDIR: "Is a directory",
  ELOOP: "Too many levels of symbolic links",
  ENAMETOOLONG: "File name too long"
}

export const describe = (cause: unknown): string => {
  const { code = "", errno = 0, message } = cause as NodeJS.ErrnoException
  const text = wordings[code] ?? getSystemErrorMap().get(errno)?.[1] ?? message
  return text.charAt(0).toUpperCase() + text.slice(1)
}

const bytewise = (text: string) => Buffer.from(text).toString("latin1")

/** Finds any line of the pattern. */
export const compile = (pattern: string): RegExp =>
  new RegExp(
    bytewise(pattern)
      .replace(/[$()*+.?[\\\]^{|}]/g, "\\$&")
      .replaceAll("\n", "|"),
    "g"
  )

/** A file is binary from the part on that holds a zero byte. */
const PART = 64 * 1024

/** Goes through one file after another, and gathers what is to be printed. */
export class Matcher {
  /** 0 once a line has matched, and 2 once a file could not be read. */
  exitCode = 1
  /** Whether the rest of the file no longer matters. */
  isDone = false
  private name = ""
  private isBinary = false
  private unfinished = ""
  private lines = ""
  private complaint = ""

  constructor(private readonly pattern: RegExp) {}

  /** Whether `take` must be called before the next file. A few lines can wait for more. */
  get isDue(): boolean {
    return this.complaint !== "" || this.lines.length >= PART
  }

  /** Gives the text for stdout, and that for stderr, which comes after it. */
  take(): { lines: string; complaint: string } {
    const { complaint, lines } = this
    this.lines = this.complaint = ""
    return { lines, complaint }
  }

  start(name: string): void {
    this.name = name
    this.isDone = this.isBinary = false
    this.unfinished = ""
  }

  write(bytes: Buffer): void {
    for (let at = 0; at < bytes.length && !this.isDone; at += PART) {
      const text = bytes.toString("latin1", at, at + PART)
      const whole = text.lastIndexOf("\n") + 1
      this.isBinary ||= text.includes("\0")
      if (whole > 0) this.scan(this.unfinished + text.slice(0, whole))
      this.unfinished = whole > 0 ? text.slice(whole) : this.unfinished + text
    }
  }

  end(bytes?: Buffer): void {
    if (bytes !== undefined) this.write(bytes)
    if (!this.isDone && this.unfinished !== "") this.scan(`${this.unfinished}\n`)
    this.isDone = true
  }

  fail(cause: unknown): void {
    this.exitCode = 2
    this.complain(describe(cause))
  }

  private complain(reason: string): void {
    this.complaint = `grep: ${this.name}: ${reason}\n`
    this.isDone = true
  }

  /** The text ends in a newline. It is not split, since most lines do not match. */
  private scan(text: string): void {
    const { pattern } = this
    let prefix: string | undefined
    for (pattern.lastIndex = 0; pattern.lastIndex < text.length;) {
      const at = pattern.exec(text)?.index
      if (at === undefined) return
      if (this.exitCode === 1) this.exitCode = 0
      if (this.isBinary) return this.complain("binary file matches")
      const start = at === 0 ? 0 : text.lastIndexOf("\n", at - 1) + 1
      pattern.lastIndex = text.indexOf("\n", at) + 1
      this.lines += (prefix ??= bytewise(`${this.name}:`)) + text.slice(start, pattern.lastIndex)
    }
  }
}
