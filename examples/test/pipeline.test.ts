import { spawn, spawnSync } from "node:child_process"
import { createHash } from "node:crypto"
import { once } from "node:events"
import * as fs from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { setImmediate } from "node:timers/promises"
import { fileURLToPath } from "node:url"
import { gunzipSync } from "node:zlib"
import { afterEach, beforeEach, expect, it } from "@effect/vitest"

const main = fileURLToPath(new URL("../dist/pipeline/main.js", import.meta.url))
let root: string
const at = (...path: Array<string>) => join(root, ...path)
const pipeline = (...args: Array<string>) =>
  spawnSync(process.execPath, [main, ...args], { cwd: root, encoding: "utf8" })

beforeEach(() => {
  root = fs.mkdtempSync(join(tmpdir(), "pipeline-"))
  fs.mkdirSync(at("in/folder"), { recursive: true })
})
afterEach(() => fs.rmSync(root, { recursive: true }))

it("packs every file, and lists them in a manifest", () => {
  const files = { "a b": "text", empty: "", large: "0123456".repeat(300_000), é: "é" }
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(at("in", name), text)
  expect(pipeline("--size", "2", "in", "out")).toMatchObject({
    status: 0,
    stdout: "Files packed: 4\n",
    stderr: "> list files\n> make folder\n> pack files\n> write manifest\n"
  })
  const unpacked = Object.keys(files).map((name) => String(gunzipSync(fs.readFileSync(at("out", `${name}.gz`)))))
  expect(unpacked).toEqual(Object.values(files))
  expect(JSON.parse(fs.readFileSync(at("out/manifest.json"), "utf8"))).toEqual(
    Object.entries(files).map(([name, text]) => ({
      name,
      bytes: Buffer.byteLength(text),
      sha256: createHash("sha256").update(text).digest("hex")
    }))
  )
})

it("ends early when there is no file", () => {
  expect(pipeline("in", "out")).toMatchObject({ status: 0, stderr: "> list files\n> nothing to do\n" })
  expect(fs.existsSync(at("out"))).toBe(false)
})

it("names a file that fails, packs the others, and writes no manifest", () => {
  // With .gz after it, this name is too long.
  for (const name of ["x".repeat(255), "y"]) fs.writeFileSync(at("in", name), "text")
  const { status, stderr } = pipeline("--size", "1", "in", "out")
  expect(stderr).toMatch(
    /x: Step "pack files" > "compress" failed: .*\npipeline: Step "pack files" failed: only 1 of 2/
  )
  expect([status, fs.readdirSync(at("out"))]).toEqual([1, ["y.gz"]])
})

it.runIf(process.platform === "linux")("leaves no half-written file at Ctrl-C", async () => {
  fs.writeFileSync(at("in/huge"), "")
  fs.truncateSync(at("in/huge"), 2 ** 40)
  const child = spawn(process.execPath, [main, "in", "out"], { cwd: root })
  while (child.exitCode === null && !fs.existsSync(at("out/huge.gz"))) await setImmediate()
  child.kill("SIGINT")
  expect([await once(child, "exit"), fs.readdirSync(at("out"))]).toEqual([[130, null], []])
})

it("explains itself, and refuses bad arguments and folders", () => {
  fs.writeFileSync(at("in/a"), "")
  expect(pipeline("--help")).toMatchObject({ status: 0, stdout: expect.stringContaining("--size") })
  expect(pipeline("--size", "0", "in", "out")).toMatchObject({ status: 2, stderr: expect.stringContaining('"0"') })
  expect(pipeline("gone", "out")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('"list files" failed: ENOENT')
  })
  expect(pipeline("in", "in")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('"make folder" failed: EEXIST')
  })
})
