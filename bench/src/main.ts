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

console.log(`On ${machine}.\n`)
for (const name of positionals.length > 0 ? positionals : known) {
  if (!known.includes(name)) throw new Error(`No suite "${name}". There are: ${known.join(", ")}`)
  const { default: suite } = (await import(`./suites/${name}.js`)) as { default: Suite }
  const reason = suite.unavailable?.()
  console.log(`## ${suite.title}\n${reason === undefined ? "" : `\nLeft out: ${reason}\n`}`)
  if (reason !== undefined) continue

  const outcomes = suite.scenarios
    .filter((scenario) => scenario.name.includes(values.only ?? ""))
    .map((scenario) => {
      const outcome = runRounds(name, scenario, rounds)
      console.log(table(outcome))
      return outcome
    })
  if (values.only === undefined && rounds === undefined) await writeSection(name, suite, outcomes)
}
