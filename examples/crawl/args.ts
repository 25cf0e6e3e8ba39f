import { parseArgs } from "node:util"

const usage = `Usage: pnpm example crawl [options] <url>

Follows the links of a site and prints the broken ones, each with the pages that hold it.
It asks only the origin of <url>: links and redirects to any other are counted, not followed.

  --concurrency <n>  how many requests run at once (default: 8)
  --timeout <ms>     how long one attempt at a URL may take (default: 10000)
  --retries <n>      further attempts after a timeout, a network error, a 429 or a 5xx (default: 2)
  --max-urls <n>     check no more URLs than this (default: 10000)
  --help             show this text

Exit code: 0, or 1 if a link is broken or the site was not checked to its end, or 2 for bad arguments.`

export interface Args {
  readonly start: URL
  readonly concurrency: number
  readonly timeout: number
  readonly retries: number
  readonly maxUrls: number
}

const integer = (name: string, least: number, text: string): number => {
  if (/^\d{1,9}$/.test(text) && Number(text) >= least) return Number(text)
  throw new Error(`--${name} must be an integer of ${least} or more, but was "${text}"`)
}

/** Reads the command line. For --help or a mistake it prints, and ends the process. */
export const readArgs = (): Args => {
  try {
    const { positionals, values } = parseArgs({
      allowPositionals: true,
      options: {
        concurrency: { type: "string", default: "8" },
        timeout: { type: "string", default: "10000" },
        retries: { type: "string", default: "2" },
        "max-urls": { type: "string", default: "10000" },
        help: { type: "boolean", short: "h" }
      }
    })
    if (values.help) {
      console.log(usage)
      process.exit(0)
    }
    const [url] = positionals
    if (url === undefined || positionals.length > 1) throw new Error("one URL is needed")
    if (!/^https?:\/\//i.test(url) || !URL.canParse(url)) throw new Error(`"${url}" is not an http:// or https:// URL`)
    const start = new URL(url)
    if (start.username !== "" || start.password !== "") throw new Error("the URL must not hold a user or password")
    start.hash = ""
    return {
      start,
      concurrency: integer("concurrency", 1, values.concurrency),
      timeout: integer("timeout", 1, values.timeout),
      retries: integer("retries", 0, values.retries),
      maxUrls: integer("max-urls", 1, values["max-urls"])
    }
  } catch (error) {
    console.error(`crawl: ${(error as Error).message}\nTry --help.`)
    process.exit(2)
  }
}
