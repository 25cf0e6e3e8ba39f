// Nothing here knows that other files are searched at the same time.
// Text is a string with one character for each byte, so that any encoding passes through unchanged.
import type { OutputError } from "@parallelizer/core/Errors"
import * as Stdio from "@parallelizer/core/Stdio"
import * as Effect from "effect/Effect"
import { getSystemErrorMap } from "node:util"
import { reading } from "./reading.js"

export type Found = "match" | "nothing" | "unreadable"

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

/** The lines that match, each after the prefix. The text ends in a newline. It is not split, as most lines do not match. */
const matchesIn = (text: string, pattern: RegExp, prefix: string): string => {
  let printed = ""
  for (pattern.lastIndex = 0; pattern.lastIndex < text.length;) {
    const at = pattern.exec(text)?.index
    if (at === undefined) break
    const start = at === 0 ? 0 : text.lastIndexOf("\n", at - 1) + 1
    pattern.lastIndex = text.indexOf("\n", at) + 1
    printed += prefix + text.slice(start, pattern.lastIndex)
  }
  return printed
}

/** Prints the lines of one file that match. */
export const search = (pattern: RegExp, file: string): Effect.Effect<Found, OutputError, Stdio.Stdio> => {
  const name = file === "-" ? "(standard input)" : file
  return reading(file, (read) =>
    Effect.gen(function* () {
      let found: Found = "nothing"
      let binary = false
      let unfinished = ""
      for (let ended = false; !ended;) {
        const chunk = yield* read
        ended = chunk === ""
        binary ||= chunk.includes("\0")
        const whole = chunk.lastIndexOf("\n") + 1
        const lines = whole > 0 ? unfinished + chunk.slice(0, whole) : ended && unfinished ? `${unfinished}\n` : ""
        unfinished = whole > 0 ? chunk.slice(whole) : unfinished + chunk
        const matches = matchesIn(lines, pattern, bytewise(`${name}:`))
        if (matches === "") continue
        found = "match"
        if (binary) return yield* Effect.as(Stdio.err(`grep: ${name}: binary file matches\n`), found)
        yield* Stdio.out(Buffer.from(matches, "latin1"))
      }
      return found
    })
  ).pipe(
    Effect.catchTag("ReadError", ({ cause }) =>
      Effect.as(Stdio.err(`grep: ${name}: ${describe(cause)}\n`), "unreadable" as const)
    )
  )
}
