import type { Outcome } from "../Suite.js"
import { figure } from "../table.js"

const colours = ["#2563eb", "#0891b2", "#d97706", "#6b7280"]
const [left, right, top, bottom] = [60, 580, 44, 320]

/** Each contender's speed-up over the row `baseline`, against the time that row took for one task. */
export const speedUpChart = (outcomes: ReadonlyArray<Outcome>, baseline: string, threads: number): string => {
  const points = outcomes.flatMap(({ rows, scenario }) => {
    const serial = rows.find(({ contender }) => contender === baseline)!.ms
    const micros = (serial * 1000) / scenario.tasks
    return rows.map(({ contender, ms }) => ({ contender, micros, speedUp: serial / ms }))
  })
  const logs = points.map(({ micros }) => Math.log10(micros))
  const [low, high] = [Math.min(...logs) - 0.1, Math.max(...logs) + 0.1]
  const ceiling = Math.max(threads, ...points.map(({ speedUp }) => speedUp)) * 1.05
  const x = (micros: number) => Math.round(left + ((Math.log10(micros) - low) / (high - low)) * (right - left))
  const y = (speedUp: number) => Math.round(bottom - (speedUp / ceiling) * (bottom - top))

  const levels = Array.from({ length: Math.floor(ceiling * 2) + 1 }, (_, half) => half / 2).map(
    (level) =>
      `<line x1="${left}" x2="${right}" y1="${y(level)}" y2="${y(level)}" stroke="${level === 1 ? "#111" : "#e5e7eb"}"/>` +
      `<text x="${left - 8}" y="${y(level) + 4}" text-anchor="end">${level}×</text>`
  )
  const decades = Array.from({ length: Math.floor(high) - Math.ceil(low) + 1 }, (_, n) => 10 ** (Math.ceil(low) + n))
  const ticks = decades.map(
    (micros) =>
      `<line x1="${x(micros)}" x2="${x(micros)}" y1="${top}" y2="${bottom}" stroke="#e5e7eb"/>` +
      `<text x="${x(micros)}" y="${bottom + 18}" text-anchor="middle">${figure(micros)} µs</text>`
  )
  const names = [...new Set(points.map(({ contender }) => contender))].filter((name) => name !== baseline)
  const lines = names.map((name, index) => {
    const own = points.filter(({ contender }) => contender === name)
    const colour = colours[index % colours.length]
    const path = own.map(({ micros, speedUp }) => `${x(micros)},${y(speedUp)}`).join(" ")
    return [
      `<polyline points="${path}" fill="none" stroke="${colour}" stroke-width="2"/>`,
      ...own.map(({ micros, speedUp }) => `<circle cx="${x(micros)}" cy="${y(speedUp)}" r="3" fill="${colour}"/>`),
      `<text x="${right + 16}" y="${top + 16 + index * 20}" fill="${colour}" font-weight="bold">${name}</text>`
    ].join("")
  })
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 740 370" width="740" font-family="sans-serif" font-size="13">`,
    `<rect width="740" height="370" fill="#fff"/>`,
    `<text x="16" y="24" font-weight="bold">Speed-up on ${threads} threads, by task size</text>`,
    ...ticks,
    ...levels,
    ...lines,
    `<text x="${right + 16}" y="${y(1) + 4}">${baseline}</text>`,
    `<text x="${(left + right) / 2}" y="${bottom + 40}" text-anchor="middle">time of one task</text>`,
    "</svg>\n"
  ].join("\n")
}
