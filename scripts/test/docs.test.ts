import { execFile } from "node:child_process"
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { dirname, join } from "node:path"
import { beforeAll, describe, expect, it } from "@effect/vitest"
import { root } from "../src/repo.js"
import { pages, snippetsOf } from "../src/snippets.js"

const folder = join(root, "dist/snippets")
const snippets = pages.flatMap(snippetsOf)
const node = (cwd: string, ...args: Array<string>) =>
  new Promise<{ error: Error | null; stdout: string }>((resolve) => {
    execFile(process.execPath, args, { cwd, timeout: 50_000 }, (error, stdout) => resolve({ error, stdout }))
  })

describe("snippets", () => {
  let compiled: Awaited<ReturnType<typeof node>>

  beforeAll(async () => {
    rmSync(folder, { recursive: true, force: true })
    mkdirSync(folder, { recursive: true })
    for (const { code, file } of snippets) {
      mkdirSync(dirname(join(folder, file)), { recursive: true })
      writeFileSync(join(folder, file), code)
    }
    const compilerOptions = {
      composite: false,
      declarationMap: false,
      noUnusedLocals: false,
      types: ["node"],
      rootDir: "."
    }
    writeFileSync(
      join(folder, "tsconfig.json"),
      JSON.stringify({ extends: "../../tsconfig.base.json", compilerOptions })
    )
    compiled = await node(folder, join(root, "node_modules/typescript/bin/tsc"))
  })

  it("compile", () => {
    expect(compiled).toEqual({ error: null, stdout: "" })
  })

  it.each(snippets.filter(({ runs }) => runs))("run: $page, line $line", async ({ code, file, output }) => {
    const path = join(folder, file.replace(/\.ts$/, ".js"))
    const isTest = /from "(@effect\/)?vitest"/.test(code)
    if (isTest)
      writeFileSync(
        join(dirname(path), "vitest.config.js"),
        `export default { test: { include: [${JSON.stringify(path)}] } }`
      )
    const args = isTest ? [join(root, "node_modules/vitest/vitest.mjs"), "run"] : [path]
    const ran = await node(dirname(path), ...args)
    expect(ran).toEqual({ error: null, stdout: output ?? ran.stdout })
  })
})

const anchorsOf = (path: string) =>
  [...readFileSync(path, "utf8").matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading!
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-")
  )

it.each([...pages])("%s links only to what exists", (page) => {
  const links = [...readFileSync(join(root, page), "utf8").matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)]+))?\)/g)]
  const broken = links.filter(([, target, anchor]) => {
    const path = target === "" ? join(root, page) : join(root, dirname(page), target!)
    return !existsSync(path) || (anchor !== undefined && !anchorsOf(path).includes(anchor))
  })
  expect(broken.map(([link]) => link)).toEqual([])
})
