// Pages are fetched many at once. `integrate` runs for one at a time, so the report needs no lock.
import type * as HttpClient from "@effect/platform/HttpClient"
import type { ClosedError } from "@parallelizer/core/Errors"
import * as Result from "@parallelizer/core/Result"
import * as Runner from "@parallelizer/core/Runner"
import * as Effect from "effect/Effect"
import type { Args } from "./args.js"
import { type Broken, firstVisit, type Page, type Visit, visit } from "./visit.js"

export interface Report {
  /** Every link that is checked, with the pages that hold it. */
  readonly referrers: Map<string, Set<string>>
  readonly broken: Map<string, Broken>
  readonly elsewhere: Set<string>
  /** Why some of the site was not checked. */
  incomplete?: string
}

type Crawler = Runner.Runner<Visit, Page, Broken, Report, ClosedError, HttpClient.HttpClient>

/** Notes a page, and gives the requests that it leads to. The Worker's `dedupe` drops those that were made before. */
const note = (report: Report, { link, redirects }: Visit, page: Page, { external, maxUrls, start }: Args) => {
  const { elsewhere, referrers } = report
  const { links, redirectsTo } = page
  const mayAsk = ({ href, origin }: URL) => {
    if (origin !== start.origin) elsewhere.add(href)
    return external || origin === start.origin
  }
  if (redirectsTo !== undefined) {
    if (link === start.href && redirectsTo.origin !== start.origin) {
      report.incomplete = `${link} redirects to another origin: ${redirectsTo.href}`
    }
    return mayAsk(redirectsTo) ? [{ link, url: redirectsTo, redirects: redirects + 1 }] : []
  }
  return links.filter(mayAsk).flatMap((url) => {
    if (!referrers.has(url.href) && referrers.size >= maxUrls) {
      report.incomplete = `there are more than ${maxUrls} URLs; raise --max-urls`
      return []
    }
    referrers.set(url.href, (referrers.get(url.href) ?? new Set<string>()).add(link))
    return [firstVisit(url)]
  })
}

export const crawler = (args: Args): Effect.Effect<Crawler> =>
  Runner.fold({
    run: (input: Visit) => visit(input, args),
    initial: (): Report => ({
      referrers: new Map([[args.start.href, new Set()]]),
      broken: new Map(),
      elsewhere: new Set()
    }),
    integrate: (report, result, input, worker) =>
      Result.match(result, {
        onSuccess: (page) => worker.callAll(note(report, input, page, args)),
        onFailure: (error) => Effect.sync(() => void report.broken.set(input.link, error)),
        onPanic: (defect) => Effect.die(defect),
        onInterrupted: () => Effect.void
      }).pipe(Effect.as(report))
  })
