import type * as Command from "@effect/platform/Command"
import { BadArgument, type PlatformError, SystemError, type SystemErrorReason } from "@effect/platform/Error"
import * as Option from "effect/Option"
import { existsSync } from "node:fs"

const reasons: Record<string, SystemErrorReason> = {
  EACCES: "PermissionDenied",
  ENOENT: "NotFound",
  ENOTDIR: "BadResource",
  EPERM: "PermissionDenied"
}

/** The error of `@effect/platform` for one of Node's. */
export const failure = (of: Command.StandardCommand, method: string, cause: unknown): PlatformError => {
  const { code = "", message, syscall } = cause as NodeJS.ErrnoException
  if (code.startsWith("ERR_")) return new BadArgument({ module: "Command", method, description: message, cause })
  const { args, command, cwd } = of
  // Node blames the program for a missing directory too.
  const noFolder = method === "spawn" && Option.isSome(cwd) && !existsSync(cwd.value)
  return new SystemError({
    reason: reasons[code] ?? "Unknown",
    module: "Command",
    method,
    pathOrDescriptor: [command, ...args].join(" "),
    description: noFolder ? `the working directory ${cwd.value} does not exist` : message,
    syscall,
    cause
  })
}

/** Whether the system has run out of descriptors or processes, which the end of another command may cure. */
export const isShortage = ({ cause }: PlatformError): boolean =>
  ["EMFILE", "ENFILE", "EAGAIN"].includes((cause as NodeJS.ErrnoException).code ?? "")
