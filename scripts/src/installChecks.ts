// What installs.ts checks in a project once the packages are there.
import { deepStrictEqual, strictEqual } from "node:assert"
import { execFile } from "node:child_process"
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs"
import { dirname, join } from "node:path"
import { importsOf } from "./installCommands.js"
import { effect3, type Line, root } from "./repo.js"
import { effect4SnippetsOf, modules, pages, type Snippet, snippetsOf } from "./snippets.js"

export interface Project {
  readonly line: Line
  readonly folder: string
  readonly env: NodeJS.ProcessEnv
}

/** Gives the command's stdout. If it fails, the error has all that it printed. */
export const output = ({ env, folder }: Project, command: string, ...args: Array<string>): Promise<string> =>
  new Promise((resolve, reject) => {
    execFile(command, args, { cwd: folder, env, maxBuffer: Infinity, timeout: 900_000 }, (error, stdout) =>
      error === null ? resolve(stdout) : reject(new Error(`In ${folder}: ${error.message}\n${stdout}`))
    )
  })

const isTest = ({ code }: Snippet) => importsOf(code).some((name) => name.endsWith("vitest"))

const runSnippets = async (project: Project, snippets: ReadonlyArray<Snippet>) => {
  const compiled = ({ file }: Snippet) => join(project.folder, "dist", file.replace(/\.ts$/, ".js"))
  const programs = snippets.filter((snippet) => !isTest(snippet))
  // `runMain` ends its process.
  const mains = programs.filter(({ code }) => code.includes("runMain"))
  const others = programs.filter((snippet) => !mains.includes(snippet))
  const runner = join(root, "scripts/dist/runSnippets.js")
  const printed = (await output(project, "node", runner, ...others.map(compiled))).split("\0")
  deepStrictEqual(printed.splice(others.length), [""])
  for (const path of mains.map(compiled))
    printed.push(await output({ ...project, folder: dirname(path) }, "node", path))
  for (const [index, { line, output, page }] of [...others, ...mains].entries()) {
    strictEqual(printed[index], output ?? printed[index], `${page}, line ${line}, printed:\n${printed[index]}`)
  }

  const include = ["dist/main.test.js", ...snippets.filter(isTest).map(compiled)]
  const test = { include, exclude: [], isolate: false, fileParallelism: false, testTimeout: 60_000 }
  writeFileSync(join(project.folder, "vitest.config.js"), `export default ${JSON.stringify({ test })}`)
  await output(project, "node_modules/.bin/vitest", "run")
}

const checkLine = ({ folder, line }: Project) => {
  const installed = readFileSync(join(folder, "node_modules/effect/package.json"), "utf8")
  strictEqual(parseInt((JSON.parse(installed) as { version: string }).version), line.effect)
}

/** Compiles and runs a program that uses all four packages, a test, and every snippet of the docs that is for the line. */
export const checkEverything = async (project: Project): Promise<void> => {
  const { folder, line } = project
  checkLine(project)
  const snippets = [...pages, ...modules].flatMap(line === effect3 ? snippetsOf : effect4SnippetsOf)
  cpSync(join(root, "scripts/consumer"), folder, { recursive: true })
  for (const { code, file } of snippets) {
    mkdirSync(dirname(join(folder, file)), { recursive: true })
    writeFileSync(join(folder, file), code)
  }
  await output(project, "node_modules/.bin/tsc")
  strictEqual(await output(project, "node", "dist/main.js"), "The installed packages work.\n")
  await runSnippets(
    project,
    snippets.filter(({ runs }) => runs)
  )
}

const printsWith = async (project: Project, imports: string, effect: string) => {
  const program = `import { Effect } from "effect"; ${imports}; console.log(String(await Effect.runPromise(${effect})))`
  writeFileSync(join(project.folder, "bare.mjs"), program)
  return output(project, "node", "bare.mjs")
}

/** A program on fibers and threads, in a project that has none of the tools yet. */
export const checkBare = async (project: Project): Promise<void> => {
  writeFileSync(join(project.folder, "double.mjs"), "export default (n) => 2 * n")
  const imports = 'import { Parallel } from "@parallelizer/core"; import { Threads } from "@parallelizer/node"'
  const pool = 'Threads.make(new URL("./double.mjs", import.meta.url), { size: 2 })'
  const effect = `Effect.scoped(Effect.flatMap(${pool}, (pool) => Parallel.map([1, 2], (n) => pool.run(n))))`
  strictEqual(await printsWith(project, imports, effect), "2,4\n")
}

export const checkCoreAlone = async (project: Project): Promise<void> => {
  checkLine(project)
  const installed = readdirSync(join(project.folder, "node_modules"), { recursive: true, encoding: "utf8" })
  const unwanted = /(^|node_modules\/)(bullmq|ioredis|pg|@effect\/[^/]+)$/
  deepStrictEqual(
    installed.filter((path) => unwanted.test(path)),
    []
  )
  const imports = 'import { Parallel } from "@parallelizer/core"'
  strictEqual(await printsWith(project, imports, "Parallel.map([1, 2], (n) => Effect.succeed(2 * n))"), "2,4\n")
}
