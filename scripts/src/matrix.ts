// Runs the tests of the last commit against the lowest effect and BullMQ that the ranges allow: those for Effect 3 on a
// current Node, and those for Effect 4 on the lowest Node that it declares. `pnpm test` has the lockfile's versions.
// An argument, 3 or 4, chooses one line.
import { strictEqual } from "node:assert"
import { readFileSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import {
  CURRENT_NODE,
  effect3,
  envWithNode,
  type Line,
  lines,
  lowestNode,
  lowestOf,
  manifest,
  packages,
  pnpm,
  root,
  run,
  temporaryFolder
} from "./repo.js"

const lowestEffect = (line: Line) => lowestOf(manifest(line.folder, "core").peerDependencies!["effect"]!)
const lowestBullmq = lowestOf(manifest(effect3.folder, "bullmq").dependencies!["bullmq"]!)

const chosen = lines.filter(({ effect }) => [undefined, String(effect)].includes(process.argv[2]))
if (chosen.length === 0) throw new Error(`The argument must be 3 or 4, but was ${process.argv[2]}`)

const clone = temporaryFolder()
run(root, ["git", "clone", "--quiet", root, clone])
const workspace = join(clone, "pnpm-workspace.yaml")
const pins = [`bullmq: ${lowestBullmq}`, ...lines.map((line) => `effect@${line.effect}: ${lowestEffect(line)}`)]
const overrides = pins.map((pin) => `  ${pin}\n`).join("")
writeFileSync(workspace, readFileSync(workspace, "utf8").replace("overrides:\n", `overrides:\n${overrides}`))
run(clone, [...pnpm, "install", "--no-frozen-lockfile"])
run(clone, [...pnpm, "build"])

for (const line of chosen) {
  const expectVersion = (name: string, dependency: string, version: string) => {
    const path = join(clone, line.folder, name, "node_modules", dependency, "package.json")
    strictEqual((JSON.parse(readFileSync(path, "utf8")) as { version: string }).version, version, path)
  }
  for (const name of packages) expectVersion(name, "effect", lowestEffect(line))
  expectVersion("bullmq", "bullmq", lowestBullmq)
  const [node, projects] = line === effect3 ? [CURRENT_NODE, "!*-4"] : [lowestNode(line), "*-4"]
  console.log(`Effect ${lowestEffect(line)} on Node ${node}`)
  run(clone, ["node", "node_modules/vitest/vitest.mjs", "run", "--project", projects], { env: envWithNode(node) })
}
