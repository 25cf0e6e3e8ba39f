import { execFileSync, type ExecFileSyncOptions } from "node:child_process"
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { fileURLToPath } from "node:url"

export const root: string = fileURLToPath(new URL("../..", import.meta.url))

/** The folder names under packages/. */
export const packages: ReadonlyArray<string> = readdirSync(join(root, "packages"))

export interface Manifest {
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

/** A folder outside the checkout, removed when the process ends. */
export const temporaryFolder = (): string => {
  const folder = mkdtempSync(join(tmpdir(), "parallelizer-"))
  process.once("exit", () => rmSync(folder, { recursive: true, force: true }))
  return folder
}

/** Packs every package into the folder, and gives the tarballs' paths. */
export const pack = (folder: string): Array<string> => {
  for (const name of packages) {
    run(join(root, "packages", name), [...pnpm, "pack", "--pack-destination", folder], {
      stdio: ["ignore", "ignore", "inherit"]
    })
  }
  return readdirSync(folder).map((file) => join(folder, file))
}
