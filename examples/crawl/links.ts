import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { Parser } from "htmlparser2"
import { encodeQuery, PageDecoder } from "./charset.js"

/** The http or https URL that a link leads to, without what is never sent in a request line. */
export const resolve = (link: string, base: URL): URL | undefined => {
  if (!URL.canParse(link, base)) return undefined
  const url = new URL(link, base)
  url.hash = url.username = url.password = ""
  return url.protocol === "http:" || url.protocol === "https:" ? url : undefined
}

/** The URLs that a page links to or embeds. */
export const linksOf = <E>(
  html: Stream.Stream<Uint8Array, E>,
  contentType: string,
  page: URL
): Effect.Effect<Array<URL>, E> =>
  Effect.gen(function* () {
    const decoder = new PageDecoder(contentType)
    const links = new Set<string>()
    let base: URL | undefined
    const parser = new Parser({
      onopentag: (tag, { href, src }) => {
        const written = href ?? src
        if (written === undefined) return
        const link = encodeQuery(written, decoder.encoding)
        if (tag === "base") base ??= resolve(link, page)
        else links.add(link)
      }
    })
    yield* Stream.runForEach(html, (chunk) => Effect.sync(() => parser.write(decoder.write(chunk))))
    parser.end(decoder.end())
    return [...links].flatMap((link) => resolve(link, base ?? page) ?? [])
  })
