import { spawnSync } from "node:child_process"
import { hash } from "node:crypto"
import { existsSync, mkdirSync, readFileSync, statfsSync, writeFileSync } from "node:fs"
import { availableParallelism } from "node:os"
import { dirname, join } from "node:path"
import { type Command, example, run, timeProcess } from "../examples/process.js"
import type { Contender, Scenario, Suite } from "../Suite.js"

const cores = availableParallelism()

const freeBytes = (path: string) => (existsSync(path) ? statfsSync(path).bavail * statfsSync(path).bsize : 0)

/** On some disks, making and removing 60,000 files takes minutes. */
const parent = freeBytes("/dev/shm") > 2e9 ? "/dev/shm" : undefined

const fill = (folder: string, files: number, bytes: number) => {
  const sums = Array.from({ length: files }, (_, index) => {
    const [path, content] = [`tree/${Math.floor(index / 100)}/${index}`, Buffer.alloc(bytes, `${index} `)]
    if (index % 100 === 0) mkdirSync(dirname(join(folder, path)), { recursive: true })
    writeFileSync(join(folder, path), content)
    return `${hash("sha256", content)}  ${path}`
  })
  writeFileSync(join(folder, "expected"), sums.sort().join("\n"))
  // The example's first use bundles it, which should not fall into a round.
  run(example("checksum", "--help"))
}

const contender =
  (command: Command): Contender =>
  async () =>
    timeProcess(
      command,
      1,
      (printed) => printed.trimEnd().split("\n").sort().join("\n") === readFileSync("expected", "utf8")
    )

const pipeline = (...options: ReadonlyArray<string>) =>
  contender(["sh", "-c", 'find tree -type f -print0 | xargs -0 "$@" sha256sum', "sh", ...options])

const scenario = (name: string, files: number, bytes: number, peer: string): Scenario => ({
  name,
  tasks: files,
  columns: ["median ms"],
  parent,
  prepare: (folder) => fill(folder, files, bytes),
  contenders: {
    checksum: contender(example("checksum", "tree")),
    sha256sum: pipeline(),
    "xargs -P": pipeline(`-P${cores}`, `-n${Math.ceil(files / (4 * cores))}`)
  },
  targets: [{ against: [peer], ratio: 1 }]
})

const suite: Suite = {
  title: "The checksum example",
  method:
    `Whole processes sum a folder in ${parent ?? "the page cache"}. ` +
    "`sha256sum` gets its names from `find`; `xargs -P` runs one for " +
    "each core, unsorted. Node uses the CPU's SHA instructions, where a build of `sha256sum` may not.",
  unavailable: () => (spawnSync("sha256sum", ["--version"]).status === 0 ? undefined : "sha256sum is not installed."),
  scenarios: [
    scenario("60,000 files of 4 kB", 60_000, 4000, "sha256sum"),
    scenario("16 files of 64 MB", 16, 64e6, "xargs -P")
  ]
}

export default suite
