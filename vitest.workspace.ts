import { configDefaults } from "vitest/config"

export const project = (name: string, root: string) => ({
  test: {
    name,
    root,
    include: ["test/**/*.test.ts"],
    exclude: [...configDefaults.exclude, ...(root.startsWith("v4/") ? [] : ["test/effect4/**"])],
    testTimeout: 60_000,
    hookTimeout: 60_000
  }
})

export default [
  project("core", "packages/core"),
  project("testing", "packages/testing"),
  project("node", "packages/node"),
  project("bullmq", "packages/bullmq"),
  project("examples", "examples"),
  project("scripts", "scripts")
]
