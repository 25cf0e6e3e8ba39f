import { parseArgs } from "node:util"
import { integer, orExit, showHelp } from "../common/flags.js"

const usage = `Usage: pnpm example ledger [--file <path>] [--port <n>] [--batch <n>]

An HTTP server on 127.0.0.1 that appends each entry to one file, as a numbered line of JSON:

  curl -d '{"account":"rent","amount":-1200}' http://127.0.0.1:3000/entries

It answers 201 once the line is on the disk, 400 for a malformed entry, 413 for one above 1 MiB, 500 if the write
failed, and 503 while it shuts down. SIGTERM or Ctrl-C writes and answers what was accepted, then ends it.

  --file <path>  the ledger, which is continued if it exists (default: ledger.jsonl)
  --port <n>     0 picks a free one (default: 3000)
  --batch <n>    the most entries that share one sync to the disk (default: 256)
  --help         show this text

Exit code: 0, or 1 if the file or port cannot be used, or 2 for bad arguments.`

export interface Args {
  readonly file: string
  readonly port: number
  readonly batch: number
}

/** Reads the command line. For --help or a mistake it prints, and ends the process. */
export const readArgs = (): Args =>
  orExit("ledger", () => {
    const { batch, file, help, port } = parseArgs({
      options: {
        file: { type: "string", default: "ledger.jsonl" },
        port: { type: "string", default: "3000" },
        batch: { type: "string", default: "256" },
        help: { type: "boolean", short: "h" }
      }
    }).values
    if (help) showHelp(usage)
    return { file, port: integer("port", port, 0, 65535), batch: integer("batch", batch, 1, 1024) }
  })
