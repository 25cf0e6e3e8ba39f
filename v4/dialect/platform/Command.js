// The part of @effect/platform's Command that the tests use, as commands of effect/process.
import { dual } from "effect/Function"
import { ChildProcess } from "effect/process"
import * as Stream from "effect/Stream"

export const { pipeTo, setCwd: workingDirectory } = ChildProcess

/** The input goes to the first command of a pipeline, and the other options to the last. */
const withOptions = (command, options) => {
  if (command._tag === "StandardCommand")
    return ChildProcess.make(command.command, command.args, { ...command.options, ...options })
  const { left, right } = command
  return "stdin" in options ? pipeTo(withOptions(left, options), right) : pipeTo(left, withOptions(right, options))
}

export const make = (program, ...args) => ChildProcess.make(program, args, { extendEnv: true })
export const env = ChildProcess.setEnv
export const stdin = dual(2, (command, stdin) => withOptions(command, { stdin }))
export const stdout = dual(2, (command, stdout) => withOptions(command, { stdout }))
export const stderr = dual(2, (command, stderr) => withOptions(command, { stderr }))
export const feed = dual(2, (command, text) => stdin(command, Stream.make(Buffer.from(text))))
