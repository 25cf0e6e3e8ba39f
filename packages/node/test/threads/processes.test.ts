import { describe, expect, it } from "@effect/vitest"
import { build } from "esbuild"
import { execFile } from "node:child_process"
import { mkdtempSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { fileURLToPath } from "node:url"
import { promisify } from "node:util"
import { asInstalled, moduleUrl, range } from "./support.js"

const cwd = fileURLToPath(new URL("./program/", import.meta.url))
const node = (...args: Array<string>) => promisify(execFile)(process.execPath, args, { cwd, maxBuffer: 1 << 28 })

/** The arguments that run `body` in a process of its own, with a `pool`. It has to exit by itself. */
const script = (options: string, body: string, before = "") => [
  "--input-type=module",
  "--eval",
  `import * as Threads from "@parallelizer/node/Threads"
   import * as Effect from "effect/Effect"
   ${before}
   await Effect.runPromise(Effect.scoped(Effect.gen(function* () {
     const pool = yield* Threads.make(${JSON.stringify(moduleUrl("more.js"))}, ${options})
     ${body}
   })))`
]

describe("what a task prints", () => {
  const printed = "line 0\nline 1\nline 2\nbytes\n"

  it("is out before its call returns, also under load", async () => {
    // Node itself keeps back what a slow reader has no room for, and `exit` would drop that.
    const body = `for (const stream of [process.stdout, process.stderr]) stream._handle.setBlocking(true)
      const say = () => pool.task("say").run({ lines: 3 })
      yield* say()
      console.log("returned")
      yield* Effect.forEach(Array.from({ length: 100 }), say, { concurrency: 100 })
      process.exit(0)`
    const stdout = `${printed}returned\n${printed.repeat(100)}`
    expect(await node(...script("{ size: 1 }", body))).toEqual({ stdout, stderr: "warning\n".repeat(101) })
  })

  it.each(["loop", "flood"])("is kept when the task is killed in a %s", async (next) => {
    const body = `const cells = new Int32Array(new SharedArrayBuffer(4))
      const started = Effect.repeat(Effect.sleep(1), { until: () => Atomics.load(cells, 0) > 0 })
      yield* Effect.raceFirst(pool.task("say").run({ cells, lines: 3, next: "${next}" }), started)
      console.log("killed")`
    const { stdout } = await node(...script("{ size: 1, killAfter: 100 }", body))
    // On a busy machine a warning follows, since the replacement is still starting when the pool closes.
    expect(stdout.replace(/.*did not close within killAfter.*\n$/, "")).toBe(`${printed}killed\n`)
  })
})

it("warns of a heap limit that a flag of the process overrides", async () => {
  const limited = script("{ size: 1, resourceLimits: { maxOldGenerationSizeMb: 50 } }", "")
  expect((await node("--max-old-space-size=500", ...limited)).stdout).toMatch(/WARN.*maxOldGeneration.*size=500/)
  expect((await node(...limited)).stdout).toBe("")
})

it("gives each call its own value where a polled message can overtake an event, as on Deno", async () => {
  const delayEvents = `const { on } = MessagePort.prototype
    MessagePort.prototype.on = function (name, listener) {
      const isReport = (message) => Array.isArray(message)
      return on.call(this, name, (message) => isReport(message) ? setImmediate(listener, message) : listener(message))
    }`
  const body = `const dates = Array.from({ length: 2000 }, (_, n) => new Date(n))
    const ran = yield* Effect.forEach(dates, pool.task("echo").run, { concurrency: 200 })
    console.log(JSON.stringify([ran, yield* pool.task("echo").map(dates)].map((all) => all.map(Number))))`
  const { stdout } = await node(...script("{ size: 2 }", body, delayEvents))
  expect(JSON.parse(stdout)).toEqual([range(2000), range(2000)])
})

it("closes where polling the port of a thread that has exited throws, as on Deno", async () => {
  const throwAfterExit = `import threads from "node:worker_threads"
    import { syncBuiltinESMExports } from "node:module"
    globalThis.Deno = {}
    let polls = 0
    const exit = () => {
      threads.receiveMessageOnPort = () => {
        if (++polls > 100) process.exit(1)
        throw new TypeError("expected i32")
      }
      syncBuiltinESMExports()
    }
    process.on("worker", (worker) => worker.prependListener("exit", exit))
    process.on("exit", () => console.log(polls))`
  expect((await node(...script("{ size: 1 }", "", throwAfterExit))).stdout).toBe("1\n")
})

it("aborts a signal where doing so reads it first, as on Deno", async () => {
  const readFirst = `const { abort } = AbortController.prototype
    AbortController.prototype.abort = function () { if (!this.signal.aborted) abort.call(this) }`
  const execArgv = ["--import", `data:text/javascript,${encodeURIComponent(readFirst)}`]
  const body = `const cells = new Int32Array(new SharedArrayBuffer(4))
    const started = Effect.repeat(Effect.sleep(1), { until: () => Atomics.load(cells, 0) > 0 })
    yield* Effect.raceFirst(pool.task("perform").run({ cells, mark: 0, act: "poll" }), started)
    console.log("no defect was logged")`
  const options = JSON.stringify({ size: 1, killAfter: "1 minute", execArgv })
  expect((await node(...script(options, body))).stdout).toBe("no defect was logged\n")
})

it("every part of a thread's program survives a minifier, the teardown too", async () => {
  const outdir = mkdtempSync(join(tmpdir(), "threads-"))
  try {
    const entryPoints = ["tour.js", "tourTask.js"]
    const minified = { minify: true, keepNames: true, target: "es2020" }
    await build({
      absWorkingDir: cwd,
      entryPoints,
      bundle: true,
      platform: "node",
      format: "esm",
      outdir,
      ...minified,
      ...asInstalled
    })
    expect((await node(join(outdir, "tour.js"))).stdout).toBe("0,1,2 AB,CD E_TOUR aborted\nteardown\n")
  } finally {
    rmSync(outdir, { recursive: true })
  }
})
