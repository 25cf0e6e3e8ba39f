// Runs the tests of the last commit against the lowest effect that each peer range allows: those for Effect 3 on a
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

const chosen = lines.filter(({ effect }) => [undefined, String(effect)].includes(process.argv[2]))
if (chosen.length === 0) throw new Error(`The argument must be 3 or 4, but was ${process.argv[2]}`)

const clone = temporaryFolder()
run(root, ["git", "clone", "--quiet", root, clone])
const workspace = join(clone, "pnpm-workspace.yaml")
const overrides = lines.map((line) => `  effect@${line.effect}: ${lowestEffect(line)}\n`).join("")
writeFileSync(workspace, readFileSync(workspace, "utf8").replace("overrides:\n", `overrides:\n${overrides}`))
run(clone, [...pnpm, "install", "--no-frozen-lockfile"])
run(clone, [...pnpm, "build"])

for (const line of chosen) {
  for (const name of packages) {
    const installed = readFileSync(join(clone, line.folder, name, "node_modules/effect/package.json"), "utf8")
    strictEqual((JSON.parse(installed) as { version: string }).version, lowestEffect(line), `${line.folder}/${name}`)
  }
  const [node, projects] = line === effect3 ? [CURRENT_NODE, "!*-4"] : [lowestNode(line), "*-4"]
  console.log(`Effect ${lowestEffect(line)} on Node ${node}`)
  run(clone, ["node", "node_modules/vitest/vitest.mjs", "run", "--project", projects], { env: envWithNode(node) })
}
