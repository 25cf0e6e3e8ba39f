import { Command } from "@effect/platform"
import { describe, expect, it } from "@effect/vitest"
import { Stdio } from "@parallelizer/core"
import { Commands } from "@parallelizer/node"
import { TestStdio } from "@parallelizer/testing"
import { Deferred, Effect, Fiber } from "effect"
import { spawnSync } from "node:child_process"
import { afterEach, beforeEach, onTestFinished } from "vitest"

const sh = (script: string) => Command.make("sh", "-c", script)
const run = (command: Command.Command) => TestStdio.capture(Commands.run(command))
const turn = Effect.async<void>((resume) => void setImmediate(resume, Effect.void))
const isAlive = (pid: number) => spawnSync("grep", ["-q", ") [^ZX]", `/proc/${pid}/stat`]).status === 0

describe.runIf(process.platform === "linux")("as under a shell", () => {
  it.effect.each(
    [
      ["echo warning >/dev/stderr; echo a >/dev/stdout; echo b >>/dev/fd/1"],
      ["sleep 0.1; cat /dev/stdin"],
      ["tee /dev/stderr", "cat /dev/stdin >/dev/stdout"],
      ["test -p /dev/stdin && test -p /dev/stdout && test -p /dev/stderr && echo pipes; ls /proc/self/fd"],
      ["yes; echo ended with $? >&2", "head -1"],
      ["(sleep 0.4; echo late) & echo early", "cat"]
    ].map((stages) => ({ stages }))
  )("gives what sh gives: $stages", ({ stages }) =>
    Effect.gen(function* () {
      const line = stages.map((_, index) => `sh -c "$${index}"`).join(" | ")
      // Each of the three streams is a pipe.
      const piped = `exec 3>&1; { echo in | { ${line}; } 3>&- | cat >&3; } 2>&1 | cat >&2`
      const { stderr, stdout } = spawnSync("sh", ["-c", piped, ...stages], { encoding: "utf8" })
      expect(stdout).not.toBe("")
      const command = stages.map(sh).reduce((left, right) => Command.pipeTo(left, right))
      expect(yield* run(Command.feed(command, "in\n"))).toMatchObject({ stdout, stderr, result: { value: 0 } })
    })
  )

  it.effect("is done when the command is, and leaves its background job alone", () =>
    Effect.gen(function* () {
      const { result, stdout } = yield* run(sh("sleep 100 & echo $!; exit 3"))
      expect(stdout).toMatch(/^\d+\n$/)
      onTestFinished(() => void process.kill(Number(stdout), "SIGKILL"))
      expect([result, isAlive(Number(stdout))]).toMatchObject([{ value: 3 }, true])
    })
  )

  it.effect("is done even if a background job never stops writing", () =>
    Effect.map(run(sh("echo a; while echo b >&2; do sleep 0.01; done &")), (ran) => {
      expect(ran).toMatchObject({ stdout: "a\n", result: { value: 0 } })
    })
  )

  it.effect("keeps what the command wrote, however long after its exit that is taken", () =>
    Effect.gen(function* () {
      // The background job ends when its stderr is closed, which shows that we have stopped reading.
      const script = "while echo >&2; do sleep 0.01; done & echo $!; sleep 0.05; printf a; sleep 0.05; printf %60000s"
      const chunks: Array<Uint8Array> = []
      const write = (chunk: string | Uint8Array) =>
        Effect.suspend(() => {
          chunks.push(chunk as Uint8Array)
          return Effect.asVoid(Effect.repeat(turn, { while: () => isAlive(parseInt(String(chunks[0]))) }))
        })
      const stdio = { stdout: { write }, stderr: { write: () => Effect.void } }
      yield* Effect.provideService(Commands.run(sh(script)), Stdio.Stdio, stdio)
      expect(Buffer.concat(chunks).toString()).toMatch(/^\d+\na {60000}$/)
    })
  )

  it.effect("interruption ends the background job of a stage that has exited", () =>
    Effect.gen(function* () {
      const printed = yield* Deferred.make<number>()
      const writer = { write: (chunk: unknown) => Effect.asVoid(Deferred.succeed(printed, parseInt(String(chunk)))) }
      const job = `while test -e /proc/$0; do sleep 0.01; done; echo $$; exec sleep 100`
      const first = Command.make("sh", "-c", 'sh -c "$0" $$ 2>/dev/null &', job)
      const running = Commands.run(Command.pipeTo(first, sh("cat")))
      const fiber = yield* Effect.fork(Effect.provideService(running, Stdio.Stdio, { stdout: writer, stderr: writer }))
      const pid = yield* Deferred.await(printed)
      expect(isAlive(pid)).toBe(true)
      yield* Fiber.interrupt(fiber)
      yield* Effect.repeat(turn, { while: () => isAlive(pid) })
    })
  )

  it.effect("leaves no listener on the process", () =>
    Effect.gen(function* () {
      const listeners = () =>
        Object.fromEntries(process.eventNames().map((name) => [name, process.listenerCount(name)]))
      const before = listeners()
      yield* Effect.all([run(sh(":")), run(Command.make("no-such-program"))], { concurrency: 2 })
      expect(listeners()).toEqual(before)
    })
  )

  describe("on Node's sockets, which other systems use", () => {
    beforeEach(() => void Object.defineProperty(process, "platform", { value: "darwin" }))
    afterEach(() => void Object.defineProperty(process, "platform", { value: "linux" }))

    it.effect("feeds a pipeline, and breaks the pipe of a writer that nobody reads", () =>
      Effect.gen(function* () {
        const fed = Command.feed(Command.pipeTo(sh("test -S /dev/stdout && cat"), sh("cat")), "in\n")
        expect(yield* run(fed)).toMatchObject({ combined: "in\n", result: { value: 0 } })
        const endless = Command.pipeTo(Command.make("yes"), sh("head -1"))
        expect(yield* run(endless)).toMatchObject({ combined: "y\n", result: { value: 0 } })
      })
    )
  })
})
