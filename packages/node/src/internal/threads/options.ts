import { availableParallelism } from "node:os"
import { isAbsolute } from "node:path"
import { pathToFileURL } from "node:url"
import { type ResourceLimits, SHARE_ENV, type WorkerOptions } from "node:worker_threads"
import { check, checkInteger, refuse, toKillAfter, toMillis } from "../options.js"
import { toCopied } from "./copying.js"
import type { Copied, Start } from "./protocol.js"
import { findTsx } from "./tsx.js"
import type { Options } from "./types.js"

export interface Settings {
  readonly size: number
  readonly minSize: number
  readonly idleMillis: number
  readonly killAfterMillis: number
  readonly start: Pick<Start, "url" | "tsx" | "argv" | "workerData" | "recycle">
  readonly workerOptions: WorkerOptions
  /** Options that will have no effect. */
  readonly warnings: ReadonlyArray<string>
}

const limitNames = ["maxOldGenerationSizeMb", "maxYoungGenerationSizeMb", "codeRangeSizeMb", "stackSizeMb"]

const toUrl = (module: URL | string): string => {
  if (typeof module === "string" && isAbsolute(module)) return pathToFileURL(module).href
  if (URL.canParse(String(module))) return String(module)
  return refuse("module", 'a URL, such as new URL("./task.js", import.meta.url), or an absolute path', module)
}

const checkLimits = (limits: ResourceLimits): void => {
  if (typeof limits !== "object" || limits === null) refuse("resourceLimits", "an object", limits)
  for (const [name, value] of Object.entries(limits) as Array<[string, unknown]>) {
    if (!limitNames.includes(name)) refuse("resourceLimits", `an object of ${limitNames.join(", ")}`, limits)
    if (value !== undefined && !(typeof value === "number" && value > 0)) {
      refuse(`resourceLimits.${name}`, "a positive number", value)
    }
  }
}

/** V8's own flags hold for the whole process, and win over the limits of a thread. */
const overridingFlags = [
  ["maxOldGenerationSizeMb", /^--max[-_]old[-_]space[-_]size/],
  ["maxYoungGenerationSizeMb", /^--max[-_]semi[-_]space[-_]size/]
] as const

const nodeOptions = (execArgv: ReadonlyArray<string>, env: NodeJS.Dict<string>): ReadonlyArray<string> => [
  ...execArgv,
  ...(env["NODE_OPTIONS"]?.split(" ") ?? [])
]

const findOverridden = (limits: ResourceLimits): Array<string> =>
  overridingFlags.flatMap(([name, pattern]) => {
    const flag = nodeOptions(process.execArgv, process.env).find((option) => pattern.test(option))
    if (flag === undefined || limits[name] === undefined) return []
    return `Threads: Node ignores resourceLimits.${name}, because this process runs with ${flag}`
  })

const toRecycle = (recycle: Options["recycle"] = {}): Start["recycle"] => {
  const isValid =
    typeof recycle === "object" &&
    recycle !== null &&
    Object.keys(recycle).every((name) => name === "tasks" || name === "heapMb")
  check(isValid, "recycle", "an object of tasks, heapMb", recycle)
  const { heapMb = Infinity, tasks } = recycle
  if (tasks !== undefined) checkInteger("recycle.tasks", 1, tasks)
  check(typeof heapMb === "number" && heapMb > 0, "recycle.heapMb", "a positive number", heapMb)
  return { tasks: tasks ?? Infinity, heapBytes: heapMb * 2 ** 20 }
}

const toEnv = (env: Options["env"]): WorkerOptions["env"] => {
  if (env === undefined || env === SHARE_ENV) return env
  check(typeof env === "object" && env !== null && !Array.isArray(env), "env", "an object, or SHARE_ENV", env)
  // Node would set such a variable to the text "undefined".
  return Object.fromEntries(Object.entries(env).filter(([, value]) => value !== undefined))
}

// Copied now, so that a replacement thread gets what the first ones got.
const snapshot = (workerData: unknown): Copied => {
  try {
    return structuredClone(toCopied(workerData))
  } catch {
    return refuse("workerData", "a value that structuredClone can copy", workerData)
  }
}

/** Throws an `InvalidOptionError` for an option it cannot use. */
export const toSettings = (module: URL | string, options: Options): Settings => {
  const { argv = [], execArgv, idleTimeout = "10 seconds", resourceLimits = {} } = options
  if (options.minSize !== undefined) checkInteger("minSize", 0, options.minSize)
  const { size = Math.max(availableParallelism(), options.minSize ?? 0), minSize = size } = options
  checkInteger("size", 1, size)
  check(minSize <= size, "minSize", `at most the size, ${size}`, minSize)
  checkLimits(resourceLimits)
  if (execArgv !== undefined && !(Array.isArray(execArgv) && execArgv.every((item) => typeof item === "string"))) {
    refuse("execArgv", "an array of strings", execArgv)
  }
  check(Array.isArray(argv), "argv", "an array", argv)
  const env = toEnv(options.env)
  const workerData = snapshot(options.workerData)
  return {
    size,
    minSize,
    idleMillis: toMillis("idleTimeout", idleTimeout),
    killAfterMillis: toKillAfter(options.killAfter),
    start: {
      url: toUrl(module),
      tsx: findTsx(nodeOptions(execArgv ?? process.execArgv, typeof env === "object" ? env : process.env)),
      argv: argv.map(String),
      workerData: workerData.buffers.length > 0 ? workerData : undefined,
      recycle: toRecycle(options.recycle)
    },
    workerOptions: { resourceLimits, env, workerData: workerData.value, execArgv: execArgv && [...execArgv] },
    warnings: findOverridden(resourceLimits)
  }
}
