import type * as Command from "@effect/platform/Command"
import { ExitCode } from "@effect/platform/CommandExecutor"
import { BadArgument, type PlatformError, SystemError, type SystemErrorReason } from "@effect/platform/Error"
import type * as Stdio from "@parallelizer/core/Stdio"
import type * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import * as Option from "effect/Option"
import * as Stream from "effect/Stream"
import { type ChildProcess, spawn } from "node:child_process"
import { existsSync } from "node:fs"

const hasGroups = process.platform !== "win32"

const reasons: Record<string, SystemErrorReason> = {
  EACCES: "PermissionDenied",
  ENOENT: "NotFound",
  ENOTDIR: "BadResource",
  EPERM: "PermissionDenied"
}

/**
 * One process, in a process group of its own.
 *
 * Not `@effect/platform`'s executor: that leaves an unused stdin open, never reads the stderr of a pipeline's earlier
 * commands, waits for ever for a process that ignores SIGTERM, and listens for output only after the start, while Node
 * drops the output of a process that has ended with no listener.
 */
export class Child {
  isClosed = false
  private readonly handle: ChildProcess | undefined = undefined
  private isTerminating = false
  private startError: unknown = undefined
  private readError: unknown = undefined
  private events = 0
  /** What to call at the next event of any kind. */
  private readonly watchers = new Set<() => void>()

  /** Starts the process, with the stdout of `before` as its stdin if there is one. */
  constructor(
    readonly command: Command.StandardCommand,
    before: Child | undefined
  ) {
    const { stdin } = command
    const input = before !== undefined || typeof stdin !== "string" ? "pipe" : stdin === "pipe" ? "ignore" : "inherit"
    try {
      this.handle = spawn(command.command, command.args, {
        stdio: [input, "pipe", "pipe"],
        cwd: Option.getOrUndefined(command.cwd),
        env: { ...(command.extendEnv ? process.env : {}), ...Object.fromEntries(command.env) },
        shell: command.shell,
        uid: Option.getOrUndefined(command.uid),
        gid: Option.getOrUndefined(command.gid),
        detached: hasGroups
      })
    } catch (error) {
      this.startError = error
      this.isClosed = true
      return
    }
    this.listen(this.handle)
    before?.pipeTo(this)
  }

  readonly started: Effect.Effect<void, PlatformError> = Effect.flatMap(
    this.until(() => this.handle?.pid !== undefined || this.startError !== undefined),
    () => (this.handle?.pid === undefined ? Effect.fail(this.failure("spawn", this.startError)) : Effect.void)
  )

  /** Waits until the process has ended, and its output has been read to the end. */
  readonly closed: Effect.Effect<void> = this.until(() => this.isClosed)

  readonly exitCode: Effect.Effect<ExitCode, PlatformError> = Effect.flatMap(this.closed, () => {
    const { exitCode, signalCode } = this.handle!
    if (exitCode !== null) return Effect.succeed(ExitCode(exitCode))
    return Effect.fail(this.failure("exitCode", new Error(`the process was ended by ${signalCode}`)))
  })

  /** Gives the next bytes each time it is run, and nothing at the end. */
  read(name: Stdio.StreamName): Effect.Effect<Uint8Array | undefined, PlatformError> {
    const stream = this.handle![name]!
    const next: Effect.Effect<Uint8Array | undefined, PlatformError> = Effect.suspend(() => {
      const bytes = stream.read() as Uint8Array | null
      if (bytes !== null) return Effect.succeed(bytes)
      if (this.readError !== undefined) return Effect.fail(this.failure("read", this.readError))
      if (stream.destroyed) return Effect.succeed(undefined)
      // An event may be the end of the stream, which only another `read` turns into its close.
      const seen = this.events
      return Effect.zipRight(
        this.until(() => this.events !== seen),
        next
      )
    })
    return next
  }

  /** Writes the input to stdin and closes it. A process that stops reading just ends the input early. */
  feed(input: Stream.Stream<Uint8Array, PlatformError>): Effect.Effect<void, PlatformError> {
    const stdin = this.handle!.stdin!
    const write = (bytes: Uint8Array) =>
      Effect.async<boolean>((resume) => void stdin.write(bytes, (error) => resume(Effect.succeed(!error))))
    return Effect.map(Stream.runForEachWhile(input, write), () => void stdin.end())
  }

  /** Ends the process group, and waits for the process. Must be run uninterruptibly. */
  terminate(killAfter: Duration.Duration): Effect.Effect<void> {
    const { stderr, stdin, stdout } = this.handle!
    const kill = Effect.sync(() => {
      this.signal("SIGKILL")
      // A descendant that has left the group may hold these open.
      for (const stream of [stdin, stdout, stderr]) stream?.destroy()
    })
    const ask = Effect.suspend(() => {
      this.isTerminating = true
      this.signal("SIGTERM")
      // Read and dropped, so that the process is neither held up nor killed by its own last words.
      for (const stream of [stdout?.unpipe(), stderr])
        stream
          ?.removeAllListeners("readable")
          .on("data", () => {})
          .resume()
      return Effect.forkDaemon(Effect.interruptible(Effect.delay(kill, killAfter)))
    })
    return Effect.acquireUseRelease(ask, () => this.closed, Fiber.interrupt)
  }

  private readonly notify = (): void => {
    this.events++
    for (const watcher of this.watchers) watcher()
  }

  private until(condition: () => boolean): Effect.Effect<void> {
    return Effect.async((resume) => {
      const watcher = () => {
        if (!condition()) return
        this.watchers.delete(watcher)
        resume(Effect.void)
      }
      this.watchers.add(watcher)
      watcher()
    })
  }

  private listen(handle: ChildProcess): void {
    handle.on("error", (error) => {
      this.startError ??= error
      this.isClosed ||= handle.pid === undefined
      this.notify()
    })
    handle.on("close", () => {
      // A descendant that does not hold the output cannot be waited for, and may have ignored SIGTERM.
      if (this.isTerminating && hasGroups) this.signal("SIGKILL")
      this.isClosed = true
      this.notify()
    })
    // A process need not read its input.
    handle.stdin?.on("error", () => {})
    for (const stream of [handle.stdout, handle.stderr]) {
      stream?.on("readable", this.notify).on("close", this.notify)
      stream?.on("error", (error) => (this.readError ??= error))
    }
  }

  /**
   * Node connects children by sockets, where a writer whose reader has gone gets an error to complain about. So the bytes
   * pass through this process, which sends the SIGPIPE that a pipe would.
   */
  pipeTo(next: Child): void {
    const [from, to] = [this.handle?.stdout, next.handle?.stdin]
    if (!from || !to) return
    from.off("readable", this.notify).pipe(to)
    to.once("close", () => {
      const breakPipe = () => {
        if (hasGroups) this.signal("SIGPIPE")
        from.destroy()
      }
      from.unpipe(to).once("data", breakPipe).resume()
    })
  }

  private signal(signal: NodeJS.Signals): void {
    const pid = this.handle?.pid
    if (pid === undefined || this.isClosed) return
    try {
      process.kill(hasGroups ? -pid : pid, signal)
    } catch {
      // The group has ended already.
    }
  }

  private failure(method: string, cause: unknown): PlatformError {
    const { code = "", message, syscall } = cause as NodeJS.ErrnoException
    if (code.startsWith("ERR_")) return new BadArgument({ module: "Command", method, description: message, cause })
    const { args, command, cwd } = this.command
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
}
