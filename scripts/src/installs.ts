// Installs the packages outside the checkout in each way that the docs give, then type-checks and runs a consumer.
// The git install takes the last commit.
import { deepStrictEqual } from "node:assert"
import { cpSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { pathToFileURL } from "node:url"
import { manifest, pack, packages, root, run, temporaryFolder } from "./repo.js"

// A git install gets the packages' dependencies only through the root's manifest.
const { dependencies: repeated = {}, devDependencies: tools = {} } = manifest()
for (const name of packages) {
  for (const [dependency, range] of Object.entries(manifest("packages", name).dependencies ?? {})) {
    deepStrictEqual(repeated[dependency], range, `The root package.json must repeat ${dependency}@${range} of ${name}`)
  }
}

const consume = (specifiers: ReadonlyArray<string>) => {
  const folder = temporaryFolder()
  cpSync(join(root, "scripts/consumer"), folder, { recursive: true })
  writeFileSync(join(folder, "package.json"), JSON.stringify({ private: true, type: "module" }))
  const compiler = ["typescript", "@types/node"].map((name) => `${name}@${tools[name]}`)
  run(folder, ["npm", "install", "--no-audit", "--no-fund", "effect@3", ...specifiers, ...compiler])
  run(folder, ["npx", "tsc"])
  run(folder, [process.execPath, "dist/main.js"], { timeout: 120_000 })
}

consume(pack(temporaryFolder()))
consume([`git+${pathToFileURL(root).href.replace(/\/$/, "")}`])
