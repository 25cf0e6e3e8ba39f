// Runs the example that the first argument names. A package manager starts scripts at the root of the repository,
// so this goes back to the caller's folder first: relative paths are the caller's.
import { existsSync, readdirSync } from "node:fs"
import { fileURLToPath, pathToFileURL } from "node:url"
import { bundled } from "./bundle.js"

/** These are often over in less time than their imports would take. */
const BUNDLED = ["checksum", "grep"]

const entry = (name: string) => new URL(`./${name}/main.js`, import.meta.url)
const names = readdirSync(new URL(".", import.meta.url)).filter((name) => existsSync(entry(name)))
const [name] = process.argv.splice(2, 1)

if (name === undefined || !names.includes(name)) {
  console.error(`Usage: pnpm example <${names.join(" | ")}> [arguments]`)
  process.exitCode = 2
} else {
  process.chdir(process.env["INIT_CWD"] ?? ".")
  const path = fileURLToPath(entry(name))
  await import(pathToFileURL(BUNDLED.includes(name) ? await bundled(path) : path).href)
}
