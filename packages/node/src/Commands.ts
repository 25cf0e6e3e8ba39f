/** Child processes whose output goes to the current `Stdio`, and so takes its turn inside a task of `Output`. */
import { type Command, ExitCode, isCommand, killAfterOf, type PlatformError, stagesOf } from "#effect/commands"
import { callback, type DurationInput, forkDetached } from "#effect/names"
import { fromPull } from "#effect/streams"
import type { OutputError } from "@parallelizer/core/Errors"
import * as Stdio from "@parallelizer/core/Stdio"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import * as Stream from "effect/Stream"
import type { Writable } from "node:stream"
import { failure } from "./internal/commands/failure.js"
import { sharingFate } from "./internal/commands/parent.js"
import { type Output, Processes } from "./internal/commands/Processes.js"
import * as turns from "./internal/commands/turns.js"
import { check, toKillAfter } from "./internal/options.js"

/** Options of `run`. */
export interface Options {
  /** How long a command may go on after it was asked to end, before it gets SIGKILL. Default: 1 second. */
  readonly killAfter?: DurationInput | undefined
}

type Failure = PlatformError | OutputError

const copy = (processes: Processes, output: Output, stdio: Stdio.Stdio): Effect.Effect<void, Failure> => {
  const { name, reader, stage } = output
  const [sink, writer] = [stage[name], stdio[name]]
  // Gives the next bytes, and nothing at the end.
  const read = Effect.flatMap(
    processes.changes.until(() => !reader.isEmpty || reader.isClosed),
    () =>
      reader.isEmpty && reader.error !== undefined
        ? Effect.fail(failure(stage, "read", reader.error))
        : Effect.succeed(reader.take())
  )
  if (typeof sink !== "object") {
    const loop: Effect.Effect<void, Failure> = Effect.flatMap(read, (bytes) =>
      bytes === undefined ? Effect.void : Effect.andThen(writer.write(bytes), loop)
    )
    return loop
  }
  const pull = Effect.map(read, (bytes) => (bytes === undefined ? [] : [bytes]))
  return Stream.runForEach(Stream.transduce(fromPull(pull), sink), (bytes) => writer.write(bytes))
}

/** Writes the input to stdin and closes it. A process that stops reading just ends the input early. */
const feed = (stdin: Writable, input: Stream.Stream<Uint8Array, PlatformError>): Effect.Effect<void, PlatformError> => {
  const write = (bytes: Uint8Array) =>
    callback<boolean>((resume) => void stdin.write(bytes, (error) => resume(Effect.succeed(!error))))
  return Effect.map(Stream.runForEachWhile(input, write), () => void stdin.end())
}

const closed = (processes: Processes): Effect.Effect<void> => processes.changes.until(() => processes.isClosed)

/** Runs a pipeline whose processes have all started. */
const attend = (processes: Processes, stdio: Stdio.Stdio): Effect.Effect<ExitCode, Failure> => {
  const { handle, stage } = processes.children.at(-1)!
  const exitCode = Effect.flatMap(closed(processes), () =>
    handle!.exitCode === null
      ? Effect.fail(failure(stage, "exitCode", new Error(`the process was ended by ${handle!.signalCode}`)))
      : Effect.succeed(ExitCode(handle!.exitCode))
  )
  const copies = processes.outputs.map((output) => copy(processes, output, stdio))
  const output = Effect.andThen(Effect.all(copies, { concurrency: "unbounded", discard: true }), exitCode)
  const { stdin } = processes.stages[0]!
  // The input may be endless, so its end is not waited for. Its failure ends the command.
  return typeof stdin !== "object"
    ? output
    : Effect.raceFirst(output, Effect.interruptible(Effect.andThen(feed(processes.input!, stdin), Effect.never)))
}

/** Ends whatever still runs, and waits for it. Must be run uninterruptibly. */
const terminate = (processes: Processes, killAfter: number): Effect.Effect<void> =>
  Effect.suspend(() => {
    if (processes.isClosed) return Effect.void
    processes.askToEnd()
    const kill = Effect.sync(() => processes.kill())
    const deadline = forkDetached(Effect.interruptible(Effect.delay(kill, killAfter)))
    // A descendant that does not hold the output cannot be waited for, and may have ignored SIGTERM.
    return Effect.acquireUseRelease(
      deadline,
      () => Effect.andThen(closed(processes), kill),
      (fiber) => Fiber.interrupt(fiber)
    )
  })

/**
 * Runs a command or a pipeline, and gives its exit code, zero or not, once it has exited and its output has been written.
 * It fails if a process cannot start, or if the last was ended by a signal. While other commands hold the descriptors
 * that it needs, it waits for its turn. A command that writes faster than its output is taken is held back. Its stdin is
 * empty unless the command gives one.
 *
 * Interruption or a failed write sends SIGTERM to the command and its descendants, SIGKILL after `killAfter`, and waits.
 * They are ended too when this process exits or dies of a signal that it can catch, and they stop with it at Ctrl-Z.
 *
 * @example
 * ```ts effect3
 * import { Command } from "@effect/platform"
 * import { Commands, NodeStdio } from "@parallelizer/node"
 * import { Effect } from "effect"
 *
 * const program = Commands.run(Command.make(process.execPath, "--print", "6 * 7"))
 * await Effect.runPromise(Effect.provide(program, NodeStdio.layer)) // Output: 42
 * ```
 *
 * @example
 * ```ts effect4
 * import { Commands, NodeStdio } from "@parallelizer/node"
 * import { Effect } from "effect"
 * import { ChildProcess } from "effect/process"
 *
 * const program = Commands.run(ChildProcess.make(process.execPath, ["--print", "6 * 7"]))
 * await Effect.runPromise(Effect.provide(program, NodeStdio.layer)) // Output: 42
 * ```
 */
export const run = (
  command: Command,
  options: Options = {}
): Effect.Effect<ExitCode, PlatformError | OutputError, Stdio.Stdio> =>
  Effect.gen(function* () {
    check(isCommand(command), "command", "one of Effect's Commands", command)
    const stdio = yield* Stdio.Stdio
    const killAfter = toKillAfter(options.killAfter === undefined ? killAfterOf(command) : options.killAfter)
    const processes: Processes = new Processes(yield* stagesOf(command), killAfter, () => turns.release(processes))
    const running = Effect.flatMap(turns.start(processes), () => attend(processes, stdio))
    return yield* sharingFate(processes, Effect.ensuring(running, terminate(processes, killAfter)))
  })
