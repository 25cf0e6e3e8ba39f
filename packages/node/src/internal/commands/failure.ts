import { type PlatformError, toError } from "#effect/commands"
import { existsSync } from "node:fs"
import type { Problem, Stage } from "./Stage.js"

const reasons: Record<string, Problem["reason"]> = {
  EACCES: "PermissionDenied",
  ENOENT: "NotFound",
  ENOTDIR: "BadResource",
  EPERM: "PermissionDenied"
}

/** Node's errors list the arguments, and quote a value that Node refuses. */
const withoutSecrets = ({ code, message, syscall }: NodeJS.ErrnoException): NodeJS.ErrnoException =>
  Object.assign(new Error(message.replace(/ Received .*/s, "")), { code, syscall })

/** Effect's error for one of Node's. */
export const failure = (of: Stage, method: string, error: unknown): PlatformError => {
  const cause = of.hasSecrets ? withoutSecrets(error as Error) : (error as NodeJS.ErrnoException)
  const { code = "", message, syscall } = cause
  const reason = code.startsWith("ERR_") ? "BadArgument" : (reasons[code] ?? "Unknown")
  const { cwd } = of.options
  // Node blames the program for a missing directory too.
  const noFolder = reason !== "BadArgument" && method === "spawn" && cwd !== undefined && !existsSync(cwd)
  const description = noFolder ? `the working directory ${cwd} does not exist` : message
  return toError({ reason, method, pathOrDescriptor: of.name, description, syscall, cause })
}

/** Whether the system has run out of descriptors or processes, which the end of another command may cure. */
export const isShortage = ({ cause }: PlatformError): boolean =>
  ["EMFILE", "ENFILE", "EAGAIN"].includes((cause as NodeJS.ErrnoException).code ?? "")
