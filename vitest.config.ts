import { defineConfig } from "vitest/config"
import { mirror } from "./v4/dialect/mirror.js"
import onEffect3, { project } from "./vitest.workspace.js"

const onEffect4 = mirror().map((name) => project(`${name}-4`, `v4/${name}`))

export default defineConfig({ test: { projects: [...onEffect3, ...onEffect4] } })
