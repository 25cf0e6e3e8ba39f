import { parseArgs } from "node:util"
import { httpUrl, integer, orExit, showHelp } from "../common/flags.js"

const usage = `Usage: pnpm example batch [options] <file.jsonl | ->

Posts each line, a JSON object, to an HTTP API, within limits on requests and tokens, and obeys Retry-After.
With no --url it starts a stand-in, so try it on examples/batch/prompts.jsonl.

Results go to stdout as they come, each as {"line":1,"response":…}. Failures and bad lines go to stderr, by number.
The file is UTF-8, or UTF-16 with a BOM. A line costs a token for every four bytes, plus its "max_tokens".

  --url <url>        the API. It gets $BATCH_API_KEY, if that is set, as a bearer token
  --journal <path>   keeps the results. Run again with it, and they are printed again and not asked for again
  --requests <n>     the most requests in a window, retries included (default: 600)
  --tokens <n>       the most tokens in a window (default: 100000)
  --window <ms>      the length of that window (default: 60000)
  --concurrency <n>  how many requests run at once (default: 8)
  --timeout <ms>     how long one request may take (default: 60000)
  --retries <n>      further attempts after a timeout, a network error, a 429 or a 5xx (default: 5)
  --help             show this text

Exit code: 0, or 1 if a line failed, or 2 for bad arguments or a file that cannot be used.`

export interface Limits {
  readonly requests: number
  readonly tokens: number
  readonly window: number
}

export interface Args extends Limits {
  readonly input: string
  readonly url: string | undefined
  readonly apiKey: string | undefined
  readonly journal: string | undefined
  readonly concurrency: number
  readonly timeout: number
  readonly retries: number
}

/** Reads the command line. For --help or a mistake it prints, and ends the process. */
export const readArgs = (): Args =>
  orExit("batch", () => {
    const { positionals, values } = parseArgs({
      allowPositionals: true,
      options: {
        url: { type: "string" },
        journal: { type: "string" },
        requests: { type: "string", default: "600" },
        tokens: { type: "string", default: "100000" },
        window: { type: "string", default: "60000" },
        concurrency: { type: "string", default: "8" },
        timeout: { type: "string", default: "60000" },
        retries: { type: "string", default: "5" },
        help: { type: "boolean", short: "h" }
      }
    })
    if (values.help) showHelp(usage)
    if (positionals.length !== 1) throw new Error("one input file is needed")
    if (values.journal === "") throw new Error("--journal needs a path")
    const apiKey = process.env["BATCH_API_KEY"]?.trim() || undefined
    // Node's own error for such a header would print the key.
    if (/[^ -~]/.test(apiKey ?? "")) throw new Error("BATCH_API_KEY must be one line of ASCII")
    return {
      input: positionals[0]!,
      url: values.url === undefined ? undefined : httpUrl(values.url).href,
      apiKey,
      journal: values.journal,
      requests: integer("requests", values.requests, 1),
      tokens: integer("tokens", values.tokens, 1),
      window: integer("window", values.window, 1),
      concurrency: integer("concurrency", values.concurrency, 1),
      timeout: integer("timeout", values.timeout, 1),
      retries: integer("retries", values.retries, 0)
    }
  })
