import { readdirSync, readFileSync } from "node:fs"
import { join } from "node:path"
import { root } from "./repo.js"

/** The Markdown pages, as paths from the root. */
export const pages: ReadonlyArray<string> = [
  "README.md",
  "CONTRIBUTING.md",
  ...readdirSync(join(root, "docs"))
    .filter((file) => file.endsWith(".md"))
    .map((file) => `docs/${file}`)
]

/** A fenced `ts` block. CONTRIBUTING.md says how they are written. */
export interface Snippet {
  readonly page: string
  readonly line: number
  /** Where it is saved, among those of its page. */
  readonly file: string
  readonly code: string
  readonly runs: boolean
  /** What it prints, if it says. */
  readonly output: string | undefined
}

export const snippetsOf = (page: string): Array<Snippet> => {
  const text = readFileSync(join(root, page), "utf8")
  return [...text.matchAll(/^```(?:ts|typescript)( no-run)?\n([^]*?)^```$/gm)].map(
    ({ 1: noRun, 2: code = "", index }) => {
      const line = text.slice(0, index).split("\n").length
      const output = [...code.matchAll(/\/\/ Output:(?: (.*))?$/gm)].map(([, printed = ""]) => `${printed}\n`).join("")
      const file = /^\/\/ ([\w.-]+\.ts)\n/.exec(code)?.[1] ?? `line-${line}.ts`
      return {
        page,
        line,
        file: `${page.replace(/\W/g, "-")}/${file}`,
        code,
        runs: noRun === undefined,
        output: output || undefined
      }
    }
  )
}
