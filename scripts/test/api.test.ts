import { describe, expect, it } from "@effect/vitest"
import { declarations, publicModules, withoutComments } from "../src/declarations.js"
import { effect3, lines, packages } from "../src/repo.js"

const builds = lines.flatMap((line) => packages.map((name) => ({ name, line })))

describe.each(builds)("@parallelizer/$name for Effect $line.effect", ({ line, name }) => {
  // After a change that breaks no program, renew the snapshot with `pnpm test --project scripts api -u`.
  it("has the API of its snapshot", async () => {
    const parts = [...declarations(name, line)].map(([module, text]) => `// ---- ${module}\n${withoutComments(text)}`)
    await expect(parts.join("\n")).toMatchFileSnapshot(`../api/${name}${line === effect3 ? "" : "-4"}.txt`)
  })

  it.each(publicModules(name))("exports %s from its root, and documents its exports", (module) => {
    const texts = declarations(name, line)
    expect(texts.get("index")).toContain(`export * as ${module} from "./${module}.js"`)
    const undocumented = texts.get(module)!.match(/(?<!\*\/\n)^export (declare |interface |type \w).*/gm)
    expect(undocumented).toBeNull()
  })
})
