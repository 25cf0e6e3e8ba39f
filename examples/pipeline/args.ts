import { parseArgs } from "node:util"
import { orExit, showHelp } from "../common/flags.js"
import type { Job } from "./archive.js"

const usage = `Usage: pnpm example pipeline [--size <n>] <from> <to>

Compresses each file directly in the folder <from> with gzip into the new folder <to>, and reads it back
to verify it. If all are sound, it writes their sizes and SHA-256 sums to <to>/manifest.json.
Each step is named on stderr as it starts.

  --size <n>  how many files are handled at once (default: 4)
  --help      show this text

Exit code: 0, or 1 if a step failed, or 2 for bad arguments.`

/** Reads the command line. For --help or a mistake it prints, and ends the process. */
export const readArgs = (): Job & { readonly size: number } =>
  orExit("pipeline", () => {
    const { positionals, values } = parseArgs({
      allowPositionals: true,
      options: { size: { type: "string", default: "4" }, help: { type: "boolean", short: "h" } }
    })
    if (values.help) showHelp(usage)
    const [from, to, ...more] = positionals
    if (from === undefined || to === undefined || more.length > 0) throw new Error("two folders are needed")
    if (!/^[1-9]\d{0,8}$/.test(values.size))
      throw new Error(`--size must be a positive integer, but was "${values.size}"`)
    return { from, to, size: Number(values.size) }
  })
