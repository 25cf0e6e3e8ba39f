import type { Outcome, Row, Target } from "./Suite.js"

const PER_TASK = "µs a task"

/** Three significant digits, with separators. */
export const figure = (value: number): string => value.toLocaleString("en-US", { maximumSignificantDigits: 3 })

const figuresOf = (row: Row): Record<string, number> => ({
  rounds: row.rounds,
  "median ms": row.ms,
  "min ms": row.minMs,
  "max ms": row.maxMs,
  [PER_TASK]: (row.ms * 1000) / row.tasks,
  "peak MB": row.peakMegabytes,
  ...row.extra
})

const headingsOf = (rows: ReadonlyArray<Row>) => [...new Set(rows.flatMap((row) => Object.keys(figuresOf(row))))]

const cellsOf = (row: Row, columns: ReadonlyArray<string>, show = figure) =>
  columns.map((column) => figuresOf(row)[column]).map((value) => (value === undefined ? "" : show(value)))

const cell = (row: Row, column = "median ms"): number => {
  const value = figuresOf(row)[column]
  if (value === undefined) throw new Error(`${row.contender} has no column "${column}"`)
  return value
}

const met = (isMet: boolean): string => (isMet ? "met" : "**missed**")

const verdict = ({ rows }: Outcome, target: Target): string => {
  const { column } = target
  const ours = rows.find(({ contender }) => contender === target.contender) ?? rows[0]!
  const who = ours === rows[0] ? "" : `${ours.contender}: `
  if ("atMost" in target) return `${who}≤${target.atMost} ${column}, ${met(cell(ours, column) <= target.atMost)}`
  const [best] = rows
    .filter(({ contender }) => target.against.includes(contender))
    .toSorted((a, b) => cell(a, column) - cell(b, column))
  if (best === undefined) return `${who}${target.against.join(", ")} not run here`
  const ratio = cell(best, column) / cell(ours, column)
  const peer = column === undefined ? best.contender : `${best.contender}, by ${column}`
  return `${who}**${figure(ratio)}×** ${peer} (${target.ratio}×, ${met(ratio >= target.ratio)})`
}

/** Several contenders that all keep one bound get one verdict. */
const verdicts = (outcome: Outcome): Array<string> => {
  const all = (outcome.scenario.targets ?? []).map((target) => verdict(outcome, target))
  const isShared = all.length > 1 && all.every((text) => text.endsWith(all[0]!))
  return isShared ? [`each of ours: ${all[0]}`] : all
}

const markdown = (lines: ReadonlyArray<ReadonlyArray<string>>) =>
  [lines[0]!, lines[0]!.map(() => "---"), ...lines.slice(1)].map((line) => `| ${line.join(" | ")} |\n`).join("")

/** All of one scenario's figures and verdicts, for the terminal. */
export const table = (outcome: Outcome): string => {
  const columns = headingsOf(outcome.rows)
  const lines = [["contender", ...columns], ...outcome.rows.map((row) => [row.contender, ...cellsOf(row, columns)])]
  const notes = verdicts(outcome).map((text) => `- ${text}\n`)
  return `### ${outcome.scenario.name}\n\n${markdown(lines)}${notes.join("")}`
}

/** A suite's table in the docs, with a row for each scenario. */
export const summary = (outcomes: ReadonlyArray<Outcome>): string =>
  markdown([
    ["work", "figures", "targets"],
    ...outcomes.map((outcome) => {
      const { columns, name } = outcome.scenario
      const figures = (row: Row) => cellsOf(row, columns ?? [PER_TASK]).filter((text) => text !== "")
      return [
        columns === undefined ? name : `${name} (${columns.join(" / ")})`,
        outcome.rows.map((row) => `${row.contender}: ${figures(row).join("/")}`).join("<br>"),
        verdicts(outcome).join("<br>")
      ]
    })
  ])

/** Every figure of a suite, with a line for each contender. */
export const csv = (outcomes: ReadonlyArray<Outcome>): string => {
  const columns = headingsOf(outcomes.flatMap(({ rows }) => rows))
  const plain = (value: number) => String(Number(value.toPrecision(3)))
  const quote = (text: string) => (/[",]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text)
  const lines = outcomes.flatMap(({ rows, scenario }) =>
    rows.map((row) => [scenario.name, row.contender, ...cellsOf(row, columns, plain)])
  )
  return [["work", "contender", ...columns], ...lines].map((line) => `${line.map(quote).join(",")}\n`).join("")
}
