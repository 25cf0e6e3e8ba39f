import { type ChildProcess, spawn, spawnSync } from "node:child_process"
import { once } from "node:events"
import * as fs from "node:fs"
import { connect } from "node:net"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { fileURLToPath } from "node:url"
import { afterAll, expect, it } from "@effect/vitest"

const launch = fileURLToPath(new URL("../dist/launch.js", import.meta.url))
const root = fs.mkdtempSync(join(tmpdir(), "ledger-"))
const options = { env: { ...process.env, INIT_CWD: root } }
const children: Array<ChildProcess> = []

afterAll(() => {
  for (const child of children) child.kill("SIGKILL")
  fs.rmSync(root, { recursive: true })
})

const run = (...args: Array<string>) =>
  spawnSync(process.execPath, [launch, "ledger", ...args], { ...options, encoding: "utf8", timeout: 50_000 })

/** Starts the server, through the `wrapper` command if there is one. */
const start = async (file: string, ...wrapper: Array<string>) => {
  const [command, ...args] = [...wrapper, process.execPath, launch, "ledger", "--file", file, "--port", "0"]
  const child = spawn(command!, args, options)
  children.push(child)
  const exited = once(child, "close")
  const url = new URL(/http:\S+/.exec(String(await once(child.stdout, "data")))![0])
  const post = async (body: unknown, path = "/entries") => {
    const bytes = typeof body === "string" || body instanceof Uint8Array ? body : JSON.stringify(body)
    const response = await fetch(new URL(path, url), { method: "POST", body: bytes as BodyInit })
    return { status: response.status, ...JSON.parse((await response.text()) || "{}") }
  }
  const stop = (signal: NodeJS.Signals = "SIGTERM") => {
    child.kill(signal)
    return exited
  }
  return { post, stop, url }
}

/** The file's entries. It throws if a line is torn. */
const entriesOf = (file: string) =>
  fs
    .readFileSync(join(root, file), "utf8")
    .split(/(?<=\n)/)
    .map((line) => JSON.parse(line))

it("tears and loses no line under concurrent clients, and drains what it accepted at SIGTERM", async () => {
  const { post, stop, url } = await start("busy.jsonl")
  expect(url.hostname).toBe("127.0.0.1")
  const written: Array<{ line: number }> = []
  let exited: ReturnType<typeof stop> | undefined
  const client = async (id: number) => {
    const account = `${id}\n"é`.repeat(1 + (id % 4) * 5000)
    for (let amount = 0; ; amount++) {
      const { line, status } = await post({ account, amount }).catch(() => ({ status: "gone" }))
      if (status !== 201) return status
      if (written.push({ line, account, amount } as { line: number }) === 200) exited = stop()
    }
  }
  const endings = await Promise.all(Array.from({ length: 40 }, (_, id) => client(id)))

  expect(endings.filter((status) => status !== 503 && status !== "gone")).toEqual([])
  expect(await exited).toEqual([0, null])
  // Both ways: every 201 has its line, and every line had its 201.
  expect(entriesOf("busy.jsonl")).toEqual(written.sort((a, b) => a.line - b.line))
  expect(written.map(({ line }) => line)).toEqual(written.map((_, index) => index + 1))
})

it("has every entry that it acknowledged, once, after each of several SIGKILLs", async () => {
  const acknowledged: Array<{ line: number; account: string; amount: number }> = []
  for (const killAt of [1, 150, 400]) {
    const { post, stop } = await start("killed.jsonl")
    let exited: ReturnType<typeof stop> | undefined
    const client = async (id: number) => {
      for (let amount = 0; ; amount++) {
        const account = `${killAt} ${id}`
        const { line, status } = await post({ account, amount }).catch(() => ({ status: "gone" }))
        if (status !== 201) return status
        if (acknowledged.push({ line, account, amount }) >= killAt) exited ??= stop("SIGKILL")
      }
    }
    expect(new Set(await Promise.all(Array.from({ length: 32 }, (_, id) => client(id))))).toEqual(new Set(["gone"]))
    expect(await exited).toEqual([null, "SIGKILL"])
    // A kill can cut a write short. That line was never acknowledged, and the ledger asks that it be removed.
    const path = join(root, "killed.jsonl")
    fs.truncateSync(path, fs.readFileSync(path).lastIndexOf("\n") + 1)
  }
  const entries = entriesOf("killed.jsonl")
  expect(acknowledged.map(({ line }) => entries[line - 1])).toEqual(acknowledged)
  expect(new Set(entries.map(({ account, amount }) => `${account} ${amount}`)).size).toBe(entries.length)
})

it("answers 400 to a malformed entry, writes nothing for it, and continues its file", async () => {
  fs.writeFileSync(join(root, "old.jsonl"), '{"line":1}\n')
  const { post, stop, url } = await start("old.jsonl")
  const notUtf8 = Buffer.from('{"account":"\xe9","amount":1}', "latin1")
  for (const body of ["", "{", [], { account: "", amount: 1 }, { account: "a", amount: 1, line: 9 }, notUtf8]) {
    expect(await post(body)).toEqual({ status: 400, error: expect.any(String) })
  }
  expect(await post({ account: "a", amount: 0.5 })).toEqual({ status: 400, error: expect.stringContaining("amount") })
  expect(await post({ account: "a".repeat(2 ** 20), amount: 1 })).toMatchObject({ status: 413 })
  expect(await post({}, "/elsewhere")).toEqual({ status: 404 })
  expect(await post({ account: "a", amount: -1 })).toEqual({ status: 201, line: 2 })
  expect(run("--port", url.port)).toMatchObject({ status: 1, stderr: expect.stringContaining("EADDRINUSE") })

  // A client that never finishes its request does not keep the server alive.
  const socket = connect(Number(url.port), url.hostname).on("error", () => {})
  socket.write("POST /entries HTTP/1.1\r\nHost: ledger\r\nExpect: 100-continue\r\nContent-Length: 50\r\n\r\n")
  await once(socket, "data")
  expect(await stop()).toEqual([0, null])
  expect(entriesOf("old.jsonl")).toEqual([{ line: 1 }, { line: 2, account: "a", amount: -1 }])
})

it.runIf(process.platform === "linux")("takes back a line that only half fits, and answers 500", async () => {
  const { post, stop } = await start("full.jsonl", "prlimit", "--fsize=200")
  expect(await post({ account: "a", amount: 1 })).toEqual({ status: 201, line: 1 })
  expect(await post({ account: "b".repeat(300), amount: 2 })).toMatchObject({ status: 500 })
  expect(await post({ account: "c", amount: 3 })).toEqual({ status: 201, line: 2 })
  await stop()
  expect(entriesOf("full.jsonl").map(({ account }) => account)).toEqual(["a", "c"])
})

it("explains itself, and refuses bad arguments and files", () => {
  fs.writeFileSync(join(root, "torn.jsonl"), '{"line":1}\n{"li')
  expect(run("--help")).toMatchObject({ status: 0, stdout: expect.stringContaining("--port") })
  expect(run("--port", "http")).toMatchObject({ status: 2, stderr: expect.stringContaining('"http"') })
  expect(run("--file", "no/such", "--port", "0")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("no/such")
  })
  expect(run("--file", "torn.jsonl", "--port", "0")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("line 2 is unfinished")
  })
  fs.writeFileSync(join(root, "wide.jsonl"), Buffer.from('\ufeff{"line":1}\n', "utf16le").swap16())
  expect(run("--file", "wide.jsonl", "--port", "0")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("Save it as UTF-8")
  })
})
