import { Command, Error as PlatformError } from "@effect/platform"
import { describe, expect, it } from "@effect/vitest"
import { Output, Stdio } from "@parallelizer/core"
import { Commands } from "@parallelizer/node"
import { TestStdio } from "@parallelizer/testing"
import { Deferred, Effect, Fiber, Sink, Stream, TestClock } from "effect"
import { existsSync, readFileSync } from "node:fs"

const sh = (script: string, ...args: Array<string>) => Command.make("sh", "-c", script, "sh", ...args)
const run = (command: Command.Command) => TestStdio.capture(Commands.run(command))
const turn = Effect.async<void>((resume) => void setImmediate(resume, Effect.void))

// An orphan stays a zombie where nobody reaps it.
const isAlive = (pid: number) =>
  existsSync(`/proc/${pid}`) && !/\) [ZX]/.test(readFileSync(`/proc/${pid}/stat`, "utf8"))

/** Starts a command that prints process ids, and gives them. Its first write never returns. */
const stuck = (command: Command.Command, options?: Commands.Options) =>
  Effect.gen(function* () {
    const first = yield* Deferred.make<string>()
    const writer = {
      write: (chunk: string | Uint8Array) =>
        Effect.zipRight(Deferred.succeed(first, Buffer.from(chunk).toString()), Effect.never)
    }
    const running = Effect.provideService(Commands.run(command, options), Stdio.Stdio, {
      stdout: writer,
      stderr: writer
    })
    const fiber = yield* Effect.fork(running)
    return { fiber, pids: (yield* Deferred.await(first)).split("\n")[0]!.split(" ").map(Number) }
  })

describe.runIf(process.platform === "linux")("Commands.run", () => {
  it.effect("sends both streams to Stdio, and gives any exit code", () =>
    Effect.gen(function* () {
      const command = sh('echo "$1 $NAME $PWD"; echo no >&2; exit 3', "$(a b)").pipe(
        Command.env({ NAME: "n" }),
        Command.workingDirectory("/")
      )
      expect(yield* run(command)).toMatchObject({ stdout: "$(a b) n /\n", stderr: "no\n", result: { value: 3 } })
    })
  )

  it.effect("loses nothing of 100 short commands at once, under a memory limit", () =>
    Effect.gen(function* () {
      const all = Output.forEach(100, (n) => Commands.run(Command.make("echo", `${n}`)), { memoryLimit: 10 })
      const { stdout } = yield* TestStdio.capture(all)
      expect(stdout).toBe(Array.from({ length: 100 }, (_, n) => `${n}\n`).join(""))
    })
  )

  it.effect("passes binary data through stdin, a pipeline and stdout", () =>
    Effect.gen(function* () {
      const stdio = yield* TestStdio.make
      const bytes = Buffer.alloc(3_000_000, Uint8Array.of(0, 255, 10, 13, 0xc3, 7, 128))
      const command = Command.make("cat").pipe(Command.pipeTo(Command.make("cat")), Command.stdin(Stream.make(bytes)))
      yield* Effect.provideService(Commands.run(command), Stdio.Stdio, stdio)
      expect(bytes.equals(yield* stdio.bytes())).toBe(true)
    })
  )

  it.effect("gives an empty stdin by default, and does not mind one that is left unread", () =>
    Effect.gen(function* () {
      expect(yield* run(Command.make("cat"))).toMatchObject({ combined: "", result: { value: 0 } })
      const endless = Stream.repeatValue(Buffer.from("y\n".repeat(1000)))
      const head = Command.stdin(Command.make("head", "-1"), endless)
      expect(yield* run(head)).toMatchObject({ combined: "y\n", result: { value: 0 } })
    })
  )

  it.effect("ends a pipeline as a shell does, with the stderr of every command", () =>
    Effect.gen(function* () {
      const command = Command.pipeTo(sh("echo first >&2; exec yes"), Command.make("head", "-1"))
      expect(yield* run(command)).toMatchObject({ stdout: "y\n", stderr: "first\n", result: { value: 0 } })
    })
  )

  it.effect("treats inherit as the current Stdio, and applies a Sink", () =>
    Effect.gen(function* () {
      const upper = Sink.foldLeft(Buffer.alloc(0), (all, bytes: Uint8Array) =>
        Buffer.from(all.toString() + Buffer.from(bytes).toString().toUpperCase())
      )
      const command = sh("echo a; echo b >&2").pipe(Command.stdout(upper), Command.stderr("inherit"))
      expect(yield* run(command)).toMatchObject({ stdout: "A\n", stderr: "b\n" })
    })
  )

  const errorsModule = "forkChild" in Effect ? "ChildProcess" : "Command"
  const broken = new PlatformError.BadArgument({ module: "Stream", method: "read", description: "no input" })
  it.effect.each([
    { command: Command.make("no-such-program"), text: `NotFound: ${errorsModule}.spawn (no-such-program)` },
    { command: Command.pipeTo(Command.make("yes"), Command.make("no-such-program")), text: "no-such-program" },
    { command: Command.pipeTo(Command.make("no-such-program"), Command.make("cat")), text: "no-such-program" },
    { command: Command.make("/"), text: "PermissionDenied" },
    { command: Command.workingDirectory(Command.make("true"), "/no/such"), text: "directory /no/such does not exist" },
    { command: Command.make("echo", "a\0"), text: "null bytes" },
    { command: sh("kill -KILL $$"), text: "ended by SIGKILL" },
    { command: Command.stdin(Command.make("cat"), Stream.fail(broken)), text: "no input" }
  ])("fails with the cause: $text", ({ command, text }) =>
    Effect.map(run(command), ({ result }) => {
      expect(result).toMatchObject({ _tag: "Failure", error: { message: expect.stringContaining(text) } })
    })
  )

  it.effect("refuses a line of text in place of a command", () =>
    Effect.map(run("ls -l" as never), ({ result }) =>
      expect(result).toMatchObject({ _tag: "Panic", defect: { _tag: "InvalidOptionError", option: "command" } })
    )
  )

  it.effect("ends the command when a write fails", () =>
    Effect.gen(function* () {
      const stdio = yield* Effect.tap(TestStdio.make, (stdio) => stdio.fail("stdout"))
      const error = yield* Effect.flip(Effect.provideService(Commands.run(Command.make("yes")), Stdio.Stdio, stdio))
      expect(error._tag).toBe("OutputError")
    })
  )

  it.effect("holds a command back while its output is not taken", () =>
    Effect.gen(function* () {
      const { fiber, pids } = yield* stuck(sh("echo $$; exec yes"))
      yield* Effect.repeatN(turn, 5000)
      const written = Number(/wchar: (\d+)/.exec(readFileSync(`/proc/${pids[0]}/io`, "utf8"))![1])
      yield* Fiber.interrupt(fiber)
      expect(written).toBeLessThan(2_000_000)
    })
  )

  it.effect("interruption ends the command and its descendants", () =>
    Effect.gen(function* () {
      const { fiber, pids } = yield* stuck(sh("sleep 100 & echo $$ $!; wait"))
      expect(pids.map(isAlive)).toEqual([true, true])
      yield* Fiber.interrupt(fiber)
      expect(isAlive(pids[0]!)).toBe(false)
      // A process closes its streams a moment before it has ended.
      yield* Effect.repeat(turn, { while: () => isAlive(pids[1]!) })
    })
  )

  it.effect("kills a descendant that ignores SIGTERM and does not hold the output", () =>
    Effect.gen(function* () {
      const descendant = "trap '' TERM; exec 3>&1 >/dev/null 2>&1; echo $$ >&3; exec sleep 100 3>&-"
      const { fiber, pids } = yield* stuck(sh('sh -c "$1" & wait', descendant))
      yield* Fiber.interrupt(fiber)
      yield* Effect.repeat(turn, { while: () => isAlive(pids[0]!) })
      expect(isAlive(pids[0]!)).toBe(false)
    })
  )

  it.effect("kills a command that ignores SIGTERM, after killAfter", () =>
    Effect.gen(function* () {
      const { fiber, pids } = yield* stuck(sh("trap '' TERM; echo $$; exec sleep 100"), { killAfter: "5 seconds" })
      const interrupting = yield* Effect.fork(Fiber.interrupt(fiber))
      yield* Effect.all([turn, TestClock.adjust("4 seconds"), turn])
      expect(isAlive(pids[0]!)).toBe(true)
      yield* Effect.zipRight(TestClock.adjust("1 second"), Fiber.join(interrupting))
      expect(isAlive(pids[0]!)).toBe(false)
    })
  )
})
