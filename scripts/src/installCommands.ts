import { readFileSync } from "node:fs"
import { join } from "node:path"
import { effect3, type Line, root } from "./repo.js"

/** What the docs write for the path of the clone. */
export const CLONE = "/path/to/parallelizer"

/** The shell block under that heading, in the line's section of docs/install.md. */
export const commandsUnder = (heading: string, line: Line = effect3): string => {
  const sections = readFileSync(join(root, "docs/install.md"), "utf8").split(/^## /m)
  const parts = sections.find((text) => text.startsWith(`Effect ${line.effect}\n`))?.split(/^### /m)
  const section = parts?.find((text) => text.startsWith(`${heading}\n`)) ?? ""
  const commands = /^```sh\n([^]*?)^```$/m.exec(section)?.[1]
  if (commands === undefined)
    throw new Error(`docs/install.md has no commands for Effect ${line.effect} under "${heading}"`)
  return commands
}

/** The packages that some code imports, without Node's own. */
export const importsOf = (code: string): Array<string> =>
  [...code.matchAll(/(?:from |import ?\(?)"((?:@[\w.-]+\/)?\w[\w.-]*)(?:\/[^"]*)?"/g)].map(([, name]) => name!)
