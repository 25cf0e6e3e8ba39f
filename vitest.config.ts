import { availableParallelism } from "node:os"
import { defineConfig } from "vitest/config"
import { mirror } from "./v4/dialect/mirror.js"
import onEffect3, { project } from "./vitest.workspace.js"

const onEffect4 = mirror().map((name) => project(`${name}-4`, `v4/${name}`))

// Many tests wait for processes and databases, and by default two cores would run one file at a time.
const maxWorkers = Math.max(availableParallelism() - 1, 3)

export default defineConfig({ test: { maxWorkers, projects: [...onEffect3, ...onEffect4] } })
