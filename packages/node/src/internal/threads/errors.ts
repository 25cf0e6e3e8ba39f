import { errorsOf, interruption, sequential, yieldablePrototype } from "#effect/names"
import * as Cause from "effect/Cause"
import * as Predicate from "effect/Predicate"
import { existsSync } from "node:fs"
import { fileURLToPath } from "node:url"
import { ThreadError } from "../../Errors.js"
import { restoreBuffers } from "./copying.js"
import type { Failure } from "./protocol.js"

const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error))

export const threadError = (reason: ThreadError["reason"], what: string, cause: unknown): ThreadError =>
  new ThreadError({ reason, message: `${what}: ${messageOf(cause)}`, cause })

export const toCause = (failure: Failure): Cause.Cause<unknown> => {
  restoreBuffers(failure)
  for (const [error, properties, isYieldable] of failure.errors) {
    Object.defineProperties(error, properties)
    // Its type says that it can be yielded, or returned from a handler, to fail again.
    if (isYieldable) Object.setPrototypeOf(error, yieldablePrototype)
  }
  const causes = failure.reasons.map(([kind, value]) => (kind === "Fail" ? Cause.fail(value) : Cause.die(value)))
  return causes.length === 0 ? interruption : causes.reduce((all, one) => sequential(all, one))
}

/** What `make` fails with: the module's own error, unless Node's leaves the remedy unsaid. */
export const loadError = (url: string, cause: Cause.Cause<unknown>): unknown => {
  const error = Cause.squash(cause)
  if (errorsOf(cause).length > 0) return error
  if (error instanceof Error) {
    // Node names the importer, and that is the whole of the thread's entry module.
    for (const key of ["message", "stack"] as const) error[key] &&= error[key].replace(/ imported from data:\S+/, "")
  }
  const file = url.startsWith("file:") ? fileURLToPath(url) : url
  const explained = (remedy: string) =>
    new ThreadError({ reason: "Load", message: `Cannot load the task module ${file}: ${remedy}`, cause: error })
  const code = Predicate.hasProperty(error, "code") ? error.code : undefined
  const typeScript =
    'Compile it, run the program with tsx, or install tsx and give the option execArgv: ["--import", "tsx"].'

  if (code === "ERR_MODULE_NOT_FOUND" && messageOf(error).includes(`'${file}'`)) {
    const source = file.replace(/js$/, "ts")
    if (existsSync(source)) return explained(`there is no such file, only ${source}. ${typeScript}`)
    return explained(
      "there is no such file. Check the path, and that the file has been built: " +
        "a bundler needs it as an entry point of its own."
    )
  }
  if (code === "ERR_UNKNOWN_FILE_EXTENSION" && /\.[cm]?tsx?$/.test(file)) {
    return explained(`its thread has no TypeScript loader. ${typeScript}`)
  }
  if (error instanceof ThreadError) return explained(`its thread ended early: ${messageOf(error.cause)}`)
  return error instanceof Error ? error : explained(`it threw ${messageOf(error)}`)
}
