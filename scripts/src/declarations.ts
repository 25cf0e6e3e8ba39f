import { readdirSync, readFileSync } from "node:fs"
import { join, posix } from "node:path"
import { effect3, type Line, root } from "./repo.js"

/** The modules that a package exports as subpaths. */
export const publicModules = (name: string): Array<string> =>
  readdirSync(join(root, "packages", name, "src"))
    .filter((file) => /^[A-Z]\w*\.ts$/.test(file))
    .map((file) => file.slice(0, -".ts".length))

export const withoutComments = (text: string): string => text.replace(/^ *\/\*\*[^]*?\*\/\n|^\/\/#.*\n?/gm, "")

/** The built declarations of a package's index, its public modules and every file that they refer to, by module. */
export const declarations = (name: string, line: Line = effect3): Map<string, string> => {
  const texts = new Map<string, string>()
  const modules = new Set(["index", ...publicModules(name)])
  for (const module of modules) {
    const text = readFileSync(join(root, line.folder, name, "dist", `${module}.d.ts`), "utf8")
    // Signatures take only types from a seam. Its functions are no part of the API.
    const parts = withoutComments(text).split(/^(?=export |import |declare )/m)
    const types = parts.filter((part) => !/^(import|export declare const) /.test(part)).join("")
    const isSeam = /^internal\/effect\d\//.test(module)
    texts.set(module, isSeam ? types : text)
    if (isSeam) continue
    for (const [, path] of withoutComments(text).matchAll(/(?:from |import\()"(\.[^"]*)\.js"/g)) {
      modules.add(posix.join(posix.dirname(module), path!))
    }
    for (const [, path] of text.matchAll(/(?:from |import\()"#effect\/([^"]*)"/g)) {
      modules.add(`internal/effect${line.effect}/${path}`)
    }
  }
  return texts
}
