// For Effect 4 only: the options that effect/process has, and @effect/platform's Command lacks.
import { describe, expect, it } from "@effect/vitest"
import { Stdio } from "@parallelizer/core"
import { Commands } from "@parallelizer/node"
import { TestStdio } from "@parallelizer/testing"
import { Deferred, Effect, Fiber, Redacted, Stream } from "effect"
import { ChildProcess } from "effect/process"
import { TestClock } from "effect/testing"
import { closeSync, existsSync, openSync, readFileSync, writeFileSync } from "node:fs"
import { inspect } from "node:util"
import { newPath } from "../journal/support.js"

const sh = (script: string, options?: ChildProcess.CommandOptions) =>
  ChildProcess.make("/bin/sh", ["-c", script], options)
const run = (command: ChildProcess.Command) => TestStdio.capture(Commands.run(command))

/** Starts a command, and waits for its first output. */
const started = (command: ChildProcess.Command) =>
  Effect.gen(function* () {
    const first = yield* Deferred.make<string>()
    const writer = { write: (chunk: string | Uint8Array) => Deferred.succeed(first, Buffer.from(chunk).toString()) }
    const running = Effect.provideService(Commands.run(command), Stdio.Stdio, { stdout: writer, stderr: writer })
    return { fiber: yield* Effect.forkChild(running), output: yield* Deferred.await(first) }
  })

describe.runIf(process.platform === "linux")("a command of effect/process", () => {
  it.effect("may be a template, with or without a shell", () =>
    Effect.gen(function* () {
      const word = "a  $HOME; b"
      expect((yield* run(ChildProcess.make`echo ${word}`)).stdout).toBe(`${word}\n`)
      expect((yield* run(ChildProcess.make({ shell: true })`echo a | tr a b`)).stdout).toBe("b\n")
    })
  )

  it.effect("has this process's variables if it gives none, or asks to extend them", () =>
    Effect.gen(function* () {
      const env = { NAME: Redacted.make("n") }
      const outputs = yield* Effect.forEach([{}, { env }, { env, extendEnv: true }], (options) =>
        run(sh('echo "$NAME,$VITEST"', options))
      )
      expect(outputs.map(({ stdout }) => stdout)).toEqual([",true\n", "n,\n", "n,true\n"])
    })
  )

  it.effect("gets a Redacted word, which no error shows", () =>
    Effect.gen(function* () {
      expect((yield* run(ChildProcess.make`echo ${Redacted.make("hush")}`)).stdout).toBe("hush\n")
      for (const command of [
        ChildProcess.make("no-such-program", [Redacted.make("hush")]),
        ChildProcess.make("echo", [Redacted.make("hush\0")]),
        ChildProcess.make("echo", { env: { NAME: Redacted.make("hush\0") } })
      ]) {
        const { result } = yield* run(command)
        expect(result).toMatchObject({ error: { _tag: "PlatformError" } })
        expect(inspect(result, { depth: null, customInspect: false })).not.toContain("hush")
      }
    })
  )

  it.effect("reads and writes descriptors, which stay open, and drops what it ignores", () =>
    Effect.gen(function* () {
      const [from, to] = yield* Effect.all([newPath, newPath])
      writeFileSync(from, "text")
      const [stdin, stdout] = [openSync(from, "r"), openSync(to, "w")]
      const { combined } = yield* run(sh("cat; echo no >&2", { stdin, stdout: { stream: stdout }, stderr: "ignore" }))
      for (const descriptor of [stdin, stdout]) closeSync(descriptor)
      expect([combined, readFileSync(to, "utf8")]).toEqual(["", "text"])
    })
  )

  it.effect("is ended by its own killSignal", () =>
    Effect.gen(function* () {
      const path = yield* newPath
      const script = `trap 'echo USR1 > "$FILE"; exit' USR1; echo ready; while :; do :; done`
      const { fiber } = yield* started(sh(script, { killSignal: "SIGUSR1", env: { FILE: path } }))
      yield* Fiber.interrupt(fiber)
      expect(readFileSync(path, "utf8")).toBe("USR1\n")
    })
  )

  it.effect("is killed after its own forceKillAfter", () =>
    Effect.gen(function* () {
      const { fiber, output } = yield* started(sh("trap '' TERM; echo $$; exec sleep 100", { forceKillAfter: 5000 }))
      const interrupting = yield* Effect.forkChild(Fiber.interrupt(fiber), { startImmediately: true })
      yield* TestClock.adjust(4999)
      yield* run(sh(":"))
      expect(existsSync(`/proc/${Number(output)}`)).toBe(true)
      yield* Effect.andThen(TestClock.adjust(1), Fiber.join(interrupting))
      expect(existsSync(`/proc/${Number(output)}`)).toBe(false)
    })
  )

  it.effect.each([
    { text: "additionalFds", command: sh(":", { additionalFds: { fd3: { type: "output" } } }) },
    { text: "endOnDone", command: sh(":", { stdin: { stream: Stream.empty, endOnDone: false } }) },
    { text: "no arguments with shell", command: sh(":", { shell: true }) },
    { text: "SIGLOST", command: sh(":", { killSignal: "SIGLOST" }) },
    { text: "from stderr", command: ChildProcess.pipeTo(sh(":"), sh(":"), { from: "stderr" }) }
  ])("is refused where an option cannot be honoured: $text", ({ command, text }) =>
    Effect.map(run(command), ({ result }) =>
      expect(result).toMatchObject({
        error: { reason: { _tag: "BadArgument" }, message: expect.stringContaining(text) }
      })
    )
  )
})
