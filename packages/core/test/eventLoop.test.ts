// Loops that go on inside one task, where nothing waits for I/O. Each ends once the event loop has turned.
import { expect, it } from "@effect/vitest"
import { FanIn, Output, Stdio } from "@parallelizer/core"
import { Effect, Queue } from "effect"

/** Repeats `step`, which gives up only long after the event loop should have turned. Answers whether it has. */
const untilTurn = <E, R>(step: Effect.Effect<unknown, E, R>) =>
  Effect.suspend(() => {
    let turned = false
    setImmediate(() => (turned = true))
    return Effect.map(Effect.repeat(step, { until: () => turned, times: 20_000 }), () => turned)
  })

it.live("Output lets the event loop turn under a task that keeps writing", () =>
  Effect.gen(function* () {
    const writer = { write: () => Effect.void }
    const all = Output.forEach(1, () => untilTurn(Stdio.out("y\n")))
    expect(yield* Effect.provideService(all, Stdio.Stdio, { stdout: writer, stderr: writer })).toMatchObject([
      { value: true }
    ])
  })
)

it.live("FanIn lets the event loop turn between a producer and a consumer that never wait", () =>
  Effect.gen(function* () {
    const [from, to] = [yield* Queue.bounded<number>(1), yield* Queue.bounded<number>(1)]
    yield* Effect.fork(FanIn.forward(from, to))
    expect(yield* untilTurn(Effect.zipRight(from.offer(1), to.take))).toBe(true)
  })
)
