import type { Outcome, Target } from "./Suite.js"

/** Three significant digits, with separators. */
export const figure = (value: number): string => value.toLocaleString("en-US", { maximumSignificantDigits: 3 })

const verdict = ({ rows }: Outcome, target: Target): string => {
  const ours = rows.find(({ contender }) => contender === target.contender) ?? rows[0]!
  const [best] = rows.filter(({ contender }) => target.against.includes(contender)).toSorted((a, b) => a.ms - b.ms)
  if (best === undefined) return `- ${ours.contender} against ${target.against.join(", ")}: not run here.`
  const ratio = best.ms / ours.ms
  const met = ratio >= target.ratio ? "met" : "**missed**"
  return `- ${ours.contender}: **${figure(ratio)}×** the speed of ${best.contender}. Target ${target.ratio}×, ${met}.`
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
    figure((row.ms * 1000) / row.tasks),
    figure(row.ms / rows[0]!.ms),
    figure(row.peakMegabytes),
    ...extras.map((column) => (row.extra[column] === undefined ? "" : figure(row.extra[column])))
  ])
  const lines = [heads, heads.map((_, column) => (column === 0 ? "---" : "--:")), ...cells]
  const verdicts = (scenario.targets ?? []).map((target) => verdict(outcome, target))
  return [`### ${scenario.name}`, "", ...lines.map((line) => `| ${line.join(" | ")} |`), "", ...verdicts, ""].join("\n")
}
