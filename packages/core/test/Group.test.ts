import { expect, it } from "@effect/vitest"
import { ClosedError, Group, InvalidOptionError, WouldDeadlockError } from "@parallelizer/core"
import { Cause, Context, Effect, Exit, Fiber, TestClock } from "effect"
import { defectOf, gates, isPending, logsOf, settle, slowCleanup, start } from "./support.js"

it.scoped("holds its limits, and waits for jobs that jobs add", () =>
  Effect.gen(function* () {
    const tasks = gates<number>()
    const group = yield* Group.make({ concurrency: 2, capacity: 1 })
    yield* group.wait()
    yield* group.add(
      Effect.zipRight(
        tasks.run(1),
        Effect.forEach([5, 6], (n) => group.add(tasks.run(n)))
      )
    )
    yield* Effect.forEach([2, 3], (n) => group.add(tasks.run(n)))
    const [adder, waiter] = [yield* start(group.add(tasks.run(4))), yield* start(group.wait())]
    expect(isPending(adder)).toBe(true)
    yield* tasks.open(1, 2, 3, 4, 5)
    expect(isPending(waiter)).toBe(true)
    yield* Effect.zipRight(tasks.open(6), Fiber.join(waiter))
    expect([tasks.started.length, tasks.peak]).toEqual([6, 2])
  })
)

it.scoped("fails every waiter after cleaning up, and then is as new", () =>
  Effect.gen(function* () {
    const tasks = gates<number>()
    let cleaned = 0
    const group = yield* Group.make<string>({ concurrency: 2 })
    yield* group.add(slowCleanup(() => cleaned++))
    yield* group.add(Effect.zipRight(tasks.run(0), Effect.fail("bad")))
    yield* group.add(tasks.run(9))
    const waiters = [yield* start(group.wait()), yield* start(group.wait())]
    yield* tasks.open(0)
    expect(waiters.map(isPending)).toEqual([true, true])
    yield* TestClock.adjust("1 second")
    expect([yield* Effect.forEach(waiters, Fiber.await), cleaned]).toEqual([[Exit.fail("bad"), Exit.fail("bad")], 1])

    yield* Effect.zipRight(
      Effect.forEach([1, 2], (n) => group.add(tasks.run(n))),
      settle
    )
    expect([tasks.started, tasks.running]).toEqual([[0, 1, 2], 2])
    yield* Effect.zipRight(tasks.open(1, 2), group.wait())
  })
)

it.scoped("keeps a failure for the next wait", () =>
  Effect.gen(function* () {
    const group = yield* Group.make({ concurrency: 2 })
    yield* Effect.all([group.add(Effect.never), group.add(Effect.die("early")), settle])
    expect([yield* defectOf(group.wait()), yield* Effect.exit(group.wait())]).toEqual(["early", Exit.void])
  })
)

it.scoped("times out, and leaves jobs alone when a waiter is interrupted", () =>
  Effect.gen(function* () {
    const tasks = gates<number>()
    const group = yield* Group.make()
    yield* group.add(tasks.run(1))
    yield* Fiber.interrupt(yield* start(group.wait({ timeout: "1 second" })))
    const waiter = yield* start(Effect.flip(group.wait({ timeout: "5 seconds" })))
    yield* TestClock.adjust("4 seconds")
    expect(tasks.running).toBe(1)
    yield* TestClock.adjust("1 second")
    expect([Cause.isTimeoutException(yield* Fiber.join(waiter)), tasks.interrupted]).toEqual([true, [1]])
    expect(yield* defectOf(group.wait({ timeout: -1 }))).toBeInstanceOf(InvalidOptionError)
  })
)

it.scoped("closes early and repeatedly, releasing everyone", () =>
  Effect.gen(function* () {
    const tasks = gates<number>()
    const group = yield* Group.make({ concurrency: 1, capacity: 0 })
    yield* group.add(tasks.run(1))
    const [adder, waiter] = [yield* start(Effect.flip(group.add(tasks.run(2)))), yield* start(group.wait())]
    yield* Effect.all([group.close, group.close, Fiber.join(waiter)])
    expect([yield* Fiber.join(adder), tasks.interrupted]).toEqual([expect.any(ClosedError), [1]])
  })
)

it.scoped("refuses a wait from its own job", () =>
  Effect.gen(function* () {
    const group = yield* Group.make()
    yield* group.add(group.wait())
    expect(yield* defectOf(group.wait())).toBeInstanceOf(WouldDeadlockError)
  })
)

it.scoped("gives a job its maker's services, and the caller's where those lack one", () =>
  Effect.gen(function* () {
    const [A, B] = [Context.GenericTag<"A", string>("A"), Context.GenericTag<"B", string>("B")]
    const group = yield* Effect.provideService(Group.make(), A, "maker")
    yield* group
      .add(Effect.flatMap(Effect.all([A, B]), Effect.fail))
      .pipe(Effect.provideService(A, "caller"), Effect.provideService(B, "caller"))
    expect(yield* Effect.flip(group.wait())).toEqual(["maker", "caller"])
  })
)

it.effect("logs a failure that no wait reported", () =>
  Effect.gen(function* () {
    const forgotten = Effect.flatMap(Group.make(), (group) => Effect.zipRight(group.add(Effect.fail("lost")), settle))
    expect(yield* logsOf(Effect.scoped(forgotten))).toEqual([expect.stringMatching(/^ERROR Group.*lost/s)])
  })
)
