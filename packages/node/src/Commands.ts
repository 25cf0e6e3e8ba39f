/** Child processes whose output goes to the current `Stdio`, and so takes its turn inside a task of `Output`. */
import * as Command from "@effect/platform/Command"
import { ExitCode } from "@effect/platform/CommandExecutor"
import type { PlatformError } from "@effect/platform/Error"
import type { OutputError } from "@parallelizer/core/Errors"
import * as Stdio from "@parallelizer/core/Stdio"
import * as Chunk from "effect/Chunk"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import * as Option from "effect/Option"
import * as Stream from "effect/Stream"
import type { Writable } from "node:stream"
import { failure } from "./internal/commands/failure.js"
import { sharingFate } from "./internal/commands/parent.js"
import { type Output, Processes } from "./internal/commands/Processes.js"
import * as turns from "./internal/commands/turns.js"
import { toKillAfter } from "./internal/options.js"

/** Options of `run`. */
export interface Options {
  /** How long a command may go on after it was asked to end, before it gets SIGKILL. Default: 1 second. */
  readonly killAfter?: Duration.DurationInput | undefined
}

type Failure = PlatformError | OutputError

const copy = (processes: Processes, output: Output, stdio: Stdio.Stdio): Effect.Effect<void, Failure> => {
  const { command, name, reader } = output
  const [sink, writer] = [command[name], stdio[name]]
  // Gives the next bytes, and nothing at the end.
  const read = Effect.flatMap(
    processes.changes.until(() => !reader.isEmpty || reader.isClosed),
    () =>
      reader.isEmpty && reader.error !== undefined
        ? Effect.fail(failure(command, "read", reader.error))
        : Effect.succeed(reader.take())
  )
  if (typeof sink === "string") {
    const loop: Effect.Effect<void, Failure> = Effect.flatMap(read, (bytes) =>
      bytes === undefined ? Effect.void : Effect.zipRight(writer.write(bytes), loop)
    )
    return loop
  }
  const pull = Effect.flatMap(Effect.asSomeError(read), (bytes) =>
    bytes === undefined ? Effect.fail(Option.none()) : Effect.succeed(Chunk.of(bytes))
  )
  return Stream.runForEach(Stream.transduce(Stream.repeatEffectChunkOption(pull), sink), (bytes) => writer.write(bytes))
}

/** Writes the input to stdin and closes it. A process that stops reading just ends the input early. */
const feed = (stdin: Writable, input: Stream.Stream<Uint8Array, PlatformError>): Effect.Effect<void, PlatformError> => {
  const write = (bytes: Uint8Array) =>
    Effect.async<boolean>((resume) => void stdin.write(bytes, (error) => resume(Effect.succeed(!error))))
  return Effect.map(Stream.runForEachWhile(input, write), () => void stdin.end())
}

const closed = (processes: Processes): Effect.Effect<void> => processes.changes.until(() => processes.isClosed)

/** Runs a pipeline whose processes have all started. */
const attend = (processes: Processes, stdio: Stdio.Stdio): Effect.Effect<ExitCode, Failure> => {
  const { command, handle } = processes.children.at(-1)!
  const exitCode = Effect.flatMap(closed(processes), () =>
    handle!.exitCode === null
      ? Effect.fail(failure(command, "exitCode", new Error(`the process was ended by ${handle!.signalCode}`)))
      : Effect.succeed(ExitCode(handle!.exitCode))
  )
  const copies = processes.outputs.map((output) => copy(processes, output, stdio))
  const output = Effect.zipRight(Effect.all(copies, { concurrency: "unbounded", discard: true }), exitCode)
  const { stdin } = processes.stages[0]!
  // The input may be endless, so its end is not waited for. Its failure ends the command.
  return typeof stdin === "string"
    ? output
    : Effect.raceFirst(output, Effect.interruptible(Effect.zipRight(feed(processes.input!, stdin), Effect.never)))
}

/** Ends whatever still runs, and waits for it. Must be run uninterruptibly. */
const terminate = (processes: Processes, killAfter: Duration.Duration): Effect.Effect<void> =>
  Effect.suspend(() => {
    if (processes.isClosed) return Effect.void
    processes.askToEnd()
    const kill = Effect.sync(() => processes.kill())
    const deadline = Effect.forkDaemon(Effect.interruptible(Effect.delay(kill, killAfter)))
    // A descendant that does not hold the output cannot be waited for, and may have ignored SIGTERM.
    return Effect.acquireUseRelease(deadline, () => Effect.zipRight(closed(processes), kill), Fiber.interrupt)
  })

/**
 * Runs a command or a pipeline, and gives its exit code, zero or not, once it has exited and its output has been written.
 * It fails if a process cannot start, or if the last was ended by a signal. While other commands hold the descriptors
 * that it needs, it waits for its turn. A command that writes faster than its output is taken is held back. Its stdin is
 * empty unless `Command.stdin` or `Command.feed` says otherwise.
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
 */
export const run = (
  command: Command.Command,
  options: Options = {}
): Effect.Effect<ExitCode, PlatformError | OutputError, Stdio.Stdio> =>
  Effect.flatMap(Stdio.Stdio, (stdio) => {
    const killAfter = toKillAfter(options.killAfter)
    const stages = Command.flatten(command)
    const processes: Processes = new Processes(stages, Duration.toMillis(killAfter), () => turns.release(processes))
    const running = Effect.flatMap(turns.start(processes), () => attend(processes, stdio))
    return sharingFate(processes, Effect.ensuring(running, terminate(processes, killAfter)))
  })
