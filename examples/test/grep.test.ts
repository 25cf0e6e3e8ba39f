import { spawnSync } from "node:child_process"
import * as fs from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { fileURLToPath } from "node:url"
import { afterAll, beforeAll, describe, expect, it } from "@effect/vitest"

const launch = fileURLToPath(new URL("../dist/launch.js", import.meta.url))
const root = fs.mkdtempSync(join(tmpdir(), "grep-"))
const ours = [process.execPath, launch, "grep"]

const run = ([program, ...args]: Array<string>, input = "") => {
  const env = { ...process.env, INIT_CWD: root, LC_ALL: "C" }
  const ran = spawnSync(program!, args, {
    cwd: root,
    env,
    input,
    encoding: "latin1",
    maxBuffer: 2 ** 26,
    timeout: 50_000
  })
  return { status: ran.status, stdout: ran.stdout, stderr: ran.stderr }
}

const files = {
  large: Array.from({ length: 100_000 }, (_, n) => `line ${n} ${n % 3 === 0 ? "needle" : "hay"} é\n`).join(""),
  crlf: "a needle\r\nhay\r\n\r\nneedle\r\n",
  unended: "hay\n\nlast needle",
  empty: "",
  "späce d": "\ufeffneedle é\n",
  latin1: Buffer.from("needle \xe9\xff\n", "latin1"),
  long: `${"x".repeat(300_000)}needle${"y".repeat(300_000)}\n`,
  binary: "needle\0\nneedle\n"
}
const all = Object.keys(files)

beforeAll(() => {
  for (const [name, content] of Object.entries(files)) fs.writeFileSync(join(root, name), content)
  fs.mkdirSync(join(root, "folder"))
})

afterAll(() => fs.rmSync(root, { recursive: true }))

describe.runIf(process.platform === "linux")("beside GNU grep", () => {
  it.each([
    { status: 0, args: ["needle", ...all] },
    { status: 0, args: ["", "crlf", "unended", "empty", "crlf"] },
    { status: 0, args: ["d é\nlast\ne é", "späce d", "unended", "latin1"] },
    { status: 0, args: ["\nabsent", "crlf", "unended"] },
    { status: 0, args: ["9 hay", "large"] },
    { status: 1, args: ["absent", ...all] },
    { status: 2, args: ["needle", "crlf", "missing", "folder", "unended"] },
    { status: 0, args: ["--", "-x"], input: "a-x\nb\n" },
    { status: 0, args: ["needle", "-", "crlf", "-"], input: "needle in" }
  ])("prints what it prints for $args", ({ args, input, status }) => {
    const expected = run(["grep", "-H", ...args], input)
    expect(expected.status).toBe(status)
    expect(run([...ours, ...args], input)).toEqual(expected)
  })

  it("prints what it prints for many files, with errors in their places", () => {
    const args = [
      "needle",
      ...Array.from({ length: 20 }, () => ["crlf", "missing", "binary", "latin1", "folder"]).flat()
    ]
    const merged = (...program: Array<string>) => run(["sh", "-c", '"$@" 2>&1', "-", ...program, ...args])
    expect(merged(...ours)).toEqual(merged("grep", "-H"))
  })

  it("reads pipes at once, so that the second may be written first", () => {
    const script = 'mkfifo one two; (echo needle 2 >two; echo needle 1 >one) & "$@" needle one <(:) two'
    expect(run(["bash", "-c", script, "-", ...ours])).toEqual({
      status: 0,
      stdout: "one:needle 1\ntwo:needle 2\n",
      stderr: ""
    })
  })

  it("takes the pattern as plain text", () => {
    const [pattern, input] = ["^a.[b]*(\\d|{2})+?$", "axb1\n- ^a.[b]*(\\d|{2})+?$ -\nab\n"]
    expect(run([...ours, pattern], input)).toEqual(run(["grep", "-FH", pattern], input))
  })

  it.each(["2>&1 | cat", "| head -1", "> /dev/full"])("behaves as it does with %s", (redirect) => {
    const args = ["needle", "large", ...(redirect.startsWith("2") ? ["missing"] : []), "large"]
    const piped = (...program: Array<string>) =>
      run(["bash", "-o", "pipefail", "-c", `"$@" ${redirect}`, "-", ...program, ...args])
    const expected = piped("grep", "-H")
    expect(expected.status).toBeGreaterThan(1)
    expect(piped(...ours)).toEqual(expected)
  })
})

it("explains itself, and refuses bad arguments", () => {
  expect(run([...ours, "--help"])).toMatchObject({ status: 0, stdout: expect.stringContaining("<pattern>") })
  expect(run(ours)).toMatchObject({ status: 2, stderr: expect.stringContaining("a pattern is needed") })
})
