import { afterAll, beforeAll, describe, expect, it } from "@effect/vitest"
import { build, type BuildOptions } from "esbuild"
import { execFile } from "node:child_process"
import { mkdtempSync, rmSync } from "node:fs"
import { createRequire } from "node:module"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { fileURLToPath } from "node:url"
import { promisify } from "node:util"
import { asInstalled, moduleUrl, range } from "./support.js"

const cwd = fileURLToPath(new URL("./program/", import.meta.url))
const node = async (...args: Array<string>) => (await promisify(execFile)(process.execPath, args, { cwd })).stdout
const printed = "1,4,9 TooBig\n"

/** Runs `body` in a process of its own, with `pool` on a module of ./tasks. It has to exit by itself. */
const script = (file: string, options: string, body: string) =>
  node(
    "--input-type=module",
    "--eval",
    `import * as Threads from "@parallelizer/node/Threads"
     import * as Effect from "effect/Effect"
     await Effect.runPromise(Effect.scoped(Effect.gen(function* () {
       const pool = yield* Threads.make(${JSON.stringify(moduleUrl(file))}, ${options})
       ${body}
     })))`
  )

describe("a TypeScript task module", () => {
  it("runs under node --import tsx", async () => {
    expect(await node("--import", "tsx", "main.ts")).toBe(printed)
  })

  it("runs under the tsx command", async () => {
    expect(await node(createRequire(import.meta.url).resolve("tsx/cli"), "main.ts")).toBe(printed)
  })

  it("runs from a JavaScript program, with tsx in the threads alone", async () => {
    const options = `{ size: 1, execArgv: ["--import", "tsx"] }`
    expect(await script("../program/task.ts", options, "console.log(yield* pool.run(3))")).toBe("9\n")
  })
})

describe("a program bundled by esbuild, far from any node_modules", () => {
  let outdir: string
  beforeAll(() => void (outdir = mkdtempSync(join(tmpdir(), "threads-"))))
  afterAll(() => rmSync(outdir, { recursive: true }))

  const bundle = async (name: string, options: BuildOptions) => {
    await build({
      ...asInstalled,
      absWorkingDir: cwd,
      entryPoints: ["main.ts", "task.ts"],
      bundle: true,
      platform: "node",
      format: "esm",
      outdir: join(outdir, name),
      ...options
    })
    return node(join(outdir, name, "main.js"))
  }

  it.each<[string, BuildOptions]>([
    ["plain", {}],
    ["minified", { minify: true }],
    ["named", { keepNames: true }],
    ["minified-named", { minify: true, keepNames: true, splitting: true }],
    ["lowered", { target: "es2020" }]
  ])("runs: %s", async (name, options) => {
    expect(await bundle(name, options)).toBe(printed)
  })

  it("says so when the task module was not an entry point", async () => {
    await expect(bundle("alone", { entryPoints: ["main.ts"] })).rejects.toThrow(/task\.js.*entry point/)
  })
})

describe("in a process of its own", () => {
  it("all that tasks print arrives", async () => {
    const stdout = await script("plain.js", "{ size: 1 }", `yield* pool.task("print").forAll(2000)`)
    expect(stdout).toBe(range(2000).join("\n") + "\n")
  })

  it("a thread of a plain module does not load Effect", async () => {
    const body = `console.log(yield* pool.task("hasEffect").run())`
    expect(await script("plain.js", "{ size: 1 }", body)).toBe("false\n")
    expect(await script("effects.js", "{ size: 1 }", body)).toBe("true\n")
  })

  it("the process exits although a task left a timer and another never ends", async () => {
    const body = `yield* pool.task("perform").run({ act: "leaveTimer" })
      console.log((yield* Effect.flip(Effect.timeout(pool.task("perform").run({ act: "loop" }), 10)))._tag)`
    expect(await script("plain.js", "{ size: 2, killAfter: 10 }", body)).toMatch(/Timeout(Exception|Error)\n/)
  })
})
