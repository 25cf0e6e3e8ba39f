import { spawn, spawnSync } from "node:child_process"
import { once } from "node:events"
import * as fs from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { setImmediate } from "node:timers/promises"
import { fileURLToPath } from "node:url"
import { afterAll, beforeAll, describe, expect, it } from "@effect/vitest"

const launch = fileURLToPath(new URL("../dist/launch.js", import.meta.url))
const root = fs.mkdtempSync(join(tmpdir(), "checksum-"))
const options = { env: { ...process.env, INIT_CWD: root } }
const checksum = (...args: Array<string>) =>
  spawnSync(process.execPath, [launch, "checksum", ...args], { ...options, encoding: "latin1" })

beforeAll(() => {
  fs.mkdirSync(join(root, "tree/a/empty"), { recursive: true })
  for (const name of ["a/x", "a.b", "B", "with space", "new\nline", "back\\slash", "é", "\u{ff5e}", "\u{1f600}"]) {
    fs.writeFileSync(join(root, "tree", name), name)
  }
  fs.writeFileSync(join(root, "tree/nothing"), "")
  fs.writeFileSync(join(root, "tree/large"), Buffer.alloc(3_000_001, "abcdefg"))
  fs.symlinkSync("..", join(root, "tree/a/loop"))
  fs.symlinkSync("B", join(root, "tree/link"))
  fs.symlinkSync("missing", join(root, "tree/dangling"))
})

afterAll(() => fs.rmSync(root, { recursive: true }))

const modes = [{ flags: [] }, { flags: ["--threads"] }]

describe.runIf(process.platform === "linux").each(modes)("beside the GNU tools, with $flags", ({ flags }) => {
  beforeAll(() => {
    fs.writeFileSync(Buffer.concat([Buffer.from(join(root, "tree/not-utf8-")), Buffer.of(0xe9)]), "bytes")
    spawnSync("mkfifo", [join(root, "tree/fifo")])
  })

  it.each([["tree"], ["./tree/", "tree/B", "tree/link"]])("prints what they print for %s", (...paths) => {
    const pipeline = 'find -H "$@" -type f -print0 | LC_ALL=C sort -z | xargs -0 sha256sum'
    const expected = spawnSync("sh", ["-c", pipeline, "sh", ...paths], { cwd: root, encoding: "latin1" }).stdout
    expect(expected.split("\n").length).toBeGreaterThan(12)
    expect(checksum(...flags, "--concurrency", "3", ...paths)).toMatchObject({ status: 0, stdout: expected })
  })

  it("reads a link, a pipe, a device and standard input that are named, as sha256sum does", () => {
    const writers = "head -c 600000 tree/large >tree/fifo & echo in |"
    const script = `${writers} "$@" - <(echo substituted) /dev/null tree/dangling tree/fifo tree/link`
    const bash = (...program: Array<string>) =>
      spawnSync("bash", ["-c", script, "-", ...program], { ...options, cwd: root, encoding: "utf8", timeout: 50_000 })
    const { status, stdout } = bash("sha256sum")
    expect([status, stdout.split("\n").length]).toEqual([1, 6])
    expect(bash(process.execPath, launch, "checksum", ...flags)).toMatchObject({ status, stdout })
  })

  it("ends at Ctrl-C while it waits for a pipe", async () => {
    const fifo = join(root, "tree/fifo")
    const child = spawn(process.execPath, [launch, "checksum", ...flags, fifo], options)
    const writer = await fs.promises.open(fifo, "w")
    child.kill("SIGINT")
    expect(await once(child, "exit")).toEqual([null, "SIGINT"])
    await writer.close()
  })

  it("ends at Ctrl-C in the middle of a file", async () => {
    const huge = join(root, "huge")
    fs.writeFileSync(huge, "")
    fs.truncateSync(huge, 2 ** 40)
    const child = spawn(process.execPath, [launch, "checksum", ...flags, huge], options)
    const descriptors = `/proc/${child.pid}/fd`
    const isReading = () => spawnSync("ls", ["-l", descriptors], { encoding: "utf8" }).stdout.includes(huge)
    while (child.exitCode === null && !isReading()) await setImmediate()
    child.kill("SIGINT")
    expect(await once(child, "exit")).toEqual([130, null])
  })
})

it.each(modes)("names a missing path, sums the rest, and exits with 1, with $flags", ({ flags }) => {
  const { status, stderr, stdout } = checksum(...flags, "gone", "tree/B")
  expect([status, stdout]).toEqual([1, expect.stringMatching(/^[0-9a-f]{64} {2}tree\/B\n$/)])
  expect(stderr).toMatch(/^checksum: gone: no such file or directory\n1 files, .*1 unreadable.*\n$/)
})

it("shows its progress on a terminal", () => {
  const terminal = "data:text/javascript,Object.assign(process.stderr, { isTTY: true, columns: 80 })"
  const env = { ...options.env, TERM: "xterm", CI: undefined }
  const { stderr } = spawnSync(process.execPath, ["--import", terminal, launch, "checksum", "tree"], { env })
  expect(String(stderr)).toMatch(/checksum .*\d+\/\d+[^]*\d+ files/)
})

it("sums the repository's sources when given no path", () => {
  expect(checksum()).toMatchObject({ status: 0, stdout: expect.stringContaining("packages/core/src/Worker.ts\n") })
})

it("explains itself, and refuses bad arguments", () => {
  expect(checksum("--help")).toMatchObject({ status: 0, stdout: expect.stringContaining("--concurrency") })
  expect(checksum("--concurrency", "many")).toMatchObject({ status: 2, stderr: expect.stringContaining('"many"') })
  expect(checksum("--threads", "--concurrency", "9999")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("at most")
  })
})
