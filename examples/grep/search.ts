// Nothing here knows that other files are searched at the same time.
// Text is a string with one character for each byte, so that any encoding passes through unchanged.
import * as NodeStream from "@effect/platform-node/NodeStream"
import type { OutputError } from "@parallelizer/core/Errors"
import * as Stdio from "@parallelizer/core/Stdio"
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { createReadStream } from "node:fs"
import { getSystemErrorMap } from "node:util"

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

/** Prints the lines of one file that contain a line of the pattern. */
export const search = (pattern: string, file: string): Effect.Effect<Found, OutputError, Stdio.Stdio> =>
  Effect.gen(function* () {
    const name = file === "-" ? "(standard input)" : file
    const [needles, prefix] = [bytewise(pattern).split("\n"), bytewise(`${name}:`)]
    let found: Found = "nothing"
    let binary = false
    let unfinished = ""

    /** Answers whether the rest of the file matters. */
    const report = (lines: ReadonlyArray<string>) => {
      const matches = lines.filter((line) => needles.some((needle) => line.includes(needle)))
      if (matches.length === 0) return Effect.succeed(true)
      found = "match"
      if (binary) return Effect.as(Stdio.err(`grep: ${name}: binary file matches\n`), false)
      return Effect.as(Stdio.out(Buffer.from(matches.map((line) => `${prefix}${line}\n`).join(""), "latin1")), true)
    }

    const chunks = NodeStream.fromReadable<{ readonly _tag: "ReadError"; readonly cause: unknown }, Buffer>(
      () => (file === "-" ? process.stdin : createReadStream(file)),
      (cause) => ({ _tag: "ReadError", cause })
    )
    const lines = chunks.pipe(
      Stream.map((chunk) => {
        binary ||= chunk.includes(0)
        const parts = chunk.toString("latin1").split("\n")
        parts[0] = unfinished + parts[0]
        unfinished = parts.pop()!
        return parts
      }),
      Stream.concat(Stream.sync(() => (unfinished === "" ? [] : [unfinished])))
    )

    return yield* Stream.runForEachWhile(lines, report).pipe(
      Effect.map((): Found => found),
      Effect.catchTag("ReadError", ({ cause }) =>
        Effect.as(Stdio.err(`grep: ${name}: ${describe(cause)}\n`), "unreadable" as const)
      )
    )
  })
