import type { Outcome } from "./Suite.js"
import { figure } from "./table.js"

const escape = (text: string) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;")

/** Tasks a second for each contender, ours first and in colour. */
export const barChart = ({ rows, scenario }: Outcome): string => {
  const rates = rows.map(({ ms, tasks }) => (tasks * 1000) / ms)
  const height = 50 + rows.length * 26
  const bars = rows.map(({ contender }, index) => {
    const y = 40 + index * 26
    const width = Math.round((rates[index]! / Math.max(...rates)) * 380)
    return [
      `<text x="250" y="${y + 14}" text-anchor="end">${escape(contender)}</text>`,
      `<rect x="260" y="${y}" width="${width}" height="19" fill="${index === 0 ? "#2563eb" : "#9ca3af"}"/>`,
      `<text x="${266 + width}" y="${y + 14}">${figure(rates[index]!)}</text>`
    ].join("")
  })
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 740 ${height}" width="740" font-family="sans-serif" font-size="13">`,
    `<rect width="740" height="${height}" fill="#fff"/>`,
    `<text x="16" y="24" font-weight="bold">${escape(scenario.name)}: tasks a second</text>`,
    ...bars,
    "</svg>\n"
  ].join("\n")
}
