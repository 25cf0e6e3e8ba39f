// What a caller can rely on, whether it has a Serializer or a mock of one.
import { describe, expect, it } from "@effect/vitest"
import { ClosedError, Serializer, WouldDeadlockError } from "@parallelizer/core"
import { MockDoer, MockSerializer } from "@parallelizer/testing"
import { Effect, Exit, Fiber, Option, Scope, TestClock } from "effect"
import { brief, defectOf, gates, isPending, logsOf, range, settle, slowCleanup, start } from "./support.js"

type Job = Effect.Effect<unknown, unknown>

const kinds: Array<[string, typeof Serializer.make]> = [
  ["make", Serializer.make],
  ["MockSerializer", MockSerializer.make],
  ["a MockDoer", (doer) => Serializer.make(MockDoer.make(doer))]
]

describe.each(kinds)("%s", (_, make) => {
  const jobs = Effect.suspend(() => make({ do: (job: Job) => job, finish: Effect.void }))

  it.scoped("runs every form of call in one order, one at a time", () =>
    Effect.gen(function* () {
      const tasks = gates<number>()
      const serializer = yield* make({ do: tasks.run, finish: Effect.sync(() => tasks.started) })
      const forms: Array<(n: number) => Job> = [
        serializer.call,
        serializer.callAsync,
        serializer.callOnly,
        serializer.submit
      ]
      const callers = yield* Effect.forEach(range(9), (n) => start(forms[n % forms.length]!(n)))
      expect(callers.map(isPending).slice(0, 3)).toEqual([true, false, false])
      yield* tasks.open(...range(9).reverse())
      expect([yield* serializer.wait, tasks.peak]).toEqual([range(9), 1])
    })
  )

  it.scoped("gives each call its own Result, with opaque values", () =>
    Effect.gen(function* () {
      const values = [undefined, Effect.fail("not run"), [1]]
      const all: Array<Job> = [Effect.fail("e"), Effect.die("d"), Effect.interrupt, ...values.map(Effect.succeed)]
      const results = yield* Effect.forEach(all, (yield* jobs).call)
      expect(results.map(brief)).toEqual([{ error: "e" }, { defect: "d" }, "interrupted", ...values])
    })
  )

  it.scoped("ends submit as its call ends, and counts the calls", () =>
    Effect.gen(function* () {
      const serializer = yield* jobs
      const exits = [Exit.succeed(1), Exit.fail("e"), Exit.die("d")]
      for (const exit of exits) expect(yield* Effect.exit(serializer.submit(exit))).toEqual(exit)
      expect(yield* serializer.stats).toMatchObject({ concurrency: 1, succeeded: 1, failed: 1, panicked: 1 })
    })
  )

  it.scoped("withdraws an interrupted submit, unless it has started", () =>
    Effect.gen(function* () {
      const tasks = gates<number>()
      const serializer = yield* make({ do: tasks.run, finish: Effect.void })
      const callers = yield* Effect.forEach([1, 2], (n) => start(serializer.submit(n)))
      expect(yield* serializer.stats).toMatchObject({ running: 1, queued: 1 })
      yield* start(Fiber.interruptAll(callers))
      yield* Effect.zipRight(tasks.open(1, 2), serializer.wait)
      expect([tasks.started, tasks.interrupted]).toEqual([[1], []])
    })
  )

  it.scoped("drains at wait, runs finish once, and refuses later calls", () =>
    Effect.gen(function* () {
      let runs = 0
      const tasks = gates<number>()
      const serializer = yield* make({ do: tasks.run, finish: Effect.sync(() => ++runs) })
      yield* serializer.callOnly(1)
      const waiter = yield* start(serializer.wait)
      for (const call of [serializer.call(2), serializer.callAsync(2), serializer.callOnly(2)] as Array<Job>) {
        expect(yield* Effect.flip(call)).toBeInstanceOf(ClosedError)
      }
      expect(isPending(waiter)).toBe(true)
      yield* tasks.open(1)
      expect([yield* Fiber.join(waiter), yield* serializer.wait, tasks.started]).toEqual([1, 1, [1]])
    })
  )

  it.scoped("runs a call on when its caller is interrupted, and drops one whose future is cancelled", () =>
    Effect.gen(function* () {
      const tasks = gates<number>()
      const serializer = yield* make({ do: tasks.run, finish: Effect.void })
      yield* Fiber.interrupt(yield* start(serializer.call(1)))
      const future = yield* serializer.callAsync(2)
      yield* future.cancel
      yield* tasks.open(1)
      yield* serializer.wait
      expect([tasks.started, tasks.interrupted]).toEqual([[1], []])
      expect(Option.map(yield* future.tryWait, brief)).toEqual(Option.some("interrupted"))
    })
  )

  it.scoped("from inside do, refuses waits and takes other calls, even while it drains", () =>
    Effect.gen(function* () {
      const serializer = yield* jobs
      let ran = 0
      const child = Effect.sync(() => ran++)
      const inside = Effect.gen(function* () {
        yield* Effect.zipRight(settle, serializer.callOnly(child))
        const future = yield* serializer.callAsync(child)
        return yield* Effect.forEach([serializer.call(child), serializer.wait, future.wait] as Array<Job>, defectOf)
      })
      const outer = yield* serializer.callAsync(inside)
      yield* serializer.wait
      expect([brief(yield* outer.wait), ran]).toEqual([Array(3).fill(expect.any(WouldDeadlockError)), 2])
    })
  )

  it.effect("logs the failure that nobody receives, and no other", () =>
    Effect.gen(function* () {
      const program = Effect.flatMap(jobs, ({ call, callOnly, wait }) =>
        Effect.all([call(Effect.fail("received")), callOnly(Effect.fail("discarded")), wait])
      )
      expect(yield* logsOf(Effect.scoped(program))).toEqual([expect.stringContaining("discarded")])
    })
  )

  it.effect("closes after the finalizers of its call, and releases every caller", () =>
    Effect.gen(function* () {
      let cleaned = 0
      const scope = yield* Scope.make()
      const serializer = yield* Scope.extend(jobs, scope)
      const callers = yield* Effect.forEach(range(2), () => start(serializer.call(slowCleanup(() => cleaned++))))
      const closing = yield* start(Scope.close(scope, Exit.void))
      expect(isPending(closing)).toBe(true)
      yield* Effect.zipRight(TestClock.adjust("1 second"), Fiber.join(closing))
      expect([cleaned, ...(yield* Effect.forEach(callers, Fiber.join)).map(brief)]).toEqual([
        1,
        "interrupted",
        "interrupted"
      ])
    })
  )
})
