import { expect, it } from "@effect/vitest"
import { Stdio } from "@parallelizer/core"
import { TestStdio } from "@parallelizer/testing"
import { Console, Effect, Fiber } from "effect"

it.effect("keeps each stream and their order, and joins split characters", () =>
  Effect.gen(function* () {
    const bytes = Buffer.from("\ufeffé")
    yield* Effect.all([Stdio.out(bytes.subarray(0, 4)), Stdio.out(bytes.subarray(4)), Stdio.err("!"), Stdio.out("z")])
    bytes.fill(0)
    expect(yield* TestStdio.captured).toEqual({ stdout: "\ufefféz", stderr: "!", combined: "\ufeffé!z" })
  }).pipe(Effect.provide(TestStdio.layer))
)

it.effect("pauses, and fails one stream", () =>
  Effect.gen(function* () {
    const stdio = yield* TestStdio.make
    yield* stdio.pause
    const writing = yield* Effect.fork(stdio.stdout.write(Uint8Array.of(255)))
    yield* Effect.yieldNow()
    expect(yield* stdio.bytes()).toHaveLength(0)
    yield* Effect.all([stdio.fail("stderr"), stdio.resume, Fiber.join(writing)])
    expect(yield* Effect.flip(stdio.stderr.write("x"))).toMatchObject({ stream: "stderr", isBrokenPipe: true })
    expect(yield* stdio.bytes("stdout")).toEqual(Uint8Array.of(255))
  })
)

it.effect("capture takes in Console too, and gives the Result beside the output", () =>
  Effect.gen(function* () {
    const program = Effect.all([Console.log("a", 1), Stdio.err("b"), Effect.fail("no")])
    expect(yield* TestStdio.capture(program)).toMatchObject({ stdout: "a 1\n", stderr: "b", result: { error: "no" } })
  })
)
