import { strictEqual } from "node:assert"
import { spawnSync } from "node:child_process"
import { fileURLToPath } from "node:url"
import { median } from "../measure.js"
import type { Sample } from "../Suite.js"

const launch = fileURLToPath(new URL("../../../examples/dist/launch.js", import.meta.url))

export type Command = readonly [program: string, ...args: Array<string>]

/** What `pnpm example` runs, once it has compiled. */
export const example = (...args: ReadonlyArray<string>): Command => [process.execPath, launch, ...args]

/** Without INIT_CWD, an example stays in the folder where it was started. */
export const env: NodeJS.ProcessEnv = { ...process.env, INIT_CWD: undefined, LC_ALL: "C" }

/** Gives what a whole process printed, and how long it took. */
export const run = ([program, ...args]: Command): { readonly ms: number; readonly printed: string } => {
  const start = performance.now()
  const { status, stderr, stdout } = spawnSync(program, args, { env, maxBuffer: Infinity })
  const ms = performance.now() - start
  strictEqual(status, 0, String(stderr))
  return { ms, printed: stdout.toString() }
}

/** The median time of several whole processes, each of which must print what `isRight` accepts. */
export const timeProcess = (command: Command, times: number, isRight: (printed: string) => boolean): Sample => {
  const runs = Array.from({ length: times }, () => run(command))
  if (!runs.every(({ printed }) => isRight(printed))) throw new Error(`${command.slice(0, 3).join(" ")} printed amiss`)
  return { ms: median(runs.map(({ ms }) => ms)) }
}
