import { ok, strictEqual } from "node:assert"
import { spawn } from "node:child_process"
import { once } from "node:events"
import { closeSync, fsyncSync, openSync, readFileSync, writeSync } from "node:fs"
import { connect } from "node:net"
import { env, example } from "../examples/process.js"
import type { Contender, Suite } from "../Suite.js"

const CLIENTS = 64
const SECOND = 1000
const entry = { account: "rent", amount: -1200 }
const file = `${process.pid}.jsonl`

const body = JSON.stringify(entry)
const request = `POST /entries HTTP/1.1\r\nHost: ledger\r\nContent-Length: ${body.length}\r\n\r\n${body}`

/** Posts one entry after another until the deadline, and counts them. A bare socket leaves the cores to the server. */
const client = async (port: number, deadline: number) => {
  const socket = connect(port, "127.0.0.1").setEncoding("latin1")
  let [count, answer] = [0, ""]
  socket.write(request)
  for await (const text of socket) {
    answer += text
    if (!answer.endsWith("}")) continue
    ok(answer.startsWith("HTTP/1.1 201"), answer)
    count++
    answer = ""
    if (performance.now() > deadline) break
    socket.write(request)
  }
  return count
}

const ledger =
  (...flags: ReadonlyArray<string>): Contender =>
  async () => {
    const [program, ...args] = example("ledger", "--file", file, "--port", "0", ...flags)
    const server = spawn(program, args, { env, stdio: ["ignore", "pipe", "inherit"] })
    try {
      const port = Number(/:(\d+)/.exec(String(await once(server.stdout, "data")))![1])
      const load = async (ms: number) => {
        const start = performance.now()
        const counts = await Promise.all(Array.from({ length: CLIENTS }, () => client(port, start + ms)))
        return { ms: performance.now() - start, tasks: counts.reduce((sum, count) => sum + count) }
      }
      const [warmUp, sample] = [await load(2 * SECOND), await load(SECOND)]
      strictEqual(readFileSync(file, "utf8").split("\n").length - 1, warmUp.tasks + sample.tasks)
      // Rounds differ in their counts, and are compared by their time for the same number.
      return { ms: (sample.ms / sample.tasks) * 1000 }
    } finally {
      server.kill()
    }
  }

const bare: Contender = async () => {
  const fd = openSync(file, "a")
  const start = performance.now()
  let line = 0
  while (performance.now() < start + SECOND / 2) {
    writeSync(fd, `${JSON.stringify({ line: ++line, ...entry })}\n`)
    fsyncSync(fd)
  }
  closeSync(fd)
  return { ms: ((performance.now() - start) / line) * 1000 }
}

const suite: Suite = {
  title: "The ledger example",
  method:
    "Each HTTP client waits for its answer, which follows the sync, for a second after a warm-up. `--batch 1` syncs " +
    "each entry. A bare write and `fsync` is what a sync costs in the temporary folder.",
  scenarios: [
    {
      name: `${CLIENTS} clients`,
      tasks: 1000,
      prepare: () => {},
      contenders: { ledger: ledger(), "`--batch 1`": ledger("--batch", "1"), "bare sync": bare },
      targets: [{ against: ["`--batch 1`"], ratio: 10 }]
    }
  ]
}

export default suite
