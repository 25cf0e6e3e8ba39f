/** Commands and their errors as `@effect/platform` has them, on Effect 3. */
import * as Commands from "@effect/platform/Command"
import { BadArgument, type PlatformError, SystemError } from "@effect/platform/Error"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import type { Problem, Stage } from "../commands/Stage.js"

export { type Command, isCommand } from "@effect/platform/Command"
export { ExitCode } from "@effect/platform/CommandExecutor"
export type { PlatformError } from "@effect/platform/Error"

export const toError = ({ reason, ...fields }: Problem): PlatformError =>
  reason === "BadArgument"
    ? new BadArgument({
        module: "Command",
        method: fields.method,
        description: fields.description,
        cause: fields.cause
      })
    : new SystemError({ reason, module: "Command", ...fields })

const toStage = (of: Commands.StandardCommand): Stage<PlatformError> => ({
  program: of.command,
  args: of.args,
  name: [of.command, ...of.args].join(" "),
  hasSecrets: false,
  options: {
    cwd: Option.getOrUndefined(of.cwd),
    env: { ...(of.extendEnv ? process.env : {}), ...Object.fromEntries(of.env) },
    shell: of.shell,
    uid: Option.getOrUndefined(of.uid),
    gid: Option.getOrUndefined(of.gid)
  },
  killSignal: "SIGTERM",
  stdin: of.stdin === "pipe" ? "ignore" : of.stdin,
  stdout: typeof of.stdout === "string" ? "stdio" : of.stdout,
  stderr: typeof of.stderr === "string" ? "stdio" : of.stderr
})

export const stagesOf = (command: Commands.Command): Effect.Effect<Array<Stage<PlatformError>>, PlatformError> =>
  Effect.sync(() => Commands.flatten(command).map(toStage))

/** How long the command itself says that it may take to end. */
export const killAfterOf = (_command: Commands.Command): undefined => undefined
