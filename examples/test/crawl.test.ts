import type { RequestListener } from "node:http"
import { expect, it } from "@effect/vitest"
import { launch, listen, oneSecond, quota, ROUNDING_MS } from "./support.js"

const crawl = (...args: Array<string>) => launch(["crawl", ...args]).ended

/** A server on loopback for this test, and the paths that it was asked for. */
const serve = async (routes: Record<string, RequestListener>, otherwise = status(404)) => {
  const asked: Array<string> = []
  const origin = await listen((request, response) => {
    asked.push(request.url!)
    ;(routes[request.url!] ?? otherwise)(request, response)
  })
  return { asked, origin }
}

const status =
  (code: number, headers = {}, body = ""): RequestListener =>
  (_, response) =>
    response.writeHead(code, headers).end(body)
const html = (body: string) => status(200, { "content-type": "text/html; charset=utf-8" }, body)
const page = (...links: Array<string>) => html(links.map((link) => `<a href="${link}">link</a>`).join(""))
const redirect = (location: string) => status(302, { location })

it("asks for each URL once, and names each broken one with its pages", async () => {
  const { asked, origin } = await serve({
    "/": page("a", "/a#top", "/old", "/gone", "/loop", "/big", "mailto:someone", "/q?a=1&amp;b=%20"),
    "/a": html('<!-- <a href="/comment"> --><IMG SRC=missing.png><a href="/">home</a><a href=/gone>'),
    "/old": redirect("/docs/"),
    "/docs/": page("b"),
    "/docs/b": html('<a href="c"></a><base href="/base/">'),
    "/base/c": status(200, { "content-type": "text/plain" }, '<a href="/text">'),
    "/q?a=1&b=%20": page(),
    "/loop": redirect("/loop"),
    "/big": (_, response) => response.writeHead(200, { "content-type": "video/mp4" }).write("never ends")
  })
  expect(await crawl(origin)).toEqual({
    status: 1,
    stdout: [
      `${origin}/gone: HTTP 404\n  on ${origin}/\n  on ${origin}/a\n`,
      `${origin}/loop: too many redirects\n  on ${origin}/\n`,
      `${origin}/missing.png: HTTP 404\n  on ${origin}/a\n`
    ].join(""),
    stderr: "10 checked, 3 broken, 0 on other origins\n"
  })
  expect(asked.filter((path, index) => path !== "/loop" && asked.indexOf(path) !== index)).toEqual([])
})

it("reads each page in its charset, and asks for its links as a browser does", async () => {
  const encoded =
    (type: string, ...parts: Array<string | Array<number> | Buffer>): RequestListener =>
    (_, response) => {
      response.writeHead(200, { "content-type": type })
      for (const part of parts) response.write(Buffer.from(part as string))
      response.end()
    }
  const utf16 = (link: string) => Buffer.from(`\ufeff<a href="${link}">`, "utf16le")
  const pages = {
    "/latin1": encoded('text/html; charset="ISO-8859-1"', '<a href="/caf', [0xe9], "?q=", [0xe9, 0x80], '">'),
    "/gbk": encoded(
      "text/html",
      '<meta charset="gbk">',
      " ".repeat(2000),
      '<a href="/',
      [0xd6],
      [0xd0],
      "?",
      [0xce, 0xc4],
      '">'
    ),
    "/utf16le": encoded("text/html; charset=latin1", utf16("/le?é")),
    "/utf16be": encoded("text/html", utf16("/be-é").swap16()),
    "/header-wins": encoded("text/html; charset=utf-8", '<meta charset="gbk"><a href="/ü">'),
    "/unknown": encoded("text/html; charset=no-such", '<a href="/ö">'),
    "/moved": redirect(Buffer.from("/ä").toString("latin1"))
  }
  const targets = [
    "/caf%C3%A9?q=%E9%80",
    "/%E4%B8%AD?%CE%C4",
    "/le?%C3%A9",
    "/be-%C3%A9",
    "/%C3%BC",
    "/%C3%B6",
    "/%C3%A4"
  ]
  const { asked, origin } = await serve({
    "/": page(...Object.keys(pages)),
    ...pages,
    ...Object.fromEntries(targets.map((target) => [target, page()]))
  })
  expect(await crawl(origin)).toMatchObject({ status: 0, stdout: "" })
  expect(asked).toEqual(expect.arrayContaining(targets))
})

it("stays on its origin, whatever links and redirects say", async () => {
  const other = await serve({})
  const { origin } = await serve({
    "/": page(`${other.origin}/link`, `${other.origin.slice("http:".length)}/short`, "/out", "/hop", "/based"),
    "/out": redirect(`${other.origin}/redirect`),
    "/hop": redirect("/out"),
    "/based": html(`<base href="${other.origin}"><a href="based">`)
  })
  expect(await crawl(origin)).toEqual({ status: 0, stdout: "", stderr: "4 checked, 0 broken, 4 on other origins\n" })
  expect(await crawl(`${origin}/out`)).toMatchObject({ status: 1, stderr: expect.stringContaining("another origin") })
  expect(other.asked).toEqual([])
})

it("retries what may pass, and nothing else", async () => {
  let tries = 0
  const { asked, origin } = await serve({
    "/": page("/flaky", "/down", "/cut", "/gone"),
    "/flaky": (request, response) => (tries++ === 0 ? status(429) : page())(request, response),
    "/down": status(503),
    "/cut": (request) => request.socket.destroy()
  })
  expect(await crawl("--retries", "1", origin)).toMatchObject({
    stdout: expect.stringMatching(/\/cut: other side closed\n.*\n.*\/down: HTTP 503\n.*\n.*\/gone: HTTP 404\n.*\n$/)
  })
  expect(asked.sort()).toEqual(["/", "/cut", "/cut", "/down", "/down", "/flaky", "/flaky", "/gone"])
})

const paths = (count: number, origin = "") => Array.from({ length: count }, (_, n) => `${origin}/${n}`)

it("with --external, asks each host for two URLs at once, all hosts side by side, and reads only its own", async () => {
  // Nothing is answered until both hosts have two requests open.
  const held: Array<() => void> = []
  const host = () => {
    let open = 0
    return serve({}, (request, response) => {
      if (open === 2) return status(429)(request, response)
      open++
      held.push(() => {
        open--
        page("/foreign")(request, response)
      })
      if (held.length === 4) setTimeout(() => held.splice(0).forEach((answer) => answer()), 50)
    })
  }
  const hosts = [await host(), await host()]
  const { origin } = await serve({ "/": page(...hosts.flatMap(({ origin }) => paths(6, origin))) })
  expect(await crawl("--external", "--retries", "0", origin)).toEqual({
    status: 0,
    stdout: "",
    stderr: "13 checked, 0 broken, 12 on other origins\n"
  })
  for (const { asked } of hosts) expect(asked.sort()).toEqual(paths(6))
})

it("keeps to --rate, and counts redirects and retries towards it", async () => {
  let admits = quota(0, 1000)
  let [tries, refused] = [0, 0]
  const routes: Record<string, RequestListener> = {
    "/0": redirect("/moved"),
    "/1": redirect("/moved"),
    "/2": (request, response) => (tries++ === 0 ? status(503) : page())(request, response)
  }
  const other = await serve({}, (request, response) => {
    if (!admits()) refused++
    ;(routes[request.url!] ?? page())(request, response)
  })
  const { origin } = await serve({}, (request, response) => {
    admits = quota(3, 1000)
    page(...paths(4, other.origin))(request, response)
  })
  expect(await crawl("--external", "--rate", "3", origin)).toMatchObject({ status: 0, stdout: "" })
  expect({ asked: other.asked.length, refused }).toEqual({ asked: 7, refused: 0 })
})

it.each(oneSecond)("leaves a host alone for Retry-After, in form %#", async (headers) => {
  const times: Array<number> = []
  const busy = await serve({}, (request, response) =>
    (times.push(performance.now()) === 1 ? status(429, headers) : page())(request, response)
  )
  const { origin } = await serve({ "/": page(...paths(3, busy.origin)) })
  expect(await crawl("--external", "--per-host", "1", origin)).toMatchObject({ status: 0, stdout: "" })
  expect(busy.asked).toEqual(["/0", "/0", "/1", "/2"])
  expect(times[1]! - times[0]!).toBeGreaterThan(1000 - ROUNDING_MS)
})

it("goes on with other hosts while one asks for an hour, and says why it waits", async () => {
  const busy = await serve({}, status(429, { "retry-after": "3600" }))
  const { asked, origin } = await serve({ "/": page(...paths(2, busy.origin), "/a"), "/a": page("/b"), "/b": page() })
  const { child, ended } = launch(["crawl", "--external", "--concurrency", "1", origin])
  await expect.poll(() => asked, { timeout: 50_000 }).toEqual(["/", "/a", "/b"])
  child.kill("SIGINT")
  expect(await ended).toMatchObject({ status: 130, stderr: expect.stringContaining("asks for a wait of 3600 s") })
  expect(busy.asked).toEqual(["/0"])
})

it("gives up on a page that never ends", async () => {
  const { origin } = await serve({
    "/": (_, response) => response.writeHead(200, { "content-type": "text/html" }).write("<p>")
  })
  expect(await crawl("--timeout", "300", "--retries", "0", origin)).toMatchObject({
    status: 1,
    stdout: `${origin}/: no answer in 300 ms\n`
  })
})

it("says so when it stops at --max-urls", async () => {
  const { asked, origin } = await serve({ "/": page("/1"), "/1": page("/2"), "/2": page() })
  expect(await crawl("--max-urls", "2", origin)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("raise --max-urls")
  })
  expect(asked).toEqual(["/", "/1"])
})

it("explains itself, has no default URL, and refuses bad arguments", async () => {
  const { asked, origin } = await serve({})
  expect(await crawl("--help")).toMatchObject({ status: 0, stdout: expect.stringContaining("--retries") })
  expect(await crawl()).toMatchObject({ status: 2, stderr: expect.stringContaining("one URL is needed") })
  expect(await crawl("index.html")).toMatchObject({ status: 2, stderr: expect.stringContaining('"index.html"') })
  expect(await crawl("--concurrency", "0", origin)).toMatchObject({ status: 2, stderr: expect.stringContaining('"0"') })
  expect(await crawl("--rate", "1/s", origin)).toMatchObject({ status: 2, stderr: expect.stringContaining("--rate") })
  expect(asked).toEqual([])
})
