// The quick half of scripts/src/installs.ts, which needs no registry.
import { readFileSync } from "node:fs"
import { join } from "node:path"
import { expect, it } from "@effect/vitest"
import { commandsUnder, importsOf } from "../src/installCommands.js"
import { manifest, packages, root } from "../src/repo.js"
import { pages, snippetsOf } from "../src/snippets.js"

const tools = commandsUnder("To compile and test")

it.each(["With npm", "With pnpm", "From tarballs"])("names every package that a snippet imports: %s", (heading) => {
  const imported = new Set(pages.flatMap(snippetsOf).flatMap(({ code }) => importsOf(code)))
  expect(imported).toContain("@effect/platform-node")
  const others = [...imported].filter((name) => !name.startsWith("@parallelizer/"))
  expect(others.filter((name) => !`${commandsUnder(heading)}${tools}`.includes(` ${name}@`))).toEqual([])
})

it("gives the same commands in the README", () => {
  const readme = readFileSync(join(root, "README.md"), "utf8")
  const installs = [...readme.matchAll(/^(npm install .*?)(?: #.*)?$/gm)].map(([, command]) => command)
  expect(installs).toEqual(`${commandsUnder("With npm")}${tools}`.match(/^npm install .*/gm))
})

it.each([...packages])("repeats the dependencies of %s at the root, where npm reads them from a git URL", (name) => {
  expect(manifest().dependencies).toMatchObject(manifest("packages", name).dependencies ?? {})
})
