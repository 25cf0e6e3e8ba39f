import { readdirSync } from "node:fs"
import { join, relative } from "node:path"
import { fileURLToPath } from "node:url"
import { parseArgs } from "node:util"

const usage = `Usage: pnpm start [--concurrency <n>] [path…]

Prints the SHA-256 of every file under the paths, sorted by name, in the format of sha256sum.
Symbolic links are not followed. With no path, it sums this repository's sources.

  --concurrency <n>  how many paths are read at once (default: 16)
  --help             show this text

Exit code: 0, or 1 if a path could not be read, or 2 for bad arguments.`

export interface Args {
  readonly paths: ReadonlyArray<string>
  readonly concurrency: number
}

const ownSources = () => {
  const packages = fileURLToPath(new URL("../../../packages", import.meta.url))
  return readdirSync(packages).map((name) => relative(".", join(packages, name, "src")) || ".")
}

/** Reads the command line. For --help or a mistake it prints, and ends the process. */
export const readArgs = (): Args => {
  try {
    const { positionals, values } = parseArgs({
      allowPositionals: true,
      options: { concurrency: { type: "string", default: "16" }, help: { type: "boolean", short: "h" } }
    })
    if (values.help) {
      console.log(usage)
      process.exit(0)
    }
    if (!/^[1-9]\d{0,8}$/.test(values.concurrency)) {
      throw new Error(`--concurrency must be a positive integer, but was "${values.concurrency}"`)
    }
    return { paths: positionals.length > 0 ? positionals : ownSources(), concurrency: Number(values.concurrency) }
  } catch (error) {
    console.error(`checksum: ${(error as Error).message}\nTry --help.`)
    process.exit(2)
  }
}
