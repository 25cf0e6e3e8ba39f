// What ordinary programs do, with scopes, Streams, races and spans, and the outcome that each is due.
import { describe, expect, it } from "@effect/vitest"
import * as Core from "@parallelizer/core"
import { Group, Parallel, Result, Runner, Serializer, Worker, WouldDeadlockError } from "@parallelizer/core"
import { Cause, Chunk, Context, Deferred, Effect, Exit, Fiber, Option, Scope, Stream, type Tracer } from "effect"
import { cpSync, mkdtempSync, rmSync, symlinkSync } from "node:fs"
import { createRequire } from "node:module"
import { tmpdir } from "node:os"
import { dirname, join } from "node:path"
import { defectOf, gates, logsOf, range, recording } from "./support.js"
import { begin, finish, inTime, rest } from "./virtual.js"

/** A resource, with the count of those that are open. */
const resources = () => {
  const state = {
    open: 0,
    acquire: Effect.acquireRelease(
      Effect.sync(() => state.open++),
      () => Effect.sync(() => state.open--)
    ) as Effect.Effect<number, never, Scope.Scope>
  }
  return state
}

/** The values of a Stream, and then the error that it fails with. */
const emitted = <A, E>(stream: Stream.Stream<A, E>) =>
  Effect.map(Stream.runCollect(Stream.catchAll(stream, Stream.succeed)), Chunk.toArray)

describe("lifetimes", () => {
  it.effect("a consumer that stops early ends the tasks before a slow source, and none starts meanwhile", () =>
    inTime((time) =>
      Effect.gen(function* () {
        const tasks = gates<number>()
        const seen: Array<unknown> = []
        const look = Effect.sync(() => seen.push([tasks.running, tasks.started.length]))
        const slowly = Effect.addFinalizer(() => Effect.all([look, Effect.sleep(1000), look]))
        const source = Stream.unwrapScoped(Effect.as(slowly, Stream.range(0, 99)))
        const task = (n: number) => Effect.race(tasks.run(n), Effect.sleep(10 + n))
        yield* finish(time, Stream.runDrain(Stream.take(Parallel.stream(source, task, { concurrency: 4 }), 1)))
        const count = tasks.started.length
        expect([seen, count <= 5]).toEqual([range(2).map(() => [0, count]), true])
      })
    )
  )

  it.effect.each(["Worker", "Serializer"])("what a %s's task acquired stays open in the grace period", (name) =>
    inTime((time) =>
      Effect.gen(function* () {
        const [files, seen] = [resources(), [] as Array<number>]
        const look = Effect.sync(() => seen.push(files.open))
        const run = () => Effect.zipRight(files.acquire, Effect.delay(look, 100))
        class Service extends Context.Tag("Service")<
          Service,
          Pick<Worker.Worker<void, number, never>, "callAsync">
        >() {}
        const options = { gracePeriod: 500 }
        const layer =
          name === "Worker"
            ? Worker.layer(Service as never, { run, integrate: () => Effect.void, result: look }, options)
            : Serializer.layer(Service as never, { do: run, finish: look }, options)
        const use = Effect.flatMap(Service, (service) => service.callAsync())
        yield* finish(time, Effect.provide(use, layer) as Effect.Effect<unknown, unknown>)
        expect([seen, files.open]).toEqual([[1, 1], 0])
      })
    )
  )

  it.effect("what a Group's job acquired stays open while the job cleans up", () =>
    Effect.gen(function* () {
      const [files, seen] = [resources(), [] as Array<number>]
      const cleanUp = Effect.map(rest, () => seen.push(files.open))
      const job = Effect.zipRight(files.acquire, Effect.ensuring(Effect.never, cleanUp))
      yield* Effect.scoped(Effect.flatMap(Group.make(), (group) => Effect.zipRight(group.add(job), rest)))
      expect([seen, files.open]).toEqual([[1], 0])
    })
  )

  it.effect("what a task of Parallel acquires goes into the caller's Scope", () =>
    Effect.gen(function* () {
      const files = resources()
      const mapped = Stream.runDrain(Parallel.stream(Stream.make(1, 2, 3), () => files.acquire))
      for (const all of [mapped, Parallel.forAll(3, () => files.acquire)]) {
        expect([yield* Effect.scoped(Effect.map(all, () => files.open)), files.open]).toEqual([3, 0])
      }
    })
  )

  it.scoped("tasks that each call the next stay in one trace, and hold a bounded chain of spans", () =>
    Effect.gen(function* () {
      const depthOf = (span: Tracer.AnySpan): number =>
        span._tag === "Span" && Option.isSome(span.parent) ? 1 + depthOf(span.parent.value) : 1
      const spans: Array<Tracer.Span> = []
      const run = (left: number): Effect.Effect<void, unknown> =>
        Effect.flatMap(Effect.currentSpan, (span) => (spans.push(span), left > 0 ? worker.call(left - 1) : Effect.void))
      const worker: Worker.Worker<number, void, unknown> = yield* Worker.make(run, { spans: true })
      yield* Effect.zipRight(worker.call(499), worker.wait)
      expect([spans.length, new Set(spans.map(({ traceId }) => traceId)).size]).toEqual([500, 1])
      expect(spans.slice(1).map(({ parent }) => Option.getOrThrow(parent).spanId)).toEqual(
        spans.slice(0, -1).map(({ spanId }) => spanId)
      )
      expect(Math.max(...spans.map(depthOf))).toBeLessThan(70)
    })
  )
})

describe("silence", () => {
  it.effect("a failed integrate is logged at once, and later calls are told of it", () =>
    Effect.gen(function* () {
      const bug = new Error("disk is gone")
      const program = Effect.gen(function* () {
        const worker = yield* Worker.make(
          recording(Effect.succeed<number>, () => Effect.die(bug)),
          { name: "uploads" }
        )
        yield* Effect.all([worker.call(1), rest, Effect.logInfo("afterwards")])
        const error = yield* Effect.flip(worker.call(2))
        expect(error).toMatchObject({ _tag: "ClosedError", workerName: "uploads", cause: bug })
        expect(error.message).toMatch(/"uploads".*disk is gone/)
      })
      expect(yield* logsOf(Effect.scoped(program))).toEqual([
        expect.stringMatching(/^ERROR.*uploads.*disk is gone/s),
        expect.stringContaining("afterwards")
      ])
    })
  )

  it.effect("a failed integrate is not logged if a wait is there to give it", () =>
    Effect.gen(function* () {
      const program = Effect.gen(function* () {
        const tasks = gates<number>()
        const worker = yield* Worker.make(recording(tasks.run, () => Effect.fail("bad")))
        const waiter = yield* begin(Effect.zipRight(worker.call(1), worker.wait))
        expect(yield* Effect.zipRight(tasks.open(1), Effect.flip(Fiber.join(waiter.fiber)))).toBe("bad")
      })
      expect(yield* logsOf(Effect.scoped(program))).toEqual([])
    })
  )

  it.scoped("an integrate that passes Results on skips those that were cancelled", () =>
    Effect.gen(function* () {
      const tasks = gates<number>()
      const sum = Runner.fold({
        run: tasks.run,
        initial: 0,
        integrate: (total, result) => Effect.map(Result.toEffect(result), (n) => total + n)
      })
      const worker = yield* Worker.make(sum, { concurrency: 3 })
      const future = yield* worker.callAsync(1)
      yield* Effect.all([worker.callAll([2, 4, 8, 16, 32]), rest, future.cancel, tasks.open(2, 4), worker.stop])
      expect(yield* worker.wait).toBe(6)
    })
  )

  it.effect.each(["input", "completed"] as const)("a failing source fails Parallel.stream last, in %s order", (order) =>
    inTime((time) =>
      Effect.gen(function* () {
        const source = Stream.concat(Stream.range(1, 6), Stream.fail("source"))
        const of = (failAt: number) => {
          const task = (n: number) => Effect.delay(n === failAt ? Effect.fail("task") : Effect.succeed(n), n)
          return finish(time, emitted(Parallel.stream(source, task, { concurrency: 8, order })))
        }
        expect(yield* of(0)).toEqual([1, 2, 3, 4, 5, 6, "source"])
        expect(yield* of(3)).toEqual([1, 2, "task"])
      })
    )
  )

  it.effect("a source that fails while a failed task's siblings clean up does not replace that failure", () =>
    inTime((time) =>
      Effect.gen(function* () {
        const source = Stream.concat(Stream.make(1, 2), Stream.fromEffect(Effect.delay(Effect.fail("source"), 20)))
        const task = (n: number) =>
          n === 1 ? Effect.delay(Effect.fail("task"), 10) : Effect.ensuring(Effect.never, Effect.sleep(50))
        const options = { concurrency: 3 }
        const runner = Runner.make({ run: task, integrate: Result.toEffect, result: Effect.void })
        const all: Array<Effect.Effect<unknown, string>> = [
          Parallel.map(source, task, options),
          Stream.runDrain(Parallel.stream(source, task, options)),
          Worker.run(runner, source, options)
        ]
        for (const each of all) expect(yield* Effect.flip(finish(time, each))).toBe("task")
      })
    )
  )

  it.scoped.each([undefined, 1, () => Effect.void, Promise.resolve()])("a Group refuses the job %s", (job) =>
    Effect.gen(function* () {
      const [group, tasks] = [yield* Group.make(), gates<number>()]
      yield* group.add(tasks.run(1))
      expect(yield* defectOf(group.add(job as never))).toMatchObject({ _tag: "InvalidOptionError", option: "job" })
      yield* Effect.all([tasks.open(1), group.wait()])
      expect([tasks.started, tasks.interrupted]).toEqual([[1], []])
    })
  )

  it.effect("of many panics in a Group, a few are kept for its wait and the rest are logged", () =>
    Effect.gen(function* () {
      let kept = 0
      const program = Effect.gen(function* () {
        const group = yield* Group.make({ concurrency: 1, capacity: 0 })
        for (const n of range(100)) yield* group.add(Effect.die(`bug ${n}`))
        yield* rest
        kept = [...Cause.defects(yield* Effect.flip(Effect.sandbox(group.wait())))].length
      })
      expect([(yield* logsOf(Effect.scoped(program))).length, kept]).toEqual([67, 33])
    })
  )
})

/** The package once more, as when two dependencies ask for different versions of it. */
const secondCopy = Effect.gen(function* () {
  const original = dirname(createRequire(import.meta.url).resolve("@parallelizer/core/package.json"))
  const folder = mkdtempSync(join(tmpdir(), "parallelizer-copy-"))
  yield* Effect.addFinalizer(() => Effect.sync(() => rmSync(folder, { recursive: true })))
  const copy = join(folder, "node_modules/core")
  for (const part of ["package.json", "dist"]) cpSync(join(original, part), join(copy, part), { recursive: true })
  symlinkSync(join(original, "node_modules/effect"), join(folder, "node_modules/effect"), "junction")
  return yield* Effect.promise(() => import(join(copy, "dist/index.js")) as Promise<typeof Core>)
})

describe("hangs", () => {
  it.scoped.each([2, 3])("a task races its children and cancels the losers, %i at a time", (concurrency) =>
    Effect.gen(function* () {
      const tasks = gates<string>()
      const race = Effect.gen(function* () {
        const futures = yield* Effect.forEach(["a", "b", "c"], (child) => worker.callAsync(child))
        const winner = yield* Effect.raceAll(futures.map(({ wait }) => wait))
        yield* Effect.forEach(futures, ({ cancel }) => cancel)
        return yield* Result.toEffect(winner)
      })
      const run = (name: string): Effect.Effect<string, unknown> => (name === "root" ? race : tasks.run(name))
      const worker: Worker.Worker<string, string, unknown> = yield* Worker.make(run, { concurrency })
      const root = yield* begin(worker.submit("root"))
      yield* Effect.zipRight(tasks.open("b"), rest)
      expect([root.exit, yield* worker.stats]).toMatchObject([Exit.succeed("b"), { running: 0, interrupted: 2 }])
    })
  )

  it.scoped("a race of submits cancels the losers by itself", () =>
    Effect.gen(function* () {
      const tasks = gates<string>()
      const run = (name: string): Effect.Effect<string, unknown> =>
        name === "root" ? Effect.raceAll(["a", "b", "c"].map((child) => worker.submit(child))) : tasks.run(name)
      const worker: Worker.Worker<string, string, unknown> = yield* Worker.make(run, { concurrency: 2 })
      const root = yield* begin(worker.submit("root"))
      yield* tasks.open("b")
      expect([yield* Fiber.join(root.fiber), yield* worker.stats]).toMatchObject(["b", { running: 0, interrupted: 2 }])
    })
  )

  type Jobs = Pick<Worker.Worker<Effect.Effect<unknown, unknown>, unknown, unknown>, "call" | "submit">
  const perform = (job: Effect.Effect<unknown, unknown>) => job

  /** A task of each worker makes `form` of call to the other, once both run. Gives the defects that they meet. */
  const crosswise = (first: Jobs, second: Jobs, form: keyof Jobs) =>
    Effect.gen(function* () {
      const go = yield* Deferred.make<void>()
      const cross = (from: Jobs, to: Jobs) =>
        from.submit(Effect.zipRight(Deferred.await(go), defectOf(to[form](Effect.void))))
      const both = yield* begin(Effect.all([cross(first, second), cross(second, first)], { concurrency: 2 }))
      yield* Deferred.succeed(go, undefined)
      return (yield* Fiber.join(both.fiber)).filter((defect) => defect !== undefined)
    })

  it.scoped("two workers that wait for room in each other get one WouldDeadlockError", () =>
    Effect.gen(function* () {
      const make = Worker.make(perform, { concurrency: 1, capacity: 0 })
      expect(yield* crosswise(yield* make, yield* make, "call")).toEqual([expect.any(WouldDeadlockError)])
    })
  )

  it.scoped("but not if either has a slot that will come free", () =>
    inTime((time) =>
      Effect.gen(function* () {
        const first = yield* Worker.make(perform, { concurrency: 1, capacity: 0 })
        const second = yield* Worker.make(perform, { concurrency: 2, capacity: 0 })
        yield* second.call(Effect.sleep(1000))
        expect([yield* finish(time, crosswise(first, second, "call")), time.now]).toEqual([[], 1000])
      })
    )
  )

  it.scoped("so do two synchronous workers that call each other", () =>
    Effect.gen(function* () {
      const make = Worker.makeSynchronous(perform)
      expect(yield* crosswise(yield* make, yield* make, "call")).toEqual([expect.any(WouldDeadlockError)])
    })
  )

  it.scopedLive("and two workers from two copies of the package", () =>
    Effect.gen(function* () {
      const Copy = yield* secondCopy
      expect(Copy.ClosedError).not.toBe(Core.ClosedError)
      for (const form of ["call", "submit"] as const) {
        const options = { concurrency: 1, capacity: 0 }
        const [ours, theirs] = [yield* Worker.make(perform, options), yield* Copy.Worker.make(perform, options)]
        expect(yield* crosswise(ours, theirs, form)).toMatchObject([{ _tag: "WouldDeadlockError" }])
      }
    })
  )

  it.scoped("thousands of tasks may each pause their worker", () =>
    Effect.gen(function* () {
      const run = (): Effect.Effect<void> => worker.pause
      const worker: Worker.Worker<number, void, never> = yield* Worker.make(run, { concurrency: "unbounded" })
      yield* Effect.all([worker.pause, worker.callAll(range(3000)), worker.resume, worker.idle])
      expect(yield* worker.stats).toMatchObject({ paused: true, succeeded: 3000 })
    })
  )
})

describe("isolation and pace", () => {
  it.scoped("a do that throws has its own caller's span, not that of the call before", () =>
    Effect.gen(function* () {
      const run = (isBad: boolean) => {
        if (isBad) throw new Error("thrown")
        return Effect.void
      }
      const serializer = yield* Serializer.make({ do: run, finish: Effect.void })
      const worker = yield* Worker.make(run, { concurrency: 1 })
      for (const { submit } of [serializer, worker]) {
        yield* Effect.withSpan(submit(false), "earlier-caller")
        const cause = yield* Effect.flip(
          Effect.sandbox(submit(true).pipe(Effect.exit, Effect.withSpan("own-caller"), Effect.flatten))
        )
        expect(Cause.pretty(cause)).toContain("own-caller")
        expect(Cause.pretty(cause)).not.toContain("earlier-caller")
      }
    })
  )

  type Loop = (task: () => Effect.Effect<void>) => Effect.Effect<unknown, unknown, Scope.Scope>
  const loops: Record<string, Loop> = {
    "Worker.run": (task) => Worker.run(task, range(6), { concurrency: 4 }),
    "Parallel.forAll": (task) => Parallel.forAll(6, task, { concurrency: 4 }),
    "Parallel.stream": (task) => Stream.runDrain(Parallel.stream(Stream.range(1, 6), task, { concurrency: 4 })),
    Serializer: (task) =>
      Effect.flatMap(Serializer.make(task), ({ submit }) => Effect.forEach(range(6), () => submit(0))),
    Group: (task) =>
      Effect.flatMap(Group.make({ concurrency: 4 }), ({ add, wait }) =>
        Effect.zipRight(
          Effect.forEach(range(6), () => add(Effect.suspend(task))),
          wait()
        )
      )
  }

  it.live.each(Object.keys(loops))("%s lets the event loop turn after one or two tasks of 20 ms", (name) =>
    inTime((time) =>
      Effect.gen(function* () {
        const streaks = [0]
        const compute = Effect.sync(() => {
          time.now += 20
          if (streaks[streaks.length - 1]!++ === 0) setImmediate(() => streaks.push(0))
        })
        yield* loops[name]!(() => compute)
        expect([streaks.reduce((a, b) => a + b), Math.max(...streaks) <= 2]).toEqual([6, true])
      })
    )
  )

  it.live("Parallel.stream emits what is ready together as one chunk", () =>
    Effect.gen(function* () {
      const [go, sizes] = [yield* Deferred.make<void>(), [] as Array<number>]
      const values = Parallel.stream(Stream.range(1, 12), () => Deferred.await(go), { concurrency: 12 })
      const all = yield* begin(Stream.runForEachChunk(values, ({ length }) => Effect.sync(() => sizes.push(length))))
      yield* Effect.zipRight(Deferred.succeed(go, undefined), Fiber.join(all.fiber))
      expect(sizes).toEqual([12])
    })
  )
})
