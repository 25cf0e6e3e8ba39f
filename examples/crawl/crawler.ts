// Pages are fetched many at once. `integrate` runs for one at a time, so the report needs no lock.
import type * as HttpClient from "@effect/platform/HttpClient"
import type { ClosedError } from "@parallelizer/core/Errors"
import * as Result from "@parallelizer/core/Result"
import * as Runner from "@parallelizer/core/Runner"
import * as Effect from "effect/Effect"
import type { Args } from "./args.js"
import { type Broken, type Page, visit } from "./visit.js"

export interface Report {
  /** Every URL that was submitted, with the pages that link to it. */
  readonly referrers: Map<string, Set<string>>
  readonly broken: Map<string, Broken>
  readonly elsewhere: Set<string>
  /** Why some of the site was not checked. */
  incomplete?: string
}

type Crawler = Runner.Runner<string, Page, Broken, Report, ClosedError, HttpClient.HttpClient>

/** Notes a page's links, and gives those that are new. */
const note = (report: Report, url: string, { leavesFor, links }: Page, { maxUrls, start }: Args): Array<string> => {
  const { elsewhere, referrers } = report
  if (leavesFor !== undefined) {
    elsewhere.add(leavesFor.href)
    if (url === start.href) report.incomplete = `${url} redirects to another origin: ${leavesFor.href}`
  }
  const fresh: Array<string> = []
  for (const { href, origin } of links) {
    if (origin !== start.origin) elsewhere.add(href)
    else if (referrers.has(href)) referrers.get(href)!.add(url)
    else if (referrers.size >= maxUrls) report.incomplete = `there are more than ${maxUrls} URLs; raise --max-urls`
    else {
      referrers.set(href, new Set([url]))
      fresh.push(href)
    }
  }
  return fresh
}

export const crawler = (args: Args): Effect.Effect<Crawler> =>
  Runner.fold({
    run: (url: string) => visit(url, args),
    initial: (): Report => ({
      referrers: new Map([[args.start.href, new Set()]]),
      broken: new Map(),
      elsewhere: new Set()
    }),
    integrate: (report, result, url, worker) =>
      Result.match(result, {
        onSuccess: (page) => worker.callAll(note(report, url, page, args)),
        onFailure: (error) => Effect.sync(() => void report.broken.set(url, error)),
        onPanic: (defect) => Effect.die(defect),
        onInterrupted: () => Effect.void
      }).pipe(Effect.as(report))
  })
