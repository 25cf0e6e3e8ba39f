// The quick half of scripts/src/installs.ts, which needs no registry.
import { readFileSync } from "node:fs"
import { join } from "node:path"
import { expect, it } from "@effect/vitest"
import { commandsUnder, importsOf } from "../src/installCommands.js"
import { effect4, lines, manifest, packages, root } from "../src/repo.js"
import { effect4SnippetsOf, pages, snippetsOf } from "../src/snippets.js"

const tools = commandsUnder("To compile and test")

it.each(["With npm", "With pnpm", "From tarballs"])("names every package that a snippet imports: %s", (heading) => {
  const imported = new Set(pages.flatMap(snippetsOf).flatMap(({ code }) => importsOf(code)))
  expect(imported).toContain("@effect/platform-node")
  const others = [...imported].filter((name) => !name.startsWith("@parallelizer/"))
  expect(others.filter((name) => !`${commandsUnder(heading)}${tools}`.includes(` ${name}@`))).toEqual([])
})

it.each(["With pnpm", "From tarballs"])("does so for Effect 4 too: %s", (heading) => {
  const imported = new Set(pages.flatMap(effect4SnippetsOf).flatMap(({ code }) => importsOf(code)))
  expect(imported).toContain("effect")
  const words = [heading, "To compile and test"].flatMap((each) => commandsUnder(each, effect4).split(/\s/))
  const named = words.map((word) => word.replace(/(?<=.)@.*/, ""))
  expect([...imported].filter((name) => !name.startsWith("@parallelizer/") && !named.includes(name))).toEqual([])
})

it.each([...lines])("points from each package for Effect $effect to the other line", (line) => {
  const manifests = [...packages.map((name) => manifest(line.folder, name)), ...(line === effect4 ? [] : [manifest()])]
  const [range, ...others] = new Set(manifests.map(({ peerDependencies }) => peerDependencies!["effect"]!))
  expect(others).toEqual([])
  expect(range!.split(" || ")).toEqual([expect.stringContaining(`^${line.effect}.`), line.hint])
})

it("gives the same commands in the README", () => {
  const readme = readFileSync(join(root, "README.md"), "utf8")
  for (const commands of [commandsUnder("From tarballs", effect4), commandsUnder("With npm")]) {
    expect(readme).toContain(`\n${commands}`)
  }
})

it.each([...packages])("repeats the dependencies of %s at the root, where npm reads them from a git URL", (name) => {
  expect(manifest().dependencies).toMatchObject(manifest("packages", name).dependencies ?? {})
})

it.each([...packages])("gives %s the same dependencies on Effect 4, where effect holds the platform too", (name) => {
  const { "@effect/platform": _platform, ...shared } = manifest("packages", name).dependencies ?? {}
  expect(manifest("v4", name).dependencies ?? {}).toEqual(shared)
})
