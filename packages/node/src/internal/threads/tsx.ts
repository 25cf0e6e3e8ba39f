import { join } from "node:path"

/**
 * Where to resolve tsx from, if Node's options ask for it. On Node 20 tsx registers itself on the main thread only, so
 * a thread has to do that for it.
 */
export const findTsx = (options: ReadonlyArray<string>): string | undefined => {
  const words = options.flatMap((option) => (option.startsWith("--import=") ? ["--import", option.slice(9)] : option))
  const imports = words.filter((_, index) => words[index - 1] === "--import")
  if (imports.some((name) => name === "tsx" || name === "tsx/esm")) return join(process.cwd(), "package.json")
  return imports.find((name) => /^(file:|\/).*\/tsx\/dist\//.test(name))
}
