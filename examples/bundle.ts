// Node takes about a third of a second to load Effect as it is published, in some two hundred files. That is longer than
// a small tool runs, so ship one as a single file, without what it does not use. Here that is done on first use.
import { readFileSync, renameSync, statSync, writeFileSync } from "node:fs"
import { dirname, join } from "node:path"

/** When each file that went into a bundle was last changed, by its path from the bundle's folder. */
type Sources = Record<string, number | undefined>

const changedAt = (path: string) => statSync(path, { throwIfNoEntry: false })?.mtimeMs

const isFresh = (bundle: string): boolean => {
  try {
    const sources = JSON.parse(readFileSync(`${bundle}.json`, "utf8")) as Sources
    return Object.entries(sources).every(([path, time]) => changedAt(`${dirname(bundle)}/${path}`) === time)
  } catch {
    return false
  }
}

/** Another run may be reading the file. */
const replace = (path: string, content: string | Uint8Array) => {
  writeFileSync(`${path}.${process.pid}`, content)
  renameSync(`${path}.${process.pid}`, path)
}

/** Gives the path of a bundle of the module, which stands beside it, so that it finds the same task modules. */
export const bundled = async (entry: string): Promise<string> => {
  const folder = dirname(entry)
  const outfile = join(folder, "bundle.js")
  if (isFresh(outfile)) return outfile
  const { build } = await import("esbuild")
  const { metafile, outputFiles } = await build({
    entryPoints: [entry],
    outfile,
    absWorkingDir: folder,
    bundle: true,
    format: "esm",
    platform: "node",
    minifyWhitespace: true,
    metafile: true,
    write: false
  })
  const paths = ["bundle.js", ...Object.keys(metafile.inputs)]
  try {
    replace(outfile, outputFiles[0]!.contents)
    const sources: Sources = Object.fromEntries(paths.map((path) => [path, changedAt(`${folder}/${path}`)]))
    replace(`${outfile}.json`, JSON.stringify(sources))
    return outfile
  } catch {
    // A checkout that cannot be written to still works, only slower.
    return entry
  }
}
