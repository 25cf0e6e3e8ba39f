import { readdirSync } from "node:fs"
import { availableParallelism } from "node:os"
import { join, relative } from "node:path"
import { fileURLToPath } from "node:url"
import { parseArgs } from "node:util"
import { orExit, showHelp } from "../common/flags.js"

const usage = `Usage: pnpm start [--threads] [--concurrency <n>] [path…]

Prints the SHA-256 of every file under the paths, sorted by name, in the format of sha256sum.
Links, pipes and devices are read only if they are named here, and - is standard input.
With no path, it sums this repository's sources.

  --concurrency <n>  read at most this many files at once (default: one for each core, each on a thread)
  --threads          start as many threads as --concurrency says, even if there are fewer cores
  --help             show this text

Exit code: 0, or 1 if a path could not be read, or 2 for bad arguments.`

export interface Args {
  readonly paths: ReadonlyArray<string>
  /** How many threads to start. */
  readonly size: number
}

const maxThreads = 256

const ownSources = () => {
  const packages = fileURLToPath(new URL("../../../packages", import.meta.url))
  return readdirSync(packages).map((name) => relative(".", join(packages, name, "src")) || ".")
}

/** Reads the command line. For --help or a mistake it prints, and ends the process. */
export const readArgs = (): Args =>
  orExit("checksum", () => {
    const { positionals, values } = parseArgs({
      allowPositionals: true,
      options: {
        concurrency: { type: "string" },
        threads: { type: "boolean", default: false },
        help: { type: "boolean", short: "h" }
      }
    })
    if (values.help) showHelp(usage)
    const { concurrency, threads } = values
    if (concurrency !== undefined && !/^[1-9]\d{0,8}$/.test(concurrency)) {
      throw new Error(`--concurrency must be a positive integer, but was "${concurrency}"`)
    }
    if (threads && Number(concurrency) > maxThreads) {
      throw new Error(`--concurrency must be at most ${maxThreads} with --threads, but was ${concurrency}`)
    }
    const paths = positionals.length > 0 ? positionals : ownSources()
    const cores = availableParallelism()
    return { paths, size: Math.min(Number(concurrency ?? cores), threads ? maxThreads : cores) }
  })
