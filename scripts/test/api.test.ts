import { describe, expect, it } from "@effect/vitest"
import { declarations, publicModules, withoutComments } from "../src/declarations.js"
import { packages } from "../src/repo.js"

describe.each([...packages])("@parallelizer/%s", (name) => {
  // After a change that breaks no program, renew the snapshot with `pnpm test --project scripts api -u`.
  it("has the API of its snapshot", async () => {
    const parts = [...declarations(name)].map(([module, text]) => `// ---- ${module}\n${withoutComments(text)}`)
    await expect(parts.join("\n")).toMatchFileSnapshot(`../api/${name}.txt`)
  })

  it.each(publicModules(name))("exports %s from its root, and documents its exports", (module) => {
    const texts = declarations(name)
    expect(texts.get("index")).toContain(`export * as ${module} from "./${module}.js"`)
    const undocumented = texts.get(module)!.match(/(?<!\*\/\n)^export (declare |interface |type \w).*/gm)
    expect(undocumented).toBeNull()
  })
})
