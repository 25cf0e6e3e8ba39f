import type { Outcome, Row, Target } from "./Suite.js"

/** Three significant digits, with separators. */
export const figure = (value: number): string => value.toLocaleString("en-US", { maximumSignificantDigits: 3 })

const cell = (row: Row, column = "median ms"): number => {
  const value = { "median ms": row.ms, "µs a task": (row.ms * 1000) / row.tasks, ...row.extra }[column]
  if (value === undefined) throw new Error(`${row.contender} has no column "${column}"`)
  return value
}

const met = (isMet: boolean): string => (isMet ? "met" : "**missed**")

const verdict = ({ rows }: Outcome, target: Target): string => {
  const { column } = target
  const ours = rows.find(({ contender }) => contender === target.contender) ?? rows[0]!
  if ("atMost" in target) {
    const value = cell(ours, column)
    return `- ${ours.contender}, ${column}: **${figure(value)}**. Target ${target.atMost} at most, ${met(value <= target.atMost)}.`
  }
  const [best] = rows
    .filter(({ contender }) => target.against.includes(contender))
    .toSorted((a, b) => cell(a, column) - cell(b, column))
  if (best === undefined) return `- ${ours.contender} against ${target.against.join(", ")}: not run here.`
  const ratio = cell(best, column) / cell(ours, column)
  const peer = column === undefined ? best.contender : `${best.contender}, by ${column}`
  return `- ${ours.contender}: **${figure(ratio)}×** the speed of ${peer}. Target ${target.ratio}×, ${met(ratio >= target.ratio)}.`
}

/** One scenario's figures and verdicts, as Markdown. */
export const table = (outcome: Outcome): string => {
  const { rows, scenario } = outcome
  const extras = [...new Set(rows.flatMap(({ extra }) => Object.keys(extra)))]
  const heads = ["contender", "median ms", "min–max ms", "µs a task", "time ÷ first row", "peak MB", ...extras]
  const cells = rows.map((row) => [
    row.contender,
    figure(row.ms),
    `${figure(row.minMs)}–${figure(row.maxMs)}`,
    figure(cell(row, "µs a task")),
    figure(row.ms / rows[0]!.ms),
    figure(row.peakMegabytes),
    ...extras.map((column) => (row.extra[column] === undefined ? "" : figure(row.extra[column])))
  ])
  const lines = [heads, heads.map((_, column) => (column === 0 ? "---" : "--:")), ...cells]
  const verdicts = (scenario.targets ?? []).map((target) => verdict(outcome, target))
  return [`### ${scenario.name}`, "", ...lines.map((line) => `| ${line.join(" | ")} |`), "", ...verdicts, ""].join("\n")
}
