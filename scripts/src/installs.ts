// Runs the commands of docs/install.md as they are written, each in an empty project, on a clone of the last commit.
// Arguments choose the ways whose names contain them.
import { ok } from "node:assert"
import { cpSync, writeFileSync } from "node:fs"
import { delimiter, join } from "node:path"
import { hasRedis, startPostgres, startRedis } from "../../packages/bullmq/test/support/dist/databases.js"
import { checkBare, checkCoreAlone, checkEverything, output, type Project } from "./installChecks.js"
import { CLONE, commandsUnder } from "./installCommands.js"
import * as Repo from "./repo.js"

const { effect3, effect4, lines, root, temporaryFolder } = Repo

const clone = temporaryFolder()
Repo.run(root, ["git", "clone", "--quiet", root, clone])

const bin = temporaryFolder()
writeFileSync(join(bin, "pnpm"), `#!/bin/sh\nexec ${Repo.pnpm.join(" ")} "$@"\n`, { mode: 0o755 })

const packed = new Map<string, Promise<string>>()
let lastPacking: Promise<unknown> = Promise.resolve()

/** Each command that packs is run once, and its tarballs are copied. They share the clone, so they take turns. */
const shell = async (project: Project, commands: string) => {
  const [, packing, rest] = /^(.* tarballs.*\n)?([^]*)/.exec(commands.replaceAll(CLONE, clone))!
  if (packing !== undefined) {
    if (!packed.has(packing)) {
      const folder = temporaryFolder()
      const packs = lastPacking.then(() => output({ ...project, folder }, "sh", "-ec", packing)).then(() => folder)
      packed.set(packing, (lastPacking = packs))
    }
    cpSync(await packed.get(packing)!, project.folder, { recursive: true })
  }
  return output(project, "sh", "-ec", rest!)
}

type Manager = "npm" | "pnpm"

const by = (manager: Manager, commands: string) =>
  manager === "npm" ? commands : commands.replaceAll(/^npm install /gm, "pnpm add ")

interface Way {
  readonly line: Repo.Line
  readonly name: string
  readonly check: (project: Project) => Promise<void>
}

const whole = (line: Repo.Line, manager: Manager, source: "git" | "tarballs"): Way => ({
  line,
  name: `${manager}, ${source}`,
  check: async (project) => {
    await shell(project, by(manager, commandsUnder(source === "git" ? `With ${manager}` : "From tarballs", line)))
    await checkBare(project)
    await shell(project, by(manager, commandsUnder("To compile and test", line)))
    await checkEverything(project)
  }
})

const coreOf = (line: Repo.Line) =>
  line === effect3 ? commandsUnder("Core alone") : commandsUnder("From tarballs", line).replace("-*-", "-core-")

const coreAlone = (line: Repo.Line, manager: Manager): Way => ({
  line,
  name: `${manager}, core alone`,
  check: (project) => shell(project, by(manager, coreOf(line))).then(() => checkCoreAlone(project))
})

/** The packages of `line`, in a project that has the other Effect. npm refuses them, and pnpm only warns. */
const wrongLine = (line: Repo.Line, manager: Manager, source: "git" | "tarballs"): Way => ({
  line,
  name: `${manager}, ${source}, beside the other Effect`,
  check: async (project) => {
    await shell(project, by(manager, line === effect3 ? "npm install effect" : "npm install effect@3"))
    const right = commandsUnder(source === "git" ? `With ${manager}` : "From tarballs", line)
    const wrong = by(manager, right.replaceAll(/ (effect|@effect\/\S+)(@\d+)?(?= )/g, ""))
    const printed = await shell(project, wrong).catch(String)
    ok(printed.includes(line.hint), printed)
  }
})

const managers = ["npm", "pnpm"] as const
// The slowest come first.
const ways = [
  whole(effect3, "pnpm", "git"),
  whole(effect4, "pnpm", "git"),
  whole(effect3, "npm", "git"),
  ...lines.flatMap((line) => managers.map((manager) => whole(line, manager, "tarballs"))),
  wrongLine(effect3, "npm", "git"),
  ...lines.flatMap((line) => managers.flatMap((each) => [coreAlone(line, each), wrongLine(line, each, "tarballs")]))
].map((way) => ({ ...way, name: `Effect ${way.line.effect}, ${way.name}` }))

const wanted = process.argv.slice(2)
const waiting = ways.filter(({ name }) => wanted.length === 0 || wanted.some((part) => name.includes(part)))
ok(waiting.length > 0, `No way to install is called ${wanted.join(" or ")}`)

const [onLowest, onCurrent] = [Repo.lowestNode(effect4), Repo.CURRENT_NODE].map(Repo.envWithNode)

const attempt = async ({ check, line, name }: Way, QUEUE_URL: string) => {
  // The tests of Effect 4 never run on a current Node, so some of its installs do.
  const base = line === effect3 ? Repo.env : name.includes("pnpm, tarballs") ? onCurrent! : onLowest!
  const env = { ...base, PATH: `${bin}${delimiter}${base["PATH"]}`, QUEUE_URL }
  const [folder, start] = [temporaryFolder(), performance.now()]
  writeFileSync(join(folder, "package.json"), "{}")
  try {
    await check({ env, folder, line })
    console.log(`${name}: as documented (${Math.round((performance.now() - start) / 1000)} s)`)
  } catch (error) {
    console.error(`${name}: fails`, error)
    process.exitCode = 1
  }
}

const lane = async () => {
  const database = await (hasRedis() ? startRedis() : startPostgres())
  while (waiting.length > 0) await attempt(waiting.shift()!, database.url)
  await database.dispose()
}

await Promise.all([lane(), lane()])
