// On Effect 3 tasks share long-lived fibers. Neither that, nor how many there were, may show.
import { expect, it } from "@effect/vitest"
import { Worker } from "@parallelizer/core"
import { Context, Effect, Exit, Fiber, Scope } from "effect"
import { range } from "./support.js"
import { rest } from "./virtual.js"

it.scoped("leaves a task's services its own Scope, closed, when a later task uses them", () =>
  Effect.gen(function* () {
    const worker = yield* Worker.make((task: Effect.Effect<unknown, never, Scope.Scope>) => task, { concurrency: 1 })
    const earlier = (yield* worker.submit(Effect.context<Scope.Scope>())) as Context.Context<Scope.Scope>
    const events: Array<string> = []
    const note = (event: string) => Effect.sync(() => void events.push(event))
    const scope = Context.get(earlier, Scope.Scope)
    yield* worker.submit(
      Effect.all([Effect.addFinalizer(() => note("later")), Scope.addFinalizer(scope, note("earlier")), note("end")])
    )
    expect(events).toEqual(["earlier", "end", "later"])
  })
)

it.scoped("shows each task the span of its own call, and its forks too", () =>
  Effect.gen(function* () {
    const name = Effect.match(Effect.currentSpan, { onFailure: () => "none", onSuccess: (span) => span.name })
    const both = Effect.all([name, Effect.flatMap(Effect.fork(name), Fiber.join)])
    const worker = yield* Worker.make((forks: boolean): Effect.Effect<unknown> => (forks ? both : name), {
      concurrency: 1
    })
    for (const [index, span] of ["a", "b", "none", "c", "c", "none", "none", "a"].entries()) {
      const call = worker.submit(index % 3 === 2)
      const seen = yield* span === "none" ? call : Effect.withSpan(call, span)
      expect(seen).toEqual(index % 3 === 2 ? [span, span] : span)
    }
  })
)

it.scoped.each(["ended", "been cleared"])("keeps few fibers once a crowd of tasks has %s", (how) =>
  Effect.gen(function* () {
    const before = Fiber.unsafeRoots(undefined).length
    const gate = yield* Effect.makeLatch()
    const worker = yield* Worker.make((_: number) => gate.await, { concurrency: 1000 })
    yield* Effect.zipRight(worker.callAll(range(3000)), rest)
    expect(Fiber.unsafeRoots(undefined).length - before).toBeGreaterThanOrEqual(1000)
    if (how === "ended") yield* gate.open
    else yield* Effect.all([worker.pause, gate.open, worker.awaitRunning, rest, worker.clear])
    yield* Effect.zipRight(worker.idle, Effect.repeatN(Effect.yieldNow(), 5000))
    expect(Fiber.unsafeRoots(undefined).length - before).toBeLessThan(300)
    yield* worker.resume
    expect(yield* Effect.exit(worker.submit(0))).toEqual(Exit.void)
  })
)
