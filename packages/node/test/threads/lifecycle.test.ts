import { describe, expect, it } from "@effect/vitest"
import { Threads } from "@parallelizer/node"
import { Cause, Effect, Exit, Fiber, Scope, TestClock } from "effect"
import { fileURLToPath } from "node:url"
import { setFlagsFromString } from "node:v8"
import { runInNewContext } from "node:vm"
import {
  defect,
  eventually,
  makeCells,
  makePool,
  moduleUrl,
  open,
  range,
  reached,
  warmUp,
  withLogs
} from "./support.js"

// Newer versions of Node read TypeScript by themselves.
const typeStrippingOff = process.features.typescript ? ["--no-experimental-strip-types"] : []

/** Moves the clock once a thread has been given a deadline. */
const passDeadline = (duration: number) =>
  Effect.zipRight(
    Effect.repeat(TestClock.sleeps(), { until: (sleeps) => sleeps.length > 0 }),
    TestClock.adjust(duration)
  )

describe("interruption", () => {
  it.scoped("a task that has not started never does", () =>
    Effect.gen(function* () {
      const perform = (yield* makePool()).task("perform")
      yield* warmUp(perform)
      const cells = makeCells()
      const steps = [
        { cells, mark: 0, act: "block", gate: 3 },
        { cells, mark: 1 },
        { cells, mark: 2 }
      ]
      const [first, second, third] = yield* Effect.forEach(steps, (step) => Effect.fork(perform.run(step)))
      yield* reached(cells, 0)
      yield* Fiber.interrupt(second!)
      yield* open(cells, 3)
      yield* Fiber.joinAll([first!, third!])
      expect([...cells.subarray(0, 3)]).toEqual([1, 0, 1])
    })
  )

  it.scoped("aborts the signal, waits for the task, and keeps the thread", () =>
    Effect.gen(function* () {
      const perform = (yield* makePool()).task("perform")
      const [cells, thread] = [makeCells(), yield* perform.run({})]
      const fiber = yield* Effect.fork(perform.run({ cells, mark: 0, act: "awaitAbort", done: 1, gate: 2 }))
      yield* reached(cells, 0)
      yield* Fiber.interruptFork(fiber)
      yield* reached(cells, 1)
      expect(fiber.unsafePoll()).toBeNull()
      yield* open(cells, 2)
      expect(Exit.isInterrupted(yield* Fiber.await(fiber))).toBe(true)
      expect(yield* perform.run({})).toBe(thread)
    })
  )

  it.scoped.each([
    ["poll", []],
    ["throwOnAbort", [expect.stringContaining("cleanup failed")]]
  ] as const)("reaches the busy loop of %s, and logs only a real defect", ([act, logged]) =>
    withLogs((lines) =>
      Effect.gen(function* () {
        const cells = makeCells()
        const fiber = yield* Effect.fork((yield* makePool()).task("perform").run({ cells, mark: 0, act }))
        yield* reached(cells, 0)
        expect(Exit.isInterrupted(yield* Fiber.interrupt(fiber))).toBe(true)
        expect(lines).toEqual(logged)
      })
    )
  )

  it.scoped("an endless loop under a timeout loses its thread after killAfter, and nothing else is lost", () =>
    Effect.gen(function* () {
      const perform = (yield* makePool({ killAfter: 300 })).task("perform")
      yield* warmUp(perform)
      const cells = makeCells()
      const loop = yield* Effect.fork(Effect.timeout(perform.run({ cells, mark: 0, act: "loop" }), 100))
      yield* reached(cells, 0)
      const behind = yield* Effect.fork(perform.run({ cells, mark: 1 }))
      yield* passDeadline(100)
      yield* passDeadline(299)
      expect(yield* TestClock.sleeps()).toHaveLength(1)
      yield* TestClock.adjust(1)
      expect(yield* Effect.flip(Fiber.join(loop))).toSatisfy(Cause.isTimeoutException)
      yield* Fiber.join(behind)
      expect([cells[0], cells[1]]).toEqual([1, 1])
    })
  )

  it.scoped("no stale kill or abort reaches the tasks after a cancelled one", () =>
    Effect.gen(function* () {
      const perform = (yield* makePool()).task("perform")
      yield* warmUp(perform)
      const cells = makeCells()
      const steps = [{ act: "poll" }, { act: "waitUnaborted", gate: 4 }, {}, {}].map((step, mark) =>
        Effect.fork(perform.run({ cells, mark, ...step }))
      )
      const [first, ...others] = yield* Effect.all(steps.slice(0, 3))
      yield* reached(cells, 0)
      yield* Fiber.interruptFork(first!)
      others.push(yield* steps[3]!)
      yield* reached(cells, 1)
      yield* TestClock.adjust("1 minute")
      yield* open(cells, 4)
      expect(new Set(yield* Fiber.joinAll(others)).size).toBe(1)
      expect([...cells.subarray(0, 4)]).toEqual([1, 1, 1, 1])
    })
  )

  it.scoped("stops a map inside its batch", () =>
    Effect.gen(function* () {
      const perform = (yield* makePool()).task("perform")
      const cells = makeCells()
      const fiber = yield* Effect.fork(
        perform.map(range(3000).map((n) => ({ cells, mark: 0, ...(n === 999 && { act: "poll" }) })))
      )
      yield* reached(cells, 0, 1000)
      yield* Fiber.interrupt(fiber)
      yield* perform.run({})
      expect(cells[0]).toBe(1000)
    })
  )
})

describe("closing", () => {
  it.effect("interrupts running and queued calls, kills what will not stop, and refuses later ones", () =>
    Effect.gen(function* () {
      const scope = yield* Scope.make()
      const perform = (yield* Scope.extend(makePool({ size: 2 }), scope)).task("perform")
      const cells = makeCells()
      const fibers = yield* Effect.forEach(
        [
          perform.run({ cells, mark: 0, act: "loop" }),
          perform.run({ cells, mark: 0, act: "loop" }),
          perform.run({ cells, mark: 1 }),
          perform.map([{ cells, mark: 1 }])
        ],
        Effect.fork
      )
      yield* reached(cells, 0, 2)
      const closing = yield* Effect.fork(Scope.close(scope, Exit.void))
      yield* passDeadline(1000)
      yield* Fiber.join(closing)
      expect((yield* Effect.forEach(fibers, Fiber.await)).map(Exit.isInterrupted)).toEqual([true, true, true, true])
      expect(cells[1]).toBe(0)
      expect(yield* defect(perform.run({}))).toMatchObject({ _tag: "ClosedError" })
    })
  )

  it.effect("runs setup before a thread's first task and teardown at its end, for replacements too", () =>
    Effect.gen(function* () {
      const cells = makeCells(2)
      yield* Effect.gen(function* () {
        const pool = yield* makePool({ size: 2, workerData: { cells, greeting: "hello" } }, "hooks.js")
        expect([...cells]).toEqual([2, 0])
        yield* Effect.exit(pool.run("exit"))
        yield* reached(cells, 0, 3)
        expect(yield* pool.map([1, 2])).toEqual(["hello", "hello"])
      }).pipe(Effect.scoped)
      expect([...cells]).toEqual([3, 2])
    })
  )

  it.effect("logs a teardown that throws", () =>
    withLogs((lines) =>
      Effect.gen(function* () {
        yield* Effect.scoped(makePool({ workerData: { cells: makeCells(), teardown: "throw" } }, "hooks.js"))
        expect(lines).toEqual([expect.stringContaining("teardown failed")])
      })
    )
  )

  it.effect("ends a teardown that hangs", () =>
    withLogs((lines) =>
      Effect.gen(function* () {
        const cells = makeCells()
        const fiber = yield* Effect.fork(
          Effect.scoped(makePool({ workerData: { cells, teardown: "hang" } }, "hooks.js"))
        )
        yield* reached(cells, 1)
        yield* passDeadline(1000)
        yield* Fiber.join(fiber)
        expect(lines).toEqual([expect.stringContaining("killAfter")])
      })
    )
  )

  it.scoped("finished inputs and values can be collected while the pool is open", () =>
    Effect.gen(function* () {
      setFlagsFromString("--expose-gc")
      const collect = runInNewContext("gc") as () => void
      const pool = yield* makePool()
      const refs: Array<WeakRef<object>> = []
      const watched = <A>(value: A) => (refs.push(new WeakRef(value as object)), value)
      const calls = [
        () => pool.task("echo").run(watched({})),
        () => pool.task("echo").map([watched({})]),
        () => pool.task("lookUp").forAll(1, watched([1]))
      ]
      for (const call of calls) yield* Effect.asVoid(Effect.map(Effect.suspend(call), watched))
      yield* eventually(() => (collect(), refs.every((ref) => ref.deref() === undefined)))
      expect(refs).toHaveLength(6)
    })
  )
})

describe("a module that does not load", () => {
  const failure = (source: string) => Effect.flip(Threads.make(`data:text/javascript,${source}`, { size: 2 }))

  it.scoped("fails make with its own error", () =>
    Effect.gen(function* () {
      const error = yield* failure("throw Object.assign(new RangeError('no config'), { code: 'E_CONFIG' })")
      expect(error).toBeInstanceOf(RangeError)
      expect(error).toMatchObject({ message: "no config", code: "E_CONFIG" })
      expect(yield* failure("export default (")).toBeInstanceOf(SyntaxError)
      expect(yield* failure("process.exit(9)")).toMatchObject({
        reason: "Load",
        message: expect.stringContaining("code 9")
      })
      expect((yield* failure("throw 'text'")).message).toContain("it threw text")
    })
  )

  it.scoped.each([
    ["missing.js", "no such file"],
    ["../support.ts", "tsx"]
  ] as const)("%s gets an error that names the file and the remedy", ([file, remedy]) =>
    Effect.gen(function* () {
      const { cause, message } = yield* Effect.flip(makePool({ execArgv: typeStrippingOff }, file))
      expect(message).toContain(fileURLToPath(moduleUrl(file)))
      expect(message).toContain(remedy)
      expect((cause as Error).stack).not.toContain("base64")
    })
  )

  it.scoped("one failed setup fails make, and the other threads are closed first", () =>
    Effect.gen(function* () {
      const cells = makeCells(2)
      const error = yield* Effect.flip(makePool({ size: 3, workerData: { cells, goodStarts: 2 } }, "hooks.js"))
      expect(error).toEqual(new RangeError("setup failed"))
      expect([...cells]).toEqual([3, 2])
    })
  )

  it.scoped("make can be interrupted while a setup hangs", () =>
    Effect.gen(function* () {
      const cells = makeCells()
      const fiber = yield* Effect.fork(
        makePool({ workerData: { cells, goodStarts: 0, otherwise: "hang" } }, "hooks.js")
      )
      yield* reached(cells, 0)
      yield* Fiber.interruptFork(fiber)
      yield* passDeadline(1000)
      expect(Exit.isInterrupted(yield* Fiber.await(fiber))).toBe(true)
    })
  )

  it.scoped.each(["throw", "exit"])("when every replacement does %s at its start, the pool gives up", (otherwise) =>
    withLogs(() =>
      Effect.gen(function* () {
        const cells = makeCells()
        const pool = yield* makePool({ workerData: { cells, goodStarts: 1, otherwise } }, "hooks.js")
        expect(yield* defect(pool.run("exit"))).toMatchObject({ reason: "Crash" })
        const queued = yield* defect(pool.run(1))
        expect(queued).toMatchObject({ reason: "Respawn" })
        expect(queued.message).toMatch(/hooks\.js.*(setup failed|code 7)/)
        expect(yield* defect(pool.map([1]))).toBe(queued)
        expect(cells[0]).toBe(6)
      })
    )
  )
})
