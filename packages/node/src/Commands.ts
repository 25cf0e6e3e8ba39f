/** Child processes whose output goes to the current `Stdio`, and so takes its turn inside a task of `Output`. */
import * as Command from "@effect/platform/Command"
import type { ExitCode } from "@effect/platform/CommandExecutor"
import type { PlatformError } from "@effect/platform/Error"
import type { OutputError } from "@parallelizer/core/Errors"
import * as Stdio from "@parallelizer/core/Stdio"
import * as Chunk from "effect/Chunk"
import type * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Stream from "effect/Stream"
import { toKillAfter } from "./internal/options.js"
import { Child } from "./internal/output/Child.js"

/** Options of `run`. */
export interface Options {
  /** How long a command may go on after SIGTERM before it gets SIGKILL. Default: 1 second. */
  readonly killAfter?: Duration.DurationInput | undefined
}

type Failure = PlatformError | OutputError

const copy = (child: Child, name: Stdio.StreamName, writer: Stdio.Writer): Effect.Effect<void, Failure> => {
  const read = child.read(name)
  const sink = child.command[name]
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

/** Runs a pipeline whose processes have all started. */
const attend = (children: ReadonlyArray<Child>, stdio: Stdio.Stdio): Effect.Effect<ExitCode, Failure> => {
  const [first, last] = [children[0]!, children.at(-1)!]
  const copies = [copy(last, "stdout", stdio.stdout), ...children.map((child) => copy(child, "stderr", stdio.stderr))]
  const output = Effect.all(copies, { concurrency: "unbounded", discard: true }).pipe(
    Effect.zipRight(Effect.forEach(children, (child) => child.closed, { discard: true })),
    Effect.zipRight(last.exitCode)
  )
  const { stdin } = first.command
  // The input may be endless, so its end is not waited for. Its failure ends the command.
  return typeof stdin === "string"
    ? output
    : Effect.raceFirst(output, Effect.interruptible(Effect.zipRight(first.feed(stdin), Effect.never)))
}

/**
 * Runs a command or a pipeline, and gives its exit code, zero or not, once its output has been written. It fails if a
 * process cannot start, or if the last was ended by a signal. A command that writes faster than its output is taken is
 * held back. Its stdin is empty unless `Command.stdin` or `Command.feed` says otherwise.
 *
 * Interruption or a failed write sends SIGTERM to the command and its descendants, SIGKILL after `killAfter`, and waits.
 * Descendants that are left when the command has ended and its output is closed get SIGKILL at once.
 */
export const run = (
  command: Command.Command,
  options: Options = {}
): Effect.Effect<ExitCode, PlatformError | OutputError, Stdio.Stdio> =>
  Effect.flatMap(Stdio.Stdio, (stdio) => {
    const killAfter = toKillAfter(options.killAfter)
    const children: Array<Child> = []
    const start = Effect.suspend(() => {
      for (const stage of Command.flatten(command)) children.push(new Child(stage, children.at(-1)))
      return Effect.forEach(children, (child) => child.started, { discard: true })
    })
    const end = Effect.suspend(() => {
      const running = children.filter((child) => !child.isClosed)
      return Effect.forEach(running, (child) => child.terminate(killAfter), { concurrency: "unbounded" })
    })
    return Effect.ensuring(
      Effect.flatMap(start, () => attend(children, stdio)),
      end
    )
  })
