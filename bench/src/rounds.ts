import { execFileSync } from "node:child_process"
import { mkdtempSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { fileURLToPath } from "node:url"
import { median } from "./measure.js"
import type { Outcome, Row, Sample, Scenario } from "./Suite.js"

type Report = Sample & { readonly peakMegabytes: number }

const contenderScript = fileURLToPath(new URL("./contender.js", import.meta.url))

const runOnce = (suite: string, scenario: Scenario, contender: string, cwd?: string): Report => {
  const args = [...(scenario.nodeOptions ?? []), contenderScript, suite, scenario.name, contender]
  const output = execFileSync(process.execPath, args, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] })
  return JSON.parse(output.trimEnd().split("\n").at(-1)!) as Report
}

const summarize = (scenario: Scenario, contender: string, reports: ReadonlyArray<Report>): Row => {
  const times = reports.map(({ ms }) => ms)
  const columns = Object.keys(reports[0]!.extra ?? {})
  return {
    contender,
    rounds: reports.length,
    tasks: reports[0]!.tasks ?? scenario.tasks,
    ms: median(times),
    minMs: Math.min(...times),
    maxMs: Math.max(...times),
    peakMegabytes: median(reports.map(({ peakMegabytes }) => peakMegabytes)),
    extra: Object.fromEntries(columns.map((column) => [column, median(reports.map(({ extra }) => extra![column]!))]))
  }
}

/** Contenders take turns, so that a slow spell of the machine falls on all of them. */
export const runRounds = (suite: string, scenario: Scenario, rounds: number = scenario.rounds ?? 3): Outcome => {
  const reports = new Map(Object.keys(scenario.contenders).map((name) => [name, [] as Array<Report>]))
  const folder = scenario.prepare && mkdtempSync(join(scenario.parent ?? tmpdir(), `${suite}-`))
  try {
    if (folder) scenario.prepare(folder)
    for (let round = 0; round < rounds; round++) {
      for (const [contender, list] of reports) list.push(runOnce(suite, scenario, contender, folder))
    }
  } finally {
    if (folder) rmSync(folder, { recursive: true })
  }
  return { scenario, rows: [...reports].map(([contender, list]) => summarize(scenario, contender, list)) }
}
