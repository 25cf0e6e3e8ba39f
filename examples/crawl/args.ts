import { parseArgs } from "node:util"
import { httpUrl, integer, orExit, showHelp } from "../common/flags.js"

const usage = `Usage: pnpm example crawl [options] <url>

Follows the links of a site and prints the broken ones, each with the pages that hold it.
Without --external it asks only the origin of <url>: links and redirects to any other are counted, not followed.
A host that sends Retry-After gets no new request until then.

  --external         also check links to other origins, without reading their pages
  --concurrency <n>  how many requests run at once (default: 8)
  --per-host <n>     how many of them go to one host (default: all, or 2 with --external)
  --rate <n>         the most requests a second to one host, retries and redirects included (default: no limit)
  --timeout <ms>     how long one request may take (default: 10000)
  --retries <n>      further attempts after a timeout, a network error, a 429 or a 5xx (default: 2)
  --max-urls <n>     check no more URLs than this (default: 10000)
  --help             show this text

Exit code: 0, or 1 if a link is broken or the site was not checked to its end, or 2 for bad arguments.`

export interface Args {
  readonly start: URL
  readonly external: boolean
  readonly concurrency: number
  readonly perHost: number
  readonly rate: number | undefined
  readonly timeout: number
  readonly retries: number
  readonly maxUrls: number
}

/** Reads the command line. For --help or a mistake it prints, and ends the process. */
export const readArgs = (): Args =>
  orExit("crawl", () => {
    const { positionals, values } = parseArgs({
      allowPositionals: true,
      options: {
        external: { type: "boolean", default: false },
        concurrency: { type: "string", default: "8" },
        "per-host": { type: "string" },
        rate: { type: "string" },
        timeout: { type: "string", default: "10000" },
        retries: { type: "string", default: "2" },
        "max-urls": { type: "string", default: "10000" },
        help: { type: "boolean", short: "h" }
      }
    })
    if (values.help) showHelp(usage)
    if (positionals.length !== 1) throw new Error("one URL is needed")
    return {
      start: httpUrl(positionals[0]!),
      external: values.external,
      concurrency: integer("concurrency", values.concurrency, 1),
      perHost: integer("per-host", values["per-host"] ?? (values.external ? "2" : values.concurrency), 1),
      rate: values.rate === undefined ? undefined : integer("rate", values.rate, 1),
      timeout: integer("timeout", values.timeout, 1),
      retries: integer("retries", values.retries, 0),
      maxUrls: integer("max-urls", values["max-urls"], 1)
    }
  })
