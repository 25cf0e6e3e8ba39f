import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { Parser } from "htmlparser2"

/** The http or https URL that a link leads to, without what is never sent in a request line. */
export const resolve = (link: string, base: URL): URL | undefined => {
  if (!URL.canParse(link, base)) return undefined
  const url = new URL(link, base)
  url.hash = url.username = url.password = ""
  return url.protocol === "http:" || url.protocol === "https:" ? url : undefined
}

/** The URLs that a page links to or embeds. */
export const linksOf = <E>(html: Stream.Stream<string, E>, page: URL): Effect.Effect<Array<URL>, E> =>
  Effect.gen(function* () {
    const links = new Set<string>()
    let base: URL | undefined
    const parser = new Parser({
      onopentag: (tag, { href, src }) => {
        const link = href ?? src
        if (link === undefined) return
        if (tag === "base") base ??= resolve(link, page)
        else links.add(link)
      }
    })
    yield* Stream.runForEach(html, (text) => Effect.sync(() => parser.write(text)))
    parser.end()
    return [...links].flatMap((link) => resolve(link, base ?? page) ?? [])
  })
