import type * as Duration from "effect/Duration"
import { availableParallelism } from "node:os"
import { isAbsolute } from "node:path"
import { pathToFileURL } from "node:url"
import type { ResourceLimits, WorkerOptions } from "node:worker_threads"
import { checkInteger, refuse, toKillAfter } from "../options.js"
import { findTsx } from "./tsx.js"

/** How a pool is made. */
export interface Options {
  /** How many threads, and so how many tasks at once. Default: the number of CPU cores. */
  readonly size?: number | undefined
  /** How long an interrupted task, or a teardown, may go on before its thread is terminated. Default: 1 second. */
  readonly killAfter?: Duration.DurationInput | undefined
  /** Node's limits on the heap and stack of each thread. */
  readonly resourceLimits?: ResourceLimits | undefined
  /** Copied to each thread, for the module's `setup`, its tasks, and `workerData` of `node:worker_threads`. */
  readonly workerData?: unknown
  /** Node's command-line options for each thread. Default: those of this process. */
  readonly execArgv?: ReadonlyArray<string> | undefined
}

export interface Settings {
  readonly url: string
  readonly tsx: string | undefined
  readonly size: number
  readonly killAfter: Duration.Duration
  readonly workerOptions: WorkerOptions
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

// Copied now, so that a replacement thread gets what the first ones got.
const snapshot = (workerData: unknown): unknown => {
  try {
    return structuredClone(workerData)
  } catch {
    return refuse("workerData", "a value that structuredClone can copy", workerData)
  }
}

/** Throws an `InvalidOptionError` for an option it cannot use. */
export const toSettings = (module: URL | string, options: Options): Settings => {
  const { execArgv, resourceLimits = {}, size = availableParallelism() } = options
  checkInteger("size", 1, size)
  checkLimits(resourceLimits)
  if (execArgv !== undefined && !(Array.isArray(execArgv) && execArgv.every((item) => typeof item === "string"))) {
    refuse("execArgv", "an array of strings", execArgv)
  }
  return {
    url: toUrl(module),
    tsx: findTsx(execArgv ?? process.execArgv),
    size,
    killAfter: toKillAfter(options.killAfter),
    workerOptions: { resourceLimits, workerData: snapshot(options.workerData), execArgv: execArgv && [...execArgv] }
  }
}
