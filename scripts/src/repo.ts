import { execFileSync, type ExecFileSyncOptions } from "node:child_process"
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { delimiter, dirname, join } from "node:path"
import { fileURLToPath } from "node:url"

export const root: string = fileURLToPath(new URL("../..", import.meta.url))

/** The folder names under packages/. */
export const packages: ReadonlyArray<string> = readdirSync(join(root, "packages"))

/** The packages for one major version of Effect. Both lines are compiled from the source under packages/. */
export interface Line {
  readonly effect: 3 | 4
  /** Where their manifests and builds are. */
  readonly folder: string
  /**
   * Ends their peer range for `effect`, as a version that does not exist. Package managers quote a range that is not
   * met, and that is the only message of ours that can come before Node fails to find one of Effect's modules.
   */
  readonly hint: string
}

export const effect3: Line = { effect: 3, folder: "packages", hint: "0.0.0-for-Effect-4-use-Parallelizer-4.x" }
export const effect4: Line = { effect: 4, folder: "v4", hint: "0.0.0-for-Effect-3-use-Parallelizer-0.x" }
export const lines: ReadonlyArray<Line> = [effect3, effect4]

export interface Manifest {
  readonly engines?: { readonly node: string }
  readonly packageManager?: string
  readonly dependencies?: Record<string, string>
  readonly devDependencies?: Record<string, string>
  readonly peerDependencies?: Record<string, string>
}

export const manifest = (...folder: Array<string>): Manifest =>
  JSON.parse(readFileSync(join(root, ...folder, "package.json"), "utf8")) as Manifest

// What pnpm puts into a script's environment would configure the package managers that the script starts.
export const env: NodeJS.ProcessEnv = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_config_(?!registry)|npm_package_|pnpm_)/.test(name))
)

/** Runs a command with its output shown, and throws if it fails. */
export const run = (cwd: string, [command, ...args]: ReadonlyArray<string>, options?: ExecFileSyncOptions): void => {
  console.log(`$ ${[command, ...args].join(" ")}`)
  execFileSync(command!, args, { cwd, env, stdio: "inherit", ...options })
}

/** The command that starts the repository's pnpm. */
export const pnpm: ReadonlyArray<string> = ["npx", "-y", manifest().packageManager!]

/** The lowest version in a range such as `^3.22.2` or `>=22.19`. */
export const lowestOf = (range: string): string => `${/[\d.]+/.exec(range)![0]}.0.0`.split(".", 3).join(".")

export const CURRENT_NODE = "26"

/** The lowest Node that the line declares. */
export const lowestNode = (line: Line): string => lowestOf(manifest(line.folder, "core").engines!.node)

/** An environment whose `node` is of this version. */
export const envWithNode = (version: string): NodeJS.ProcessEnv => {
  const query = ["-y", "--package", `node@${version}`, "node", "--print", "process.version + process.execPath"]
  const found = execFileSync("npx", query, { cwd: tmpdir(), env, encoding: "utf8" }).trim()
  if (!found.startsWith(`v${version}`)) throw new Error(`Expected Node ${version}, but npx gave ${found}`)
  return { ...env, PATH: `${dirname(found.replace(/^v[\d.]+/, ""))}${delimiter}${env["PATH"]}` }
}

let temporary: string | undefined

/** A folder outside the checkout, removed when the process ends. */
export const temporaryFolder = (): string => {
  if (temporary === undefined) {
    const parent = (temporary = mkdtempSync(join(tmpdir(), "parallelizer-")))
    process.once("exit", () => rmSync(parent, { recursive: true, force: true }))
  }
  return mkdtempSync(join(temporary, "each-"))
}

/** Packs every package of the line into the folder, and gives the tarballs' paths. */
export const pack = (line: Line, folder: string): Array<string> => {
  for (const name of packages) {
    run(join(root, line.folder, name), [...pnpm, "pack", "--pack-destination", folder], {
      stdio: ["ignore", "ignore", "inherit"]
    })
  }
  return readdirSync(folder).map((file) => join(folder, file))
}
