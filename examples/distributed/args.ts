import * as Redacted from "effect/Redacted"
import { parseArgs } from "node:util"
import { orExit, showHelp } from "../common/flags.js"

const usage = `Usage: pnpm example distributed [--on <place>] [--role <role>] [--below <n>] [--journal <file>]

Counts primes with one Runner, which splits its range recursively. The result is the same in every place.

  --on <place>   fibers (default), threads, or a redis:// or postgres:// URL
  --role <role>  with a URL:
                   both   count, and serve jobs meanwhile (default)
                   call   count, and leave the jobs to other processes
                   serve  serve jobs until interrupted; start any number, on any machine
  --below <n>    count the primes below this (default: 5000000)
  --journal <file>
                 keep finished ranges in this file. Kill the count and start it again: none is counted twice, and
                 with a URL it picks up the jobs that servers went on with
  --help         show this text

Exit code: 0, or 1 if the count failed, or 2 for bad arguments.`

export interface Args {
  readonly on: "fibers" | "threads" | Redacted.Redacted
  readonly role: "both" | "call" | "serve"
  readonly below: number
  readonly journal: string | undefined
}

const options = {
  on: { type: "string", default: "fibers" },
  role: { type: "string", default: "both" },
  below: { type: "string", default: "5000000" },
  journal: { type: "string" },
  help: { type: "boolean", short: "h" }
} as const

// No message quotes an argument, since a misplaced URL would show its password.
const parse = (): Args | "help" => {
  const { positionals, values } = parseArgs({ options, allowPositionals: true })
  const { below, help, journal, on, role } = values
  if (help) return "help"
  if (positionals.length > 0) throw new Error("every argument needs a flag, such as --on")
  if (!/^\d{1,12}$/.test(below)) throw new Error("--below must be a whole number of up to 12 digits")
  if (role !== "both" && role !== "call" && role !== "serve") throw new Error("--role must be both, call or serve")
  if (journal !== undefined && role === "serve") throw new Error("--journal is for the process that counts")
  if (on.includes("://")) return { on: Redacted.make(on), role, below: Number(below), journal }
  if (on !== "fibers" && on !== "threads") throw new Error("--on must be fibers, threads or a URL")
  if (role !== "both") throw new Error("--role needs a URL after --on")
  return { on, role, below: Number(below), journal }
}

/** Reads the command line. For --help or a mistake it prints, and ends the process. */
export const readArgs = (): Args =>
  orExit("distributed", () => {
    const args = parse()
    return args === "help" ? showHelp(usage) : args
  })
