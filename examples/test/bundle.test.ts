import { execFileSync } from "node:child_process"
import { mkdtempSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { expect, it } from "@effect/vitest"
import { onTestFinished } from "vitest"
import { bundled } from "../bundle.js"

it("bundles once, and again when an imported file has changed or the bundle is gone", async () => {
  const folder = mkdtempSync(join(tmpdir(), "bundle-"))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  const [main, word] = [join(folder, "main.js"), join(folder, "word.js")]
  const printed = async () => execFileSync(process.execPath, [await bundled(main)], { encoding: "utf8" })
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }')
  writeFileSync(main, 'import word from "./word.js"; console.log(word, import.meta.url.split("/").at(-1))')
  writeFileSync(word, 'export default "one"')
  expect(await printed()).toBe("one bundle.js\n")
  const { ino } = statSync(await bundled(main))
  expect(statSync(await bundled(main)).ino).toBe(ino)

  writeFileSync(word, 'export default "two"')
  utimesSync(word, 0, 0)
  expect(await printed()).toBe("two bundle.js\n")
  rmSync(await bundled(main))
  expect(await printed()).toBe("two bundle.js\n")
})
