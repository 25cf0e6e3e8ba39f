import { readdirSync, readFileSync } from "node:fs"
import { join } from "node:path"
import { publicModules } from "./declarations.js"
import { packages, root } from "./repo.js"

/** The Markdown pages, as paths from the root. */
export const pages: ReadonlyArray<string> = [
  "README.md",
  "CONTRIBUTING.md",
  ...readdirSync(join(root, "docs"))
    .filter((file) => file.endsWith(".md"))
    .map((file) => `docs/${file}`)
]

/** The sources of the public modules, whose doc comments hold snippets too. */
export const modules: ReadonlyArray<string> = packages.flatMap((name) =>
  publicModules(name).map((module) => `packages/${name}/src/${module}.ts`)
)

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

const FLAGS = ["no-run", "effect3", "effect4"]

const textOf = (page: string): string => {
  const text = readFileSync(join(root, page), "utf8")
  return page.endsWith(".md") ? text : text.replace(/^ *\* ?/gm, "")
}

const snippetsFor =
  (version: "effect3" | "effect4") =>
  (page: string): Array<Snippet> => {
    const text = textOf(page)
    const blocks = [...text.matchAll(/^```(?:ts|typescript)((?: \S+)*)\n([^]*?)^```$/gm)]
    return blocks.flatMap(({ 1: words = "", 2: code = "", index }) => {
      const line = text.slice(0, index).split("\n").length
      const flags = words.split(" ").slice(1)
      const unknown = flags.find((flag) => !FLAGS.includes(flag))
      if (unknown !== undefined) throw new Error(`${page}, line ${line}: "${unknown}" is none of ${FLAGS.join(", ")}`)
      const versions = flags.filter((flag) => flag.startsWith("effect"))
      if (versions.length > 0 && !versions.includes(version)) return []

      const output = [...code.matchAll(/\/\/ Output:(?: (.*))?$/gm)].map(([, printed = ""]) => `${printed}\n`).join("")
      const name = /^\/\/ ([\w.-]+\.ts)\n/.exec(code)?.[1] ?? `line-${line}.ts`
      const file = `${page.replace(/\W/g, "-")}/${name}`
      return [{ page, line, file, code, runs: !flags.includes("no-run"), output: output || undefined }]
    })
  }

/** The snippets of a page or module that are for Effect 3. */
export const snippetsOf: (page: string) => Array<Snippet> = snippetsFor("effect3")

/** Those that are for Effect 4. */
export const effect4SnippetsOf: (page: string) => Array<Snippet> = snippetsFor("effect4")
