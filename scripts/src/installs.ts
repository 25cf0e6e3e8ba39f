// Runs the commands of docs/install.md as they are written, each in an empty project, on a clone of the last commit.
// Then it compiles and runs every snippet of the docs there, and a program that uses all four packages.
// Arguments choose the ways whose names contain them.
import { deepStrictEqual, ok } from "node:assert"
import { execFile } from "node:child_process"
import { cpSync, mkdirSync, readdirSync, writeFileSync } from "node:fs"
import { delimiter, dirname, join } from "node:path"
import { CLONE, commandsUnder, importsOf } from "./installCommands.js"
import { env, pnpm, root, run, temporaryFolder } from "./repo.js"
import { pages, type Snippet, snippetsOf } from "./snippets.js"

const clone = temporaryFolder()
run(root, ["git", "clone", "--quiet", root, clone])

const bin = temporaryFolder()
writeFileSync(join(bin, "pnpm"), `#!/bin/sh\nexec ${pnpm.join(" ")} "$@"\n`, { mode: 0o755 })
const PATH = `${bin}${delimiter}${env["PATH"]}`

/** Gives the command's stdout. If it fails, the error has all that it printed. */
const output = (cwd: string, command: string, ...args: Array<string>) =>
  new Promise<string>((resolve, reject) => {
    const options = { cwd, env: { ...env, PATH }, maxBuffer: Infinity, timeout: 900_000 }
    execFile(command, args, options, (error, stdout) =>
      error === null ? resolve(stdout) : reject(new Error(`In ${cwd}: ${error.message}\n${stdout}`))
    )
  })

const snippets = pages.flatMap(snippetsOf)
const isTest = ({ code }: Snippet) => importsOf(code).some((name) => name.endsWith("vitest"))
const compiled = ({ file }: Snippet) => join("dist", file.replace(/\.ts$/, ".js"))

const checkEverything = async (project: string) => {
  cpSync(join(root, "scripts/consumer"), project, { recursive: true })
  for (const { code, file } of snippets) {
    mkdirSync(dirname(join(project, file)), { recursive: true })
    writeFileSync(join(project, file), code)
  }
  await output(project, "node_modules/.bin/tsc")
  await output(project, process.execPath, "dist/main.js")

  const running = snippets.filter(({ runs }) => runs)
  for (const snippet of running.filter((each) => !isTest(each))) {
    const path = join(project, compiled(snippet))
    const printed = await output(dirname(path), process.execPath, path)
    deepStrictEqual(printed, snippet.output ?? printed, `${snippet.page}, line ${snippet.line}, printed:\n${printed}`)
  }
  const test = { include: running.filter(isTest).map(compiled), exclude: [], testTimeout: 60_000 }
  writeFileSync(join(project, "vitest.config.js"), `export default ${JSON.stringify({ test })}`)
  await output(project, "node_modules/.bin/vitest", "run")
}

const checkCoreAlone = async (project: string) => {
  const installed = readdirSync(join(project, "node_modules"), { recursive: true, encoding: "utf8" })
  const unwanted = /(^|node_modules\/)(bullmq|ioredis|pg|@effect\/[^/]+)$/
  deepStrictEqual(
    installed.filter((path) => unwanted.test(path)),
    []
  )
  const program = 'import { Parallel } from "@parallelizer/core"; import { Effect } from "effect";'
  const print = "console.log(String(await Effect.runPromise(Parallel.map([1, 2], (n) => Effect.succeed(2 * n)))))"
  deepStrictEqual(await output(project, process.execPath, "--input-type=module", "--eval", program + print), "2,4\n")
}

const withPnpm = (commands: string) => commands.replaceAll(/^npm install /gm, "pnpm add ")
const [tools, tarballs, core] = ["To compile and test", "From tarballs", "Core alone"].map(commandsUnder)

// Those that pack share the clone, so they take turns. A git install makes a clone of its own.
const lanes = [
  [
    { name: "npm, git", commands: commandsUnder("With npm") + tools, check: checkEverything },
    { name: "pnpm, git", commands: commandsUnder("With pnpm") + withPnpm(tools!), check: checkEverything }
  ],
  [
    { name: "npm, tarballs", commands: tarballs! + tools, check: checkEverything },
    { name: "pnpm, tarballs", commands: withPnpm(tarballs! + tools), check: checkEverything },
    { name: "npm, core alone", commands: core!, check: checkCoreAlone },
    { name: "pnpm, core alone", commands: withPnpm(core!), check: checkCoreAlone }
  ]
]

const wanted = process.argv.slice(2)
const isWanted = ({ name }: { name: string }) => wanted.length === 0 || wanted.some((part) => name.includes(part))
ok(lanes.flat().some(isWanted), `No way to install is called ${wanted.join(" or ")}`)

await Promise.all(
  lanes.map(async (ways) => {
    for (const { check, commands, name } of ways.filter(isWanted)) {
      const [project, start] = [temporaryFolder(), performance.now()]
      writeFileSync(join(project, "package.json"), "{}")
      try {
        await output(project, "sh", "-ec", commands.replaceAll(CLONE, clone))
        await check(project)
        console.log(`${name}: works (${Math.round((performance.now() - start) / 1000)} s)`)
      } catch (error) {
        console.error(`${name}: fails`, error)
        process.exitCode = 1
      }
    }
  })
)
