import { once } from "node:events"
import * as fs from "node:fs"
import type { IncomingMessage, ServerResponse } from "node:http"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { text } from "node:stream/consumers"
import { fileURLToPath } from "node:url"
import { afterAll, describe, expect, it } from "@effect/vitest"
import { Effect, Stream } from "effect"
import { linesOf } from "../batch/lines.js"
import { api } from "../batch/standIn.js"
import { retryAfter } from "../common/http.js"
import { launch, listen, oneSecond, quota, ROUNDING_MS } from "./support.js"

const root = fs.mkdtempSync(join(tmpdir(), "batch-"))
afterAll(() => fs.rmSync(root, { recursive: true }))

const batch = (args: Array<string>, env = {}) => launch(["batch", ...args], { INIT_CWD: root, ...env })
const save = (name: string, content: string | Buffer) => {
  fs.writeFileSync(join(root, name), content)
  return name
}
const jsonl = (count: number, fields = {}) =>
  Array.from({ length: count }, (_, n) => `${JSON.stringify({ n, ...fields })}\n`).join("")
const resultsOf = (stdout: string) =>
  stdout
    .split(/(?<=\n)/)
    .map((line) => JSON.parse(line))
    .sort((a, b) => a.line - b.line)
const echoed = (count: number) => Array.from({ length: count }, (_, n) => ({ line: n + 1, response: { n } }))

/** An API for this test, and the bodies that it got. By default it answers with the body. */
const serve = async (
  answer = (body: string, response: ServerResponse, _request: IncomingMessage): unknown => response.end(body)
) => {
  const got: Array<string> = []
  const url = await listen((request, response) => {
    text(request).then(
      (body) => got.push(body) && answer(body, response, request),
      () => response.destroy()
    )
  })
  return { got, url }
}

it("runs its sample on the stand-in", async () => {
  const { status, stderr, stdout } = await batch([fileURLToPath(new URL("../batch/prompts.jsonl", import.meta.url))])
    .ended
  expect({ status, stderr }).toEqual({ status: 0, stderr: "6 succeeded, 0 failed\n" })
  expect(resultsOf(stdout).map(({ response }) => response.words)).toEqual([5, 8, 5, 6, 12, 5])
})

it("has a stand-in that answers 429 past either limit", async () => {
  const url = await listen(api({ requests: 2, tokens: 100, window: 600_000 }))
  const statuses = []
  for (const max_tokens of [50, 50, 0, 0]) {
    statuses.push((await fetch(url, { method: "POST", body: JSON.stringify({ prompt: "", max_tokens }) })).status)
  }
  expect(statuses).toEqual([200, 429, 200, 429])
})

it.each([
  { flag: "--requests", limit: 3, cost: () => 1 },
  { flag: "--tokens", limit: 330, cost: (body: string) => body.length / 4 + (JSON.parse(body).max_tokens ?? 0) }
])("keeps to $flag, retries included, and reads its input as it comes", async ({ cost, flag, limit }) => {
  let admits = quota(Infinity, 400)
  let refused = 0
  const { got, url } = await serve((body, response) => {
    const isOver = !admits(cost(body))
    if (isOver) refused++
    response.writeHead(isOver ? 429 : got.length === 2 ? 503 : 200).end(body)
  })
  // The server counts from the first answer on, since it cannot know when the process was ready.
  const { child, ended } = batch(["--url", url, flag, String(limit), "--window", "400", "-"])
  child.stdin.write("{}\n")
  await once(child.stdout, "data")
  admits = quota(limit, 400)
  child.stdin.end(jsonl(9, { max_tokens: 100 }))
  expect(await ended).toMatchObject({ status: 0, stderr: "10 succeeded, 0 failed\n" })
  expect({ requests: got.length, refused }).toEqual({ requests: 11, refused: 0 })
})

it.each(oneSecond)("sends nothing during Retry-After, in form %#", async (headers) => {
  const times: Array<number> = []
  const { url } = await serve((body, response) =>
    times.push(performance.now()) === 1 ? response.writeHead(429, headers).end() : response.end(body)
  )
  const { stdout } = await batch(["--url", url, "--concurrency", "1", save("three", jsonl(3))]).ended
  expect(resultsOf(stdout)).toEqual(echoed(3))
  expect(times[1]! - times[0]!).toBeGreaterThan(1000 - ROUNDING_MS)
})

it.each([
  ["120", 120_000],
  ["0.5", 500],
  ["Sunday, 06-Nov-94 08:49:39 GMT", 2000],
  ["Sun Nov  6 08:49:40 1994", 3000],
  ["Sun, 06 Nov 1994 08:00:00 GMT", 0],
  ["-1", undefined],
  ["soon", undefined],
  ["", undefined]
])("reads Retry-After: %s", (value, wait) => {
  expect(retryAfter({ date: "Sun, 06 Nov 1994 08:49:37 GMT", "retry-after": value })).toBe(wait)
})

it("reports each bad line and each failure by its number, and goes on", async () => {
  const { got, url } = await serve((body, response, { headers }) => {
    const { status = 200 } = JSON.parse(body)
    if (status === 0) return response.destroy()
    return response
      .writeHead(status)
      .end(status === 200 ? `${body.slice(0, -1)},\r\n"by":"${headers.authorization}"}` : "no\nway")
  })
  const lines = ['{"id":12345678901234567890}', "", "{'a':1}", "[1]", '{"max_tokens":"5"}', '{"max_tokens":1e9}']
  lines.push('{"status":400}', '{"status":500}', '{"status":0}', '{"a":"\xe9"}', '{"last":1}')
  const file = save("mixed", Buffer.from(lines.join("\n"), "latin1"))
  const { status, stderr, stdout } = await batch(["--url", url, "--retries", "1", file], { BATCH_API_KEY: "k" }).ended
  expect(status).toBe(1)
  expect(stdout.split("\n").sort()).toEqual([
    "",
    '{"line":1,"response":{"id":12345678901234567890,"by":"Bearer k"}}',
    '{"line":11,"response":{"last":1,"by":"Bearer k"}}'
  ])
  expect(stderr.trimEnd().split("\n").sort()).toEqual([
    "2 succeeded, 8 failed",
    "line 10: not UTF-8. Save the file as UTF-8",
    expect.stringMatching(/^line 3: not JSON/),
    expect.stringMatching(/^line 4: not a JSON object/),
    expect.stringMatching(/^line 5: "max_tokens" must be a number/),
    expect.stringMatching(/^line 6: needs \d+ tokens, and --tokens is 100000/),
    'line 7: HTTP 400 "no\\nway"',
    'line 8: HTTP 500 "no\\nway"',
    "line 9: other side closed"
  ])
  // The 500 and the cut connection were tried twice.
  expect(got).toHaveLength(7)
})

describe("a file gives the same lines, wherever its chunks end", () => {
  const plain = '{"a":"é😀\u2028"}\n\n  {"b":2} \n'
  const read = (chunks: Array<Buffer>) => [...Effect.runSync(Stream.runCollect(linesOf(Stream.fromIterable(chunks))))]
  it.each(
    Object.entries({
      LF: Buffer.from(plain),
      "CRLF and a BOM": Buffer.from(`\ufeff${plain.replaceAll("\n", "\r\n")}`),
      CR: Buffer.from(plain.replaceAll("\n", "\r")),
      "no last line break": Buffer.from(plain.trimEnd()),
      "UTF-16LE": Buffer.from(`\ufeff${plain.replaceAll("\n", "\r\n")}`, "utf16le"),
      "UTF-16BE": Buffer.from(`\ufeff${plain}`, "utf16le").swap16()
    })
  )("with %s", (_, bytes) => {
    const halves = [...bytes.keys()].map((at) => [bytes.subarray(0, at), bytes.subarray(at)])
    for (const chunks of [...halves, [...bytes].map((byte) => Buffer.of(byte))]) {
      expect(read(chunks)).toEqual([
        { line: 1, text: '{"a":"é😀\u2028"}' },
        { line: 3, text: '{"b":2}' }
      ])
    }
  })

  it("and a line that is too long spoils no other", () => {
    expect(read([...Array<Buffer>(20).fill(Buffer.alloc(2 ** 20, "x")), Buffer.from("\n{}")])).toEqual([
      { line: 1, problem: "longer than 16 MiB" },
      { line: 2, text: "{}" }
    ])
  })
})

it("with --journal, asks for nothing twice that it had printed before a SIGKILL", async () => {
  const { got, url } = await serve()
  const args = ["--url", url, "--journal", "killed.journal", "--concurrency", "4", "-"]
  const finished = new Set<string>()
  // It is killed in the middle of its new lines. Its input is still open then, so it cannot have ended.
  for (const count of [40, 80, 120]) {
    const { child, ended } = batch(args)
    child.stdin.write(jsonl(count))
    child.stdout.on("data", () => got.some((body) => JSON.parse(body).n >= count - 20) && child.kill("SIGKILL"))
    const { status, stdout } = await ended
    expect(status).toBeNull()
    expect(got.splice(0).filter((body) => finished.has(body))).toEqual([])
    for (const { response } of resultsOf(stdout)) finished.add(JSON.stringify(response))
  }
  expect(finished.size).toBeGreaterThan(40)
  const { child, ended } = batch(args)
  child.stdin.end(jsonl(130))
  expect(resultsOf((await ended).stdout)).toEqual(echoed(130))
  expect(got.filter((body) => finished.has(body))).toEqual([])
})

it("with --journal, asks again only for failed and new lines, even if the others have moved", async () => {
  let isDown = true
  const { got, url } = await serve((body, response) =>
    response.writeHead(isDown && body.includes("flaky") ? 400 : 200).end(`${got.length}`)
  )
  const run = (...lines: Array<string>) =>
    batch(["--url", url, "--journal", "edited.journal", "--concurrency", "1", save("edited", lines.join("\n"))]).ended
  expect(await run('{"a":1}', '{"a":1}', '{"flaky":1}')).toMatchObject({ status: 1 })
  isDown = false
  const { stdout } = await run('{"new":1}', '{"a":1}', '{"a":1}', '{"flaky":1}')
  expect(resultsOf(stdout).map(({ response }) => response)).toEqual([4, 1, 2, 5])
})

it("explains itself, refuses bad arguments and files, and leaves them as they were", async () => {
  const file = save("one", jsonl(1))
  const runs = [["--help"], [], ["--tokens", "10k", file], ["missing"], ["--journal", file, file]].map((args) =>
    batch(args)
  )
  runs.push(batch([file], { BATCH_API_KEY: "two\nlines" }))
  expect(await Promise.all(runs.map(({ ended }) => ended))).toMatchObject([
    { status: 0, stdout: expect.stringContaining("--journal") },
    { status: 2, stderr: expect.stringContaining("one input file is needed") },
    { status: 2, stderr: expect.stringContaining('"10k"') },
    { status: 2, stderr: expect.stringContaining("cannot read missing") },
    { status: 2, stderr: expect.stringMatching(/one.*journal/is) },
    { status: 2, stderr: "batch: BATCH_API_KEY must be one line of ASCII\nTry --help.\n" }
  ])
  expect(fs.readFileSync(join(root, file), "utf8")).toBe(jsonl(1))
})
