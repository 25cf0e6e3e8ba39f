// The process in which one contender runs once: contender.js <suite> <scenario> <contender>
import type { Suite } from "./Suite.js"

const [suiteName, scenarioName, contenderName = ""] = process.argv.slice(2)
const { default: suite } = (await import(`./suites/${suiteName}.js`)) as { default: Suite }
const contender = suite.scenarios.find(({ name }) => name === scenarioName)?.contenders[contenderName]
if (contender === undefined) throw new Error(`No contender "${contenderName}" in "${scenarioName}"`)

const sample = await contender()
console.log(JSON.stringify({ ...sample, peakMegabytes: process.resourceUsage().maxRSS / 1024 }))
