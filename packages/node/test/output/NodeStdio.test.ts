import { describe, expect, it } from "@effect/vitest"
import { NodeStdio } from "@parallelizer/node"
import { Effect } from "effect"
import { spawn, spawnSync } from "node:child_process"
import { once } from "node:events"
import { mkdtempSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { fileURLToPath } from "node:url"
import { afterAll } from "vitest"

const program = fileURLToPath(new URL("./program.js", import.meta.url))
const folder = mkdtempSync(join(tmpdir(), "stdio-"))
afterAll(() => rmSync(folder, { recursive: true }))

/** Runs a script in which `program` is the test program. */
const bash = (script: string) =>
  spawnSync("bash", ["-o", "pipefail", "-c", `program() { "$NODE" "$PROGRAM" "$@"; }; ${script}`], {
    cwd: folder,
    encoding: "latin1",
    env: { ...process.env, NODE: process.execPath, PROGRAM: program },
    maxBuffer: 2 ** 24,
    timeout: 50_000
  })

describe.runIf(process.platform === "linux")("as a Unix tool", () => {
  it.each(["", "2>&1 | cat", "> file 2>&1; cat file"])("prints the serial program's bytes: program %s", (redirect) => {
    const { stderr, stdout } = bash(`program serial ${redirect}`)
    expect(stdout).toContain(`${Buffer.from("é😀").toString("latin1")}\n`)
    expect(stdout).toContain("\xfd\xfe\xfftask 19 { nested: { set: Set(1) { 19 } } }\n")
    expect(bash(`program parallel ${redirect}`)).toMatchObject({ status: 0, stderr, stdout })
  })

  it("cuts nothing off at a failing exit, and keeps the order of two streams in one full pipe", () => {
    const expected = Array.from({ length: 10 }, (_, n) => `${n}`.repeat(300_000) + "e".repeat(100_000)).join("")
    const { status, stdout } = bash("program large 2>&1 | dd bs=512 status=none")
    expect([status, stdout.length, stdout === expected]).toEqual([1, expected.length, true])
  })

  it("waits for what the console has pending", () => {
    expect(bash("program console | dd bs=64 status=none | wc -c")).toMatchObject({ status: 1, stdout: "1000001\n" })
  })

  it("leaves a later import able to follow pnpm's links, when it prints to a pipe", () => {
    expect(bash("program importing | cat")).toMatchObject({ status: 0, stdout: "found" })
  })

  it("ends quietly when head has seen enough", () => {
    expect(bash("program endless | head -1")).toMatchObject({ status: 1, stdout: "line 0\n", stderr: "" })
  })

  it.each(["parallel", "once", "unnoticed"])("names a full disk once, and exits with 1: %s", (name) => {
    const stderr = "Cannot write to stdout: ENOSPC: no space left on device, write\n"
    expect(bash(`program ${name} > /dev/full`)).toMatchObject({ status: 1, stderr })
  })

  it("notices a file that takes only a part of the last write", () => {
    const { status, stderr } = bash("ulimit -f 10; program once > file")
    expect([status, stderr]).toEqual([1, expect.stringContaining("Cannot write to stdout: EFBIG")])
  })

  it("is held back by a reader that does not read, and still ends at Ctrl-C", async () => {
    const child = spawn(process.execPath, [program, "flood"], { stdio: ["ignore", "pipe", "inherit", "pipe"] })
    let written = 0
    const stalled = new Promise<void>((resolve) =>
      child.stdio[3]!.on("data", (report: Buffer) => {
        written = parseInt(String(report))
        if (written > 0) resolve()
      })
    )
    await stalled
    child.kill("SIGINT")
    expect((await once(child, "exit"))[1]).toBeNull()
    expect(written).toBeLessThan(2_000_000)
  })

  it("sees Ctrl-C while its writes never have to wait", async () => {
    const child = spawn(process.execPath, [program, "busy"], { stdio: ["ignore", "ignore", "pipe"] })
    await once(child.stderr, "data")
    child.kill("SIGINT")
    expect((await once(child, "exit"))[1]).toBeNull()
  })
})

it.live("leaves no listener behind", () =>
  Effect.gen(function* () {
    const listeners = () => process.stdout.listenerCount("error") + process.stderr.listenerCount("error")
    const before = listeners()
    expect(yield* Effect.provide(Effect.sync(listeners), NodeStdio.layer)).toBe(before + 2)
    expect(listeners()).toBe(before)
  })
)
