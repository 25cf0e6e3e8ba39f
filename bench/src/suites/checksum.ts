import { strictEqual } from "node:assert"
import { spawnSync } from "node:child_process"
import { hash } from "node:crypto"
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs"
import { availableParallelism, tmpdir } from "node:os"
import { dirname, join } from "node:path"
import { fileURLToPath } from "node:url"
import type { Contender, Scenario, Suite } from "../Suite.js"

const example = fileURLToPath(new URL("../../../examples/dist/checksum/main.js", import.meta.url))
const cores = availableParallelism()

/** Times a whole process on a new folder, and checks every line that it prints. */
const contender =
  (files: number, bytes: number, command: string, ...args: ReadonlyArray<string>): Contender =>
  async () => {
    const cwd = mkdtempSync(join(tmpdir(), "checksum-"))
    try {
      const expected = Array.from({ length: files }, (_, index) => {
        const [path, content] = [`tree/${Math.floor(index / 100)}/${index}`, Buffer.alloc(bytes, `${index} `)]
        if (index % 100 === 0) mkdirSync(dirname(join(cwd, path)), { recursive: true })
        writeFileSync(join(cwd, path), content)
        return `${hash("sha256", content)}  ${path}`
      })
      const start = performance.now()
      const { status, stderr, stdout } = spawnSync(command, args, { cwd, encoding: "utf8", maxBuffer: Infinity })
      const ms = performance.now() - start
      strictEqual(status, 0, stderr)
      strictEqual(stdout.trimEnd().split("\n").sort().join("\n"), expected.sort().join("\n"))
      return { ms }
    } finally {
      rmSync(cwd, { recursive: true })
    }
  }

const scenario = (name: string, files: number, bytes: number): Scenario => {
  const pipeline = (...options: ReadonlyArray<string>) =>
    contender(files, bytes, "sh", "-c", 'find tree -type f -print0 | xargs -0 "$@" sha256sum', "sh", ...options)
  return {
    name,
    tasks: files,
    rounds: 3,
    contenders: {
      "checksum --threads": contender(files, bytes, process.execPath, example, "--threads", "tree"),
      checksum: contender(files, bytes, process.execPath, example, "tree"),
      sha256sum: pipeline(),
      "xargs -P sha256sum": pipeline(`-P${cores}`, `-n${Math.ceil(files / (4 * cores))}`)
    }
  }
}

const suite: Suite = {
  title: "The checksum example",
  method:
    "Each contender is a whole process, start-up included, that sums a folder in the page cache. `sha256sum` gets its " +
    "names from `find` and `xargs`; `xargs -P` runs one for each core, and does not sort its output. Node hashes with " +
    "OpenSSL, which uses the CPU's SHA instructions where a build of `sha256sum` may not, so on large files compare " +
    "`checksum --threads` with `checksum` to see what threads add. Peak memory is that of the harness.",
  unavailable: () => (spawnSync("sha256sum", ["--version"]).status === 0 ? undefined : "sha256sum is not installed."),
  scenarios: [scenario("20,000 files of 4 kB", 20_000, 4000), scenario("16 files of 64 MB", 16, 64e6)]
}

export default suite
