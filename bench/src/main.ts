// pnpm bench [suite…] [--only <part of a scenario's name>] [--rounds <n>]
// A partial or shortened run prints its figures and leaves the docs alone.
import { readdirSync } from "node:fs"
import { parseArgs } from "node:util"
import { machine, writeSection } from "./page.js"
import { runRounds } from "./rounds.js"
import type { Suite } from "./Suite.js"
import { table } from "./table.js"

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: { only: { type: "string" }, rounds: { type: "string" } }
})
const rounds = values.rounds === undefined ? undefined : Number(values.rounds)
if (rounds !== undefined && !(Number.isInteger(rounds) && rounds > 0)) {
  throw new Error(`--rounds must be a positive integer, but was ${values.rounds}`)
}
const known = readdirSync(new URL("./suites/", import.meta.url))
  .filter((file) => file.endsWith(".js"))
  .map((file) => file.slice(0, -".js".length))

const unknown = positionals.find((name) => !known.includes(name))
if (unknown !== undefined) throw new Error(`No suite "${unknown}". There are: ${known.join(", ")}`)

const secondsSince = (start: number) => `${Math.round((performance.now() - start) / 1000)} s`

// Ctrl-C ends the contender first, so that its scenario's folder is removed.
process.on("SIGINT", () => process.exit(130))

console.log(`On ${machine}.\n`)
for (const name of positionals.length > 0 ? positionals : known) {
  const { default: suite } = (await import(`./suites/${name}.js`)) as { default: Suite }
  const reason = suite.unavailable?.()
  console.log(`## ${suite.title}\n${reason === undefined ? "" : `\nLeft out: ${reason}\n`}`)
  if (reason !== undefined) continue

  const outcomes = suite.scenarios
    .filter((scenario) => scenario.name.includes(values.only ?? ""))
    .map((scenario) => {
      const start = performance.now()
      try {
        const outcome = runRounds(name, scenario, rounds)
        console.log(`${table(outcome)}\nTook ${secondsSince(start)}.\n`)
        return outcome
      } catch (error) {
        if ((error as { signal?: string }).signal === "SIGINT") process.exit(130)
        console.error(`"${scenario.name}" failed, so this suite's section stays as it was: ${String(error)}\n`)
        process.exitCode = 1
        return undefined
      }
    })
  const isWhole = values.only === undefined && rounds === undefined
  if (isWhole && outcomes.every((outcome) => outcome !== undefined)) await writeSection(name, suite, outcomes)
}
console.log(`Took ${secondsSince(0)} in all.`)
