// Runs the tests of the last commit on a current Node, and against the lowest effect that the peer range allows.
import { execFileSync } from "node:child_process"
import { readFileSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { manifest, pnpm, root, run, temporaryFolder } from "./repo.js"

const CURRENT_NODE = "node@26"

const clone = temporaryFolder()
run(root, ["git", "clone", "--quiet", root, clone])
run(clone, [...pnpm, "install", "--frozen-lockfile"])
run(clone, [...pnpm, "build"])
run(clone, ["npx", "-y", "--package", CURRENT_NODE, "node", "--version"])
run(clone, ["npx", "-y", "--package", CURRENT_NODE, "node", "node_modules/vitest/vitest.mjs", "run"])

const lowest = manifest("packages/core").peerDependencies!["effect"]!.replace("^", "")
const workspace = join(clone, "pnpm-workspace.yaml")
writeFileSync(workspace, readFileSync(workspace, "utf8").replace("overrides:\n", `overrides:\n  effect: ${lowest}\n`))
run(clone, [...pnpm, "install", "--no-frozen-lockfile"])
const query = ["--print", 'require("effect/package.json").version']
const installed = execFileSync(process.execPath, query, { cwd: join(clone, "packages/core"), encoding: "utf8" }).trim()
if (installed !== lowest) throw new Error(`Expected effect ${lowest}, but ${installed} is installed`)
run(clone, [...pnpm, "test"])
