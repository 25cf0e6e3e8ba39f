import { parseArgs } from "node:util"
import { httpUrl, integer, orExit, showHelp } from "../common/flags.js"

const usage = `Usage: pnpm example service [options] <origin>

An HTTP server on 127.0.0.1 that shields a slow one, such as http://127.0.0.1:8000. It passes each GET on to <origin>,
a few at a time. It answers 503 when it is full, and cancels a request whose client hangs up. /_stats shows its counts.
At SIGTERM or Ctrl-C, waiting requests get 503, and running ones get --grace to finish.

  --port <n>         0 picks a free one (default: 3000)
  --concurrency <n>  how many requests run at once (default: 4)
  --capacity <n>     how many more may wait (default: 16)
  --grace <ms>       how long running requests may take at shutdown (default: 10000)
  --help             show this text

Exit code: 0, or 1 if the port cannot be used, or 2 for bad arguments.`

export interface Args {
  readonly origin: string
  readonly port: number
  readonly concurrency: number
  readonly capacity: number
  readonly gracePeriod: number
}

/** Reads the command line. For --help or a mistake it prints, and ends the process. */
export const readArgs = (): Args =>
  orExit("service", () => {
    const { positionals, values } = parseArgs({
      allowPositionals: true,
      options: {
        port: { type: "string", default: "3000" },
        concurrency: { type: "string", default: "4" },
        capacity: { type: "string", default: "16" },
        grace: { type: "string", default: "10000" },
        help: { type: "boolean", short: "h" }
      }
    })
    if (values.help) showHelp(usage)
    if (positionals.length !== 1) throw new Error("one origin is needed")
    const { href, origin } = httpUrl(positionals[0]!)
    if (href !== `${origin}/`) throw new Error(`the origin must have no path or query, as in ${origin}`)
    return {
      origin,
      port: integer("port", values.port, 0, 65535),
      concurrency: integer("concurrency", values.concurrency, 1),
      capacity: integer("capacity", values.capacity, 0),
      gracePeriod: integer("grace", values.grace, 0)
    }
  })
