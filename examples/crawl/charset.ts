// A page's encoding, found as a browser finds it: by a byte order mark, then the Content-Type, then a <meta> tag.
import { TextDecoder } from "@exodus/bytes/encoding.js"
import { percentEncodeAfterEncoding } from "@exodus/bytes/whatwg.js"
import { getEncoding } from "encoding-sniffer/sniffer"

/** A <meta> tag counts only within this many bytes. */
const HEAD = 1024

/** Turns the chunks of one page into text. A page that names no encoding is read as UTF-8. */
export class PageDecoder {
  encoding = "UTF-8"
  private head = Buffer.alloc(0)
  private decoder: InstanceType<typeof TextDecoder> | undefined

  constructor(private readonly contentType: string) {}

  write(chunk: Uint8Array): string {
    if (this.decoder !== undefined) return this.decoder.decode(chunk, { stream: true })
    this.head = Buffer.concat([this.head, chunk])
    return this.head.length < HEAD ? "" : this.start()
  }

  end(): string {
    return this.decoder === undefined ? this.start() : this.decoder.decode()
  }

  private start(): string {
    const transportLayerEncodingLabel = /;\s*charset="?([^";]*)/i.exec(this.contentType)?.[1] ?? ""
    const found = getEncoding(this.head, { transportLayerEncodingLabel, defaultEncoding: "UTF-8" })
    // This one stands for encodings that browsers refuse to read.
    if (found !== "replacement") this.encoding = found
    this.decoder = new TextDecoder(this.encoding)
    return this.decoder.decode(this.head, { stream: true })
  }
}

/** A browser sends a link's path as UTF-8, but its query in the encoding of the page. */
export const encodeQuery = (link: string, encoding: string): string =>
  encoding.startsWith("UTF-")
    ? link
    : link
        .replace(/[\t\n\r]|^ +| +$/g, "")
        .replace(/(?<=^[^?#]*\?)[^#]+/, (query) => percentEncodeAfterEncoding(encoding, query, " \"#'<>"))
