// Runs @effect/tsgo, which finds Effects that are made and never run, over each project, with that project's Effect.
import { join } from "node:path"
import { lines, packages, root, run } from "./repo.js"

const projects = lines.flatMap(({ folder }) => packages.map((name) => `${folder}/${name}`))
const checkOnly = ["--noEmit", "--composite", "false", "--declarationMap", "false", "--tsBuildInfoFile", "null"]

for (const project of [...projects, "examples", "bench", "scripts"]) {
  try {
    run(root, [join("scripts/node_modules/.bin", "effect-tsgo"), "tsc", "--project", project, ...checkOnly])
  } catch {
    process.exitCode = 1
  }
}
