/** Commands and their errors as `effect/process` has them, on Effect 4. */
import type * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import { badArgument, type PlatformError, systemError } from "effect/PlatformError"
import type { Command, CommandOptions, StandardCommand } from "effect/process/ChildProcess"
import * as CommandLine from "effect/process/CommandLine"
import * as Redacted from "effect/Redacted"
import * as Sink from "effect/Sink"
import * as Stream from "effect/Stream"
import { constants } from "node:os"
import type { Destination, Problem, Stage } from "../commands/Stage.js"

export type { PlatformError } from "effect/PlatformError"
export { type Command, isCommand } from "effect/process/ChildProcess"
export { ExitCode } from "effect/process/ChildProcessSpawner"

export const toError = ({ pathOrDescriptor, reason, syscall, ...fields }: Problem): PlatformError =>
  reason === "BadArgument"
    ? badArgument({ module: "ChildProcess", ...fields })
    : systemError({ _tag: reason, module: "ChildProcess", pathOrDescriptor, syscall, ...fields })

const refuse = (description: string) =>
  Effect.fail(badArgument({ module: "ChildProcess", method: "spawn", description: `Commands.run ${description}` }))

const reveal = <A>(word: A | Redacted.Redacted<string>) =>
  (Redacted.isRedacted(word) ? Redacted.value(word) : word) as A

const toDestination = (given: CommandOptions["stdout"]): Destination<PlatformError> => {
  const output = typeof given === "object" && !Sink.isSink(given) ? given.stream : given
  return output === undefined || (typeof output === "string" && output !== "ignore") ? "stdio" : output
}

const toStage = ({ args, command, options }: StandardCommand): Effect.Effect<Stage<PlatformError>, PlatformError> => {
  const { cwd, env = {}, extendEnv, killSignal = "SIGTERM", shell, stdin = "pipe", windowsHide = true } = options
  const { endOnDone, stream } = typeof stdin === "object" && !Stream.isStream(stdin) ? stdin : { stream: stdin }
  if (Object.keys(options.additionalFds ?? {}).length > 0) return refuse("does not support additionalFds")
  if (endOnDone === false) return refuse("closes stdin after its Stream, so it does not support endOnDone: false")
  if (shell && args.length > 0) return refuse("takes no arguments with shell, which would not quote them")
  if (!Object.hasOwn(constants.signals, killSignal)) return refuse(`cannot send ${killSignal} on this system`)
  const own = Object.entries(env).map(([name, value]) => [name, reveal<string | undefined>(value)] as const)
  const inherited = extendEnv || options.env === undefined ? process.env : {}
  return Effect.succeed({
    program: command,
    args: args.map(reveal<string>),
    name: CommandLine.display([command, ...args]),
    hasSecrets: [...args, ...Object.values(env)].some(Redacted.isRedacted),
    options: { cwd, env: { ...inherited, ...Object.fromEntries(own) }, shell, windowsHide },
    killSignal: killSignal as NodeJS.Signals,
    stdin: stream === "pipe" || stream === "overlapped" ? "ignore" : stream,
    stdout: toDestination(options.stdout),
    stderr: toDestination(options.stderr)
  })
}

export const stagesOf = (command: Command): Effect.Effect<Array<Stage<PlatformError>>, PlatformError> => {
  if (command._tag === "StandardCommand") return Effect.map(toStage(command), (stage) => [stage])
  const { from = "stdout", to = "stdin" } = command.options
  if (from !== "stdout" || to !== "stdin") return refuse(`pipes only from stdout to stdin, not from ${from} to ${to}`)
  return Effect.zipWith(stagesOf(command.left), stagesOf(command.right), (left, right) => [...left, ...right])
}

/** How long the command itself says that it may take to end. In a pipeline, the last that says so counts. */
export const killAfterOf = (command: Command): Duration.Input | undefined =>
  command._tag === "StandardCommand"
    ? command.options.forceKillAfter
    : (killAfterOf(command.right) ?? killAfterOf(command.left))
