import { once } from "node:events"
import type { ServerResponse } from "node:http"
import { expect, it } from "@effect/vitest"
import { launch, listen } from "./support.js"

const eventually = <A>(read: () => A) => expect.poll(read, { timeout: 30_000, interval: 10 })

/** The service, before a server that answers only when the test tells it to. */
const start = async (...flags: Array<string>) => {
  const asked: Array<string> = []
  const open = new Map<string, ServerResponse>()
  const origin = await listen(({ url = "" }, response) => {
    asked.push(url)
    open.set(
      url,
      response.on("close", () => open.delete(url))
    )
  })
  const { child, ended } = launch(["service", "--port", "0", ...flags, origin])
  const url = /http:\S+/.exec(String(await once(child.stdout, "data")))![0]
  const get = async (path: string, signal: AbortSignal | null = null) => {
    const response = await fetch(url + path, { signal })
    return { status: response.status, body: await response.text(), retryAfter: response.headers.get("retry-after") }
  }
  const hasOpen = (...paths: Array<string>) => eventually(() => [...open.keys()].sort()).toEqual(paths)
  const hasQueued = (count: number) =>
    eventually(async () => JSON.parse((await get("/_stats")).body).queued).toBe(count)
  return { asked, child, ended, get, hasOpen, hasQueued, open, origin, url }
}

it("runs and queues what it may, answers 503 to the rest, and recovers", async () => {
  const { asked, get, hasOpen, hasQueued, open } = await start("--concurrency", "2", "--capacity", "1")
  const running = [get("/a?q=%C3%A9"), get("/b")]
  await hasOpen("/a?q=%C3%A9", "/b")
  const queued = get("/c")
  await hasQueued(1)
  expect(await get("/refused")).toEqual({ status: 503, body: '{"error":"Too busy"}', retryAfter: "1" })
  expect(asked).toHaveLength(2)

  open.get("/a?q=%C3%A9")!.end("é")
  open.get("/b")!.writeHead(404).end("none")
  expect(await Promise.all(running)).toMatchObject([
    { status: 200, body: "é" },
    { status: 404, body: "none" }
  ])
  const root = get("/")
  await hasOpen("/", "/c")
  open.get("/c")!.destroy()
  open.get("/")!.end()
  expect(await queued).toMatchObject({ status: 502, body: expect.stringContaining("closed") })
  expect(await root).toMatchObject({ status: 200 })
})

it("cancels the task of a client that hangs up, whether it is queued or running", async () => {
  const { asked, get, hasOpen, hasQueued, open } = await start("--concurrency", "1")
  const abandon = (path: string) => {
    const controller = new AbortController()
    get(path, controller.signal).catch(() => {})
    return controller
  }
  const running = abandon("/running")
  await hasOpen("/running")
  const queued = abandon("/queued")
  await hasQueued(1)
  queued.abort()
  await hasQueued(0)
  running.abort()
  await hasOpen()

  const next = get("/next")
  await hasOpen("/next")
  open.get("/next")!.end()
  expect(await next).toMatchObject({ status: 200 })
  expect(asked).toEqual(["/running", "/next"])
})

it("at SIGTERM stops listening, refuses what is queued, and finishes what runs", async () => {
  const { asked, child, ended, get, hasOpen, hasQueued, open } = await start("--concurrency", "1", "--grace", "600000")
  const running = get("/running")
  await hasOpen("/running")
  const queued = get("/queued")
  await hasQueued(1)
  child.kill("SIGTERM")
  expect(await queued).toMatchObject({ status: 503, body: '{"error":"Shutting down"}' })
  await expect(get("/late")).rejects.toThrow("fetch failed")
  open.get("/running")!.end("done")
  expect(await running).toMatchObject({ status: 200, body: "done" })
  expect(await ended).toMatchObject({ status: 0, stderr: "" })
  expect(asked).toEqual(["/running"])
})

it("at SIGTERM gives up on work that outlasts --grace, and tells its client", async () => {
  const { child, ended, get, hasOpen } = await start("--grace", "100")
  const endless = get("/endless")
  await hasOpen("/endless")
  child.kill("SIGTERM")
  expect(await endless).toMatchObject({ status: 503 })
  expect(await ended).toMatchObject({ status: 0, stderr: "" })
})

it("explains itself, has no default origin, and refuses bad arguments and a port in use", async () => {
  const origin = await listen(() => {})
  const cases = [
    [],
    ["--help"],
    [`${origin}/path`],
    ["--grace", "1s", origin],
    ["--port", new URL(origin).port, origin]
  ]
  expect(await Promise.all(cases.map((args) => launch(["service", ...args]).ended))).toMatchObject([
    { status: 2, stderr: expect.stringContaining("one origin is needed") },
    { status: 0, stdout: expect.stringContaining("--capacity") },
    { status: 2, stderr: expect.stringContaining("no path") },
    { status: 2, stderr: expect.stringContaining('"1s"') },
    { status: 1, stderr: expect.stringContaining("EADDRINUSE") }
  ])
})
