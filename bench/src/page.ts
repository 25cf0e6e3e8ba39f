import { mkdirSync, readFileSync, writeFileSync } from "node:fs"
import { availableParallelism, cpus, type } from "node:os"
import { fileURLToPath } from "node:url"
import { format, resolveConfig } from "prettier"
import { barChart } from "./barChart.js"
import type { Outcome, Suite } from "./Suite.js"
import { csv, summary } from "./table.js"

const docs = new URL("../../docs/", import.meta.url)
const results = new URL("../results/", import.meta.url)
const filepath = fileURLToPath(new URL("benchmarks.md", docs))

const saveChart = (file: string, title: string, svg: string): string => {
  mkdirSync(new URL("charts/", docs), { recursive: true })
  writeFileSync(new URL(`charts/${file}`, docs), svg)
  return `![${title}](charts/${file})\n`
}

export const machine: string = `${availableParallelism()} cores of ${cpus()[0]?.model}, ${type()}, Node ${process.versions.node}`

const section = (name: string, suite: Suite, outcomes: ReadonlyArray<Outcome>): string =>
  [
    `## ${suite.title}\n`,
    `${suite.method} [Measured](../bench/results/${name}.csv) on ${machine}.\n`,
    summary(outcomes),
    ...Object.entries(suite.charts?.(outcomes) ?? {}).map(([file, svg]) => saveChart(file, suite.title, svg)),
    ...outcomes.flatMap((outcome, index) =>
      outcome.scenario.chart ? [saveChart(`${name}-${index}.svg`, suite.title, barChart(outcome))] : []
    )
  ].join("\n")

/** Replaces one suite's section of docs/benchmarks.md, its charts, and its file in `results/`. */
export const writeSection = async (name: string, suite: Suite, outcomes: ReadonlyArray<Outcome>): Promise<void> => {
  const [open, close] = [`<!-- ${name} -->`, `<!-- /${name} -->`]
  const page = readFileSync(filepath, "utf8")
  const before = page.split(open)[0]
  const after = page.split(close)[1] ?? "\n"
  const text = `${before}\n${open}\n\n${section(name, suite, outcomes)}\n${close}${after}`
  mkdirSync(results, { recursive: true })
  writeFileSync(new URL(`${name}.csv`, results), csv(outcomes))
  writeFileSync(filepath, await format(text, { ...(await resolveConfig(filepath)), filepath }))
}
