import { basename, join } from "node:path"
import { expect, it } from "@effect/vitest"
import { build } from "esbuild"
import { publicModules } from "../src/declarations.js"
import { root } from "../src/repo.js"

/** Which of core's public modules end up in a browser bundle of the program. */
const bundledModules = async (contents: string) => {
  const stdin = { contents, resolveDir: join(root, "examples") }
  const { metafile } = await build({
    stdin,
    bundle: true,
    platform: "browser",
    format: "esm",
    metafile: true,
    write: false
  })
  return Object.keys(Object.values(metafile.outputs)[0]!.inputs)
    .filter((path) => /packages\/core\/dist\/[A-Z]\w+\.js$/.test(path))
    .map((path) => basename(path, ".js"))
    .sort()
}

it.each(['export * from "@parallelizer/core/Worker"', 'export { Worker } from "@parallelizer/core"'])(
  "takes no other module along for: %s",
  async (program) => {
    expect(await bundledModules(program)).toEqual(["Errors", "Result", "Worker"])
  }
)

it("bundles all of core for a browser", async () => {
  expect(await bundledModules('export * from "@parallelizer/core"')).toEqual(publicModules("core").sort())
})
