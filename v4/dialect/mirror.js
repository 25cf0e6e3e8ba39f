// Lays out the tests for Effect 4. Each package's tests are copied beside its Effect 4 build, where `effect` is that
// version with the names in ./effect added. Node finds it by its ordinary rules, so threads and child processes do too.
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs"
import { basename, dirname, join, relative } from "node:path"

const here = import.meta.dirname
const v4 = dirname(here)
const real = join(here, "node_modules/effect")
const packages = readdirSync(join(v4, "../packages")).filter((name) => existsSync(join(v4, name, "package.json")))

const write = (file, text) => {
  mkdirSync(dirname(file), { recursive: true })
  writeFileSync(file, text)
}

const link = (folder, name, target) => {
  const path = join(folder, "node_modules", name)
  mkdirSync(dirname(path), { recursive: true })
  symlinkSync(relative(dirname(path), target), path, "junction")
}

/** A package of modules that each pass on another. */
const forward = (name, modules) => {
  const folder = join(here, "dist", name)
  for (const [module, text] of Object.entries(modules)) write(join(folder, `${module}.js`), `${text}\n`)
  const exports = { ".": "./index.js", "./package.json": "./package.json", "./*": "./*.js" }
  const { version } = JSON.parse(readFileSync(join(real, "package.json"), "utf8"))
  write(join(folder, "package.json"), JSON.stringify({ version, type: "module", sideEffects: false, exports }))
  return folder
}

const effectWithOldNames = () => {
  const namesIn = (folder) => readdirSync(folder).flatMap((file) => (file.endsWith(".js") ? basename(file, ".js") : []))
  const ours = namesIn(join(here, "effect"))
  const theirs = [...namesIn(join(real, "dist")), "testing", "process", "process/ChildProcess"]
  const index = ['export * from "effect"', ...ours.map((name) => `export * as ${name} from "./${name}.js"`)]
  return forward("effect", {
    ...Object.fromEntries(theirs.map((name) => [name, `export * from "effect/${name}"`])),
    ...Object.fromEntries(ours.map((name) => [name, `export * from "../../effect/${name}.js"`])),
    index: index.join("\n")
  })
}

/** Gives the names of the packages. Tests in `effect3/` are left out, and those in `effect4/` get Effect 4 as it is. */
export const mirror = () => {
  const effect = effectWithOldNames()
  const vitest = forward("vitest", { index: 'export * from "../../vitest.js"' })
  const platform = forward("platform", {
    index: 'export * as Command from "./Command.js"\nexport * as Error from "effect/PlatformError"',
    Command: 'export * from "../../platform/Command.js"'
  })
  // The whole of @effect/platform-node would bring a Redis client along.
  const platformNode = forward("platform-node", {
    NodePath: 'export * from "@effect/platform-node-shared/NodePath"',
    NodeRuntime: 'export * from "@effect/platform-node-shared/NodeRuntime"'
  })
  for (const name of packages) {
    const tests = join(v4, name, "test")
    rmSync(tests, { recursive: true, force: true })
    const filter = (path) => !["effect3", "node_modules"].includes(basename(path))
    cpSync(join(v4, "../packages", name, "test"), tests, { recursive: true, filter })
    // Without this, tsx would follow the `paths` of the package's own, which are for the compiler.
    write(join(tests, "tsconfig.json"), JSON.stringify({ extends: "../../../tsconfig.base.json" }))
    link(tests, "effect", effect)
    link(tests, "@effect/vitest", vitest)
    link(tests, "@effect/platform", platform)
    link(tests, "@effect/platform-node", platformNode)
    for (const other of packages) link(tests, `@parallelizer/${other}`, join(v4, other))
    link(join(tests, "effect4"), "effect", real)
  }
  return packages
}
