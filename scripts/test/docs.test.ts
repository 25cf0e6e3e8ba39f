import { execFile, spawn } from "node:child_process"
import { once } from "node:events"
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs"
import { dirname, join } from "node:path"
import { beforeAll, describe, expect, it, onTestFinished, vi } from "@effect/vitest"
import { hasRedis, startPostgres, startRedis } from "../../packages/bullmq/test/support/databases.js"
import { root } from "../src/repo.js"
import { effect4SnippetsOf, modules, pages, type Snippet, snippetsOf } from "../src/snippets.js"

const folder = join(root, "dist/snippets")
const sources = [...pages, ...modules]
const versions = [
  { version: "effect3", snippets: sources.flatMap(snippetsOf) },
  { version: "effect4", snippets: sources.flatMap(effect4SnippetsOf) }
]

const node = (cwd: string, ...args: Array<string>) =>
  new Promise<{ error: Error | null; stdout: string }>((resolve) => {
    execFile(process.execPath, args, { cwd, timeout: 110_000 }, (error, stdout) => resolve({ error, stdout }))
  })

const save = (path: string, text: string) => {
  mkdirSync(dirname(path), { recursive: true })
  writeFileSync(path, text)
}

/** The Effect 3 snippets find the root's packages. Those for Effect 4 find these first. */
const linkEffect4 = () => {
  const link = (name: string, target: string) => {
    const path = join(folder, "effect4/node_modules", name)
    if (existsSync(path) || !existsSync(target)) return
    mkdirSync(dirname(path), { recursive: true })
    symlinkSync(target, path, "junction")
  }
  for (const name of readdirSync(join(root, "v4"))) {
    const home = join(root, "v4", name)
    if (existsSync(join(home, "package.json"))) link(`@parallelizer/${name}`, home)
    for (const other of ["effect", "@effect/platform-node"]) link(other, join(home, "node_modules", other))
  }
}

const isTest = ({ code }: Snippet) => /from "(@effect\/)?vitest"/.test(code)
// `runMain` returns before its program has ended, and then exits.
const needsProcess = ({ code }: Snippet) => code.includes("runMain")

describe("snippets", { timeout: 120_000 }, () => {
  let compiled: Awaited<ReturnType<typeof node>>

  beforeAll(async () => {
    rmSync(folder, { recursive: true, force: true })
    linkEffect4()
    for (const { snippets, version } of versions) {
      for (const { code, file } of snippets) save(join(folder, version, file), code)
    }
    const compilerOptions = {
      composite: false,
      declarationMap: false,
      sourceMap: false,
      noUnusedLocals: false,
      types: ["node"],
      rootDir: "."
    }
    save(join(folder, "tsconfig.json"), JSON.stringify({ extends: "../../tsconfig.base.json", compilerOptions }))
    compiled = await node(folder, join(root, "node_modules/typescript/bin/tsc"))
    const database = await (hasRedis() ? startRedis() : startPostgres())
    vi.stubEnv("QUEUE_URL", database.url)
    return database.dispose
  }, 120_000)

  it("compile", () => {
    expect(compiled).toEqual({ error: null, stdout: "" })
  })

  describe.each(versions)("on $version", ({ snippets, version }) => {
    const home = join(folder, version)
    const pathOf = ({ file }: Snippet) => join(home, file.replace(/\.ts$/, ".js"))
    const running = snippets.filter(({ runs }) => runs)
    const programs = running.filter((snippet) => !isTest(snippet))

    it("print what they say, and leave nothing running", async () => {
      const sharing = programs.filter((snippet) => !needsProcess(snippet))
      const { error, stdout } = await node(home, join(root, "scripts/dist/runSnippets.js"), ...sharing.map(pathOf))
      const printed = stdout.split("\0")
      for (const [index, { line, output, page }] of sharing.slice(0, printed.length).entries()) {
        expect.soft(printed[index], `${page}, line ${line}`).toBe(output ?? printed[index])
      }
      expect(error).toBeNull()
      expect(printed.slice(sharing.length)).toEqual([""])
    })

    it.each(programs.filter(needsProcess))("run as a main program: $page, line $line", async (snippet) => {
      const ran = await node(dirname(pathOf(snippet)), pathOf(snippet))
      expect(ran).toEqual({ error: null, stdout: snippet.output ?? ran.stdout })
    })

    const include = running.filter(isTest).map(pathOf)
    it.each(include.length === 0 ? [] : [include.length])("pass, the %i that are tests", async () => {
      const test = { include, exclude: [], isolate: false, fileParallelism: false, testTimeout: 60_000 }
      save(join(home, "vitest.config.js"), `export default ${JSON.stringify({ test })}`)
      expect((await node(home, join(root, "node_modules/vitest/vitest.mjs"), "run")).error).toBeNull()
    })

    it("serve HTTP, refuse when full, and at SIGTERM answer all without waiting for the tasks", async () => {
      const service = spawn(process.execPath, [join(home, "docs-recipes-md/service.js")], {
        env: { ...process.env, PORT: "0" },
        stdio: ["ignore", "pipe", "inherit"]
      })
      onTestFinished(() => void service.kill("SIGKILL"))
      const exited = once(service, "exit")
      const url = await new Promise<string>((resolve) => {
        let log = ""
        service.stdout.on("data", (text) => /http:\/\/127.0.0.1:\d+(?=\D)/.exec((log += text))?.forEach(resolve))
      })
      // Four run and a hundred wait, so the first answer shows that all have arrived.
      const statuses = Array.from({ length: 105 }, async () => (await fetch(url)).status)
      expect(await Promise.race(statuses)).toBe(503)
      service.kill("SIGTERM")
      expect(new Set(await Promise.all(statuses))).toEqual(new Set([503]))
      // Effect 4's `runMain` reports an interruption.
      expect(await exited).toEqual([version === "effect3" ? 0 : 130, null])
    })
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
