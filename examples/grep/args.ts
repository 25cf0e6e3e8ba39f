import { parseArgs } from "node:util"
import { orExit, showHelp } from "../common/flags.js"

const usage = `Usage: pnpm example grep [--] <pattern> [file…]

Prints each line that contains the pattern, after its file's name, as LC_ALL=C grep -FH does.
The pattern is plain text. The files are searched at once, and printed in the order given.
With no file, or for -, it reads standard input.

  --help  show this text

Exit code: 0 if a line matched, 1 if none did, 2 for an error.`

export interface Args {
  readonly pattern: string
  readonly files: ReadonlyArray<string>
}

/** Reads the command line. For --help or a mistake it prints, and ends the process. */
export const readArgs = (): Args =>
  orExit("grep", () => {
    const { positionals, values } = parseArgs({ allowPositionals: true, options: { help: { type: "boolean" } } })
    if (values.help) showHelp(usage)
    const [pattern, ...named] = positionals
    if (pattern === undefined) throw new Error("a pattern is needed")
    // The first - leaves nothing for another to read.
    const files = named.filter((file, index) => file !== "-" || index === named.indexOf("-"))
    return { pattern, files: files.length > 0 ? files : ["-"] }
  })
