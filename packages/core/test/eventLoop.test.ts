// Loops that no lane paces, where nothing waits for I/O. Each ends once the event loop has turned.
import { expect, it } from "@effect/vitest"
import { FanIn, Output, Runner, Stdio, Worker } from "@parallelizer/core"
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

it.scopedLive("a Worker lets the event loop turn under a loop of calls, unless the caller cannot wait", () =>
  Effect.gen(function* () {
    const worker = yield* Worker.make(Runner.collect(Effect.succeed))
    yield* worker.pause
    let turned = false
    setImmediate(() => (turned = true))
    for (let n = 0; n < 2_000_000 && !turned; n++) yield* worker.call(n)
    expect(turned).toBe(true)

    const before = (yield* worker.stats).queued
    for (let n = 0; n < 20_000; n++) Effect.runSync(worker.call(n))
    expect((yield* worker.stats).queued).toBe(before + 20_000)
    yield* Effect.zipRight(worker.stop, worker.wait)
  })
)
