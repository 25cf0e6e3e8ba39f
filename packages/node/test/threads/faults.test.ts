import { describe, expect, it } from "@effect/vitest"
import { Effect, Exit, Fiber } from "effect"
import { defect, defectOf, eventually, makeCells, makePool, open, range, reached, warmUp, withLogs } from "./support.js"

const smallHeap = { resourceLimits: { maxOldGenerationSizeMb: 24 } }

describe("through run, only the guilty task fails and none runs twice", () => {
  it.scoped.each([
    ["process.exit", { act: "exit" }, { reason: "Crash", message: expect.stringContaining("code 3") }],
    ["out of memory", { act: "hoard" }, { reason: "Crash", cause: { code: "ERR_WORKER_OUT_OF_MEMORY" } }],
    ["an unhandled rejection", { act: "reject" }, { message: "unhandled" }],
    ["a throw in a timer", { act: "throwInTimer" }, { message: "uncaught" }],
    ["a value that cannot be cloned", { act: "returnFunction" }, { reason: "Clone" }],
    ["an input that cannot be cloned", { mark: undefined, callback: () => {} }, { reason: "Clone" }]
  ] as const)("%s", ([, fault, expected]) =>
    Effect.gen(function* () {
      const perform = (yield* makePool(smallHeap)).task("perform")
      yield* warmUp(perform)
      const cells = makeCells(40)
      const steps = range(40).map((mark) => ({ cells, mark, ...(mark === 20 && fault) }))
      const exits = yield* Effect.forEach(steps, (step) => Effect.exit(perform.run(step)), { concurrency: "unbounded" })
      expect(exits.map(Exit.isSuccess)).toEqual(range(40).map((n) => n !== 20))
      expect(defectOf(exits[20]!)).toMatchObject(expected)
      expect([...cells]).toEqual(steps.map(({ mark }) => (mark === undefined ? 0 : 1)))
    })
  )

  it.scoped("an input too large for the thread's heap", () =>
    withLogs(() =>
      Effect.gen(function* () {
        const echo = (yield* makePool(smallHeap)).task("echo")
        const inputs = [1, range(600_000).map(() => ({})), 3]
        const exits = yield* Effect.forEach(inputs, (input) => Effect.exit(echo.run(input)), { concurrency: 3 })
        expect([exits[0], exits[2]]).toEqual([Exit.succeed(1), Exit.succeed(3)])
        expect(defectOf(exits[1]!)).toMatchObject({ reason: "Crash" })
      })
    )
  )

  it.scoped("a value nested too deeply for the caller's stack", () =>
    Effect.gen(function* () {
      const nest = (yield* makePool({ resourceLimits: { stackSizeMb: 64 } })).task("nest")
      const exits = yield* Effect.forEach([0, 50_000, 1], (depth) => Effect.exit(nest.run(depth)), { concurrency: 3 })
      expect([exits[0], exits[2]]).toEqual([Exit.succeed([]), Exit.succeed([[]])])
      expect(defectOf(exits[1]!)).toMatchObject({ reason: "Clone" })
    })
  )

  it.scoped("an input nested too deeply for the thread's stack", () =>
    withLogs(() =>
      Effect.gen(function* () {
        const perform = (yield* makePool({ resourceLimits: { stackSizeMb: 0.4 } })).task("perform")
        yield* warmUp(perform)
        const cells = makeCells(3)
        const deep = range(2000).reduce<unknown>((inner) => [inner], [])
        const steps = range(3).map((mark) => ({ cells, mark, ...(mark === 1 && { deep }) }))
        const exits = yield* Effect.forEach(steps, (step) => Effect.exit(perform.run(step)), { concurrency: 3 })
        expect(exits.map(Exit.isSuccess)).toEqual([true, false, true])
        expect(defectOf(exits[1]!)).toMatchObject({ reason: "Clone" })
        expect([...cells]).toEqual([1, 0, 1])
      })
    )
  )

  it.scoped("a buffer that has been moved already", () =>
    Effect.gen(function* () {
      const pool = yield* makePool()
      const bytes = Uint8Array.of(1, 2)
      const call = pool.task("echo").run(bytes, { transfer: [bytes.buffer] })
      yield* call
      expect(yield* defect(call)).toMatchObject({ reason: "Clone" })
      expect(yield* pool.run(1)).toBe(2)
    })
  )

  it.scoped("a buffer to be moved waits for a free thread, and so survives the crash before it", () =>
    Effect.gen(function* () {
      const pool = yield* makePool()
      yield* warmUp(pool.task("perform"))
      const [cells, bytes] = [makeCells(), Uint8Array.of(1, 2)]
      const crash = yield* Effect.fork(pool.task("perform").run({ cells, mark: 0, act: "blockThenExit", gate: 1 }))
      const moved = yield* Effect.fork(pool.task("reverse").run(bytes, { transfer: [bytes.buffer] }))
      yield* reached(cells, 0)
      expect(bytes.length).toBe(2)
      yield* open(cells, 1)
      expect(defectOf(yield* Fiber.await(crash))).toMatchObject({ reason: "Crash" })
      expect(yield* Fiber.join(moved)).toEqual(Uint8Array.of(2, 1))
    })
  )
})

describe("what a finished task leaves behind", () => {
  it.scoped("a rejection is logged, spares the running task, and costs the thread", () =>
    withLogs((lines) =>
      Effect.gen(function* () {
        const perform = (yield* makePool()).task("perform")
        const cells = makeCells()
        const thread = yield* perform.run({ cells, act: "rejectLater", gate: 1 })
        const innocent = yield* Effect.fork(perform.run({ cells, mark: 0, act: "wait", gate: 2 }))
        yield* Effect.zip(reached(cells, 0), open(cells, 1))
        yield* eventually(() => lines.some((line) => line.includes("left behind")))
        yield* open(cells, 2)
        expect(yield* Fiber.join(innocent)).toBe(thread)
        expect(yield* perform.run({})).not.toBe(thread)
      })
    )
  )

  it.scoped("a rejection fails a running task that can no longer end", () =>
    withLogs(() =>
      Effect.gen(function* () {
        const perform = (yield* makePool()).task("perform")
        const cells = makeCells()
        yield* perform.run({ cells, act: "rejectLater", gate: 0 })
        expect(yield* defect(perform.run({ cells, mark: 0, act: "hang" }))).toMatchObject({ reason: "Crash" })
      })
    )
  )

  it.scoped("an exit while idle is logged, and the thread replaced", () =>
    withLogs((lines) =>
      Effect.gen(function* () {
        const pool = yield* makePool()
        const cells = makeCells()
        yield* pool.task("perform").run({ cells, act: "exitLater", gate: 0 })
        yield* open(cells, 0)
        yield* eventually(() => lines.some((line) => line.includes("code 4")))
        expect(yield* pool.run(1)).toBe(2)
      })
    )
  )
})

describe("through map", () => {
  const steps = (cells: Int32Array, fault: object) =>
    range(cells.length).map((mark) => ({ cells, mark, ...(mark === 700 && fault) }))

  it.scoped.each([
    ["Crash", { act: "exit" }],
    ["Clone", { act: "returnFunction" }],
    ["Clone", { callback: () => {} }]
  ] as const)("a lasting %s is a defect, and the pool goes on", ([reason, fault]) =>
    withLogs(() =>
      Effect.gen(function* () {
        const pool = yield* makePool({ size: 2 })
        expect(yield* defect(pool.task("perform").map(steps(makeCells(2000), fault)))).toMatchObject({ reason })
        expect(yield* pool.map([1, 2, 3])).toEqual([2, 4, 6])
      })
    )
  )

  it.scoped("a crash that does not recur is logged and loses no value", () =>
    withLogs((lines) =>
      Effect.gen(function* () {
        const cells = makeCells(2000)
        const values = yield* (yield* makePool({ size: 2 })).task("perform").map(steps(cells, { act: "exitOnce" }))
        expect(values.filter((value) => typeof value === "number")).toHaveLength(2000)
        expect(cells[700]).toBe(2)
        expect(lines).toEqual([expect.stringContaining("code 3")])
      })
    )
  )

  it.scoped("a failure starts nothing more, and waits for the tasks that it aborts", () =>
    Effect.gen(function* () {
      const perform = (yield* makePool({ size: 2 })).task("perform")
      const cells = makeCells()
      const slow = { cells, mark: 0, act: "awaitAbort", done: 1, gate: 2 }
      const rest = range(100).map(() => ({ cells, mark: 3 }))
      const fiber = yield* Effect.fork(perform.map([slow, { cells, act: "throwAfter", gate: 0 }, ...rest]))
      yield* reached(cells, 1)
      expect(fiber.unsafePoll()).toBeNull()
      yield* open(cells, 2)
      expect(defectOf(yield* Fiber.await(fiber))).toBeInstanceOf(RangeError)
      expect(cells[3]).toBe(0)
    })
  )

  it.scoped("a shared value that cannot be cloned is a defect", () =>
    Effect.gen(function* () {
      const lookUp = (yield* makePool({ size: 2 })).task("lookUp")
      expect(yield* defect(lookUp.forAll(10, [() => {}]))).toMatchObject({ reason: "Clone" })
      expect(yield* lookUp.forAll(2, ["a", "b"])).toEqual(["a", "b"])
    })
  )
})
