import { describe, expect, it } from "@effect/vitest"
import { Threads } from "@parallelizer/node"
import { Cause, Context, Effect, Exit, Fiber, Stream } from "effect"
import { deepStrictEqual } from "node:assert"
import { availableParallelism } from "node:os"
import { fileURLToPath } from "node:url"
import { defect, makeCells, makePool, moduleUrl, open, range, reached, warmUp } from "./support.js"

describe("run", () => {
  it.scoped("runs plain and async exports on one pool", () =>
    Effect.gen(function* () {
      const pool = yield* makePool({ size: 2 })
      expect(yield* pool.run(21)).toBe(42)
      expect(yield* pool.task("later").run(1)).toBe(2)
    })
  )

  it.scoped("gives each of many callers its own value", () =>
    Effect.gen(function* () {
      const pool = yield* makePool({ size: 3 })
      const either = (n: number) => (n % 7 === 0 ? pool.task("later").run(2 * n - 1) : pool.run(n))
      expect(yield* Effect.forEach(range(5000), either, { concurrency: 300 })).toEqual(range(5000).map((n) => n * 2))
    })
  )

  it.scoped("treats inputs and values as opaque", () =>
    Effect.gen(function* () {
      const echo = (yield* makePool()).task("echo")
      const inputs = [undefined, null, NaN, 1n, [], [[1]], ["done"], new Map([[1, new Date(0)]]), "x".repeat(9000)]
      expect(yield* Effect.forEach(inputs, (input) => echo.run(input), { concurrency: "unbounded" })).toEqual(inputs)
      expect(yield* echo.map(inputs)).toEqual(inputs)
    })
  )

  it.scoped("gives exact copies of values under load, where small ones travel as JSON", () =>
    Effect.gen(function* () {
      const echo = (yield* makePool()).task("echo")
      const twice = {}
      const values = [
        [undefined, null, "", 0, -0, NaN, Infinity, 1n, 0.1 + 0.2, "\ud800", "\u{1f600}".repeat(255), "é".repeat(511)],
        [{ a: undefined }, [undefined], [-0], { deep: [{ ok: true }] }, JSON.parse('{"__proto__":1}'), range(100)],
        [Object.assign([], { 1: 1 }), Object.assign([1], { extra: 1 }), new Date(0), Uint8Array.of(1), new Set([1])],
        [[twice, twice]]
      ].flat()
      for (let round = 0; round < 20; round++) {
        yield* warmUp(echo)
        const copies = yield* Effect.forEach([...values, 0], echo.run, { concurrency: "unbounded" })
        deepStrictEqual(copies, [...values, 0])
        expect(new Set(copies.at(-2) as Array<unknown>).size).toBe(1)
      }
    })
  )

  it.scoped("gives the values of quick tasks while a slow one behind them still runs", () =>
    Effect.gen(function* () {
      const perform = (yield* makePool()).task("perform")
      for (let round = 0; round < 20; round++) {
        yield* warmUp(perform)
        const cells = makeCells()
        const steps = [{}, {}, {}, { cells, act: "block", gate: 0 }]
        const fibers = yield* Effect.forEach(steps, (step) => Effect.fork(perform.run(step)))
        expect(yield* Fiber.joinAll(fibers.slice(0, 3))).toHaveLength(3)
        yield* open(cells, 0)
        yield* Fiber.join(fibers[3]!)
      }
    })
  )

  it.scoped("gives each task its own copy of an input, also in a batch", () =>
    Effect.gen(function* () {
      const increment = (yield* makePool()).task("increment")
      yield* warmUp(increment)
      const counter = { value: 0 }
      const values = yield* Effect.forEach(range(50), () => increment.run(counter), { concurrency: "unbounded" })
      expect(values).toEqual(range(50).map(() => 1))
    })
  )

  it.scoped("moves buffers both ways", () =>
    Effect.gen(function* () {
      const pool = yield* makePool()
      const bytes = Uint8Array.of(1, 2, 3)
      expect(yield* pool.task("reverse").run(bytes, { transfer: [bytes.buffer] })).toEqual(Uint8Array.of(3, 2, 1))
      expect(bytes.length).toBe(0)
      expect(yield* pool.task("lastLength").run(undefined)).toBe(0)
    })
  )

  it.scoped("refuses a buffer to be moved that is not in a list, as stream does", () =>
    Effect.gen(function* () {
      const echo = (yield* makePool()).task("echo")
      const options = { transfer: new ArrayBuffer(8) as never }
      for (const call of [echo.run([], options), Stream.runDrain(echo.stream([], options))]) {
        expect(yield* defect(call)).toMatchObject({ _tag: "InvalidOptionError", option: "transfer" })
      }
    })
  )

  it.scoped("dies for an export that is not a function", () =>
    Effect.gen(function* () {
      const pool = yield* makePool()
      expect((yield* defect(pool.task("notATask").run(1))).message).toMatch(/plain\.js has no function .*"notATask"/)
      expect((yield* defect(pool.task("name").map([1, 2]))).message).toContain('"name"')
    })
  )
})

describe("map and forAll", () => {
  it.scoped("give all values in order, for any number of inputs", () =>
    Effect.gen(function* () {
      const pool = yield* makePool({ size: 3 })
      for (const count of [0, 1, 2, 3, 4, 100, 50_000]) {
        const doubled = range(count).map((n) => n * 2)
        expect(yield* pool.map(new Set(range(count)))).toEqual(doubled)
        expect(yield* pool.forAll(count)).toEqual(doubled)
      }
      expect(yield* pool.task("later").forAll(500)).toEqual(range(500).map((n) => n + 1))
    })
  )

  it.scoped("keep the shared values of concurrent calls apart", () =>
    Effect.gen(function* () {
      const lookUp = (yield* makePool({ size: 2 })).task("lookUp")
      const tables = range(6).map((table) => range(700).map((index) => table * index))
      const calls = tables.map((table) => lookUp.forAll(table.length, table))
      expect(yield* Effect.all(calls, { concurrency: "unbounded" })).toEqual(tables)
      expect(yield* lookUp.run(0)).toBeUndefined()
    })
  )

  it.scoped("pass shared memory through", () =>
    Effect.gen(function* () {
      const cells = makeCells(100)
      yield* (yield* makePool({ size: 2 })).task("fill").forAll(100, cells)
      expect([...cells]).toEqual(range(100).map((n) => n * n))
    })
  )

  it.scoped("refuse inputs that are no Iterable", () =>
    Effect.gen(function* () {
      const pool = yield* makePool()
      for (const inputs of [5, undefined, Stream.make(1)]) {
        expect(yield* defect(pool.map(inputs as never))).toMatchObject({ _tag: "InvalidOptionError", option: "inputs" })
      }
    })
  )

  it.scoped("refuse a count that is not one", () =>
    Effect.gen(function* () {
      const pool = yield* makePool()
      for (const count of [-1, 1.5, NaN, Infinity]) {
        expect(yield* defect(pool.forAll(count))).toMatchObject({ _tag: "InvalidOptionError", option: "count" })
      }
    })
  )
})

describe("balance", () => {
  // The slow task ends only when all the others have started, so one that waited behind it would hang the test.
  const oneSlow = (count: number, slow: number) => {
    const cells = makeCells()
    return range(count).map((n) => ({ cells, mark: 0, ...(n === slow && { act: "block", gate: 0, atLeast: count }) }))
  }

  it.scoped("a slow call of run holds up no other", () =>
    Effect.gen(function* () {
      const perform = (yield* makePool({ size: 2 })).task("perform")
      for (const slow of [0, 1, 150, 298]) {
        yield* warmUp(perform)
        const steps = oneSlow(300, slow)
        yield* Effect.forEach(steps, (step) => perform.run(step), { concurrency: "unbounded" })
        expect(steps[0]!.cells[0]).toBe(300)
      }
    })
  )

  it.scoped("a slow input of map holds up none of its batch", () =>
    Effect.gen(function* () {
      const perform = (yield* makePool({ size: 2 })).task("perform")
      for (const slow of [0, 20, 1500, 2990]) {
        const steps = oneSlow(3000, slow)
        expect(yield* perform.map(steps)).toHaveLength(3000)
        expect(steps[0]!.cells[0]).toBe(3000)
      }
    })
  )

  it.scoped("inputs behind a slow task move on although no thread is ever idle", () =>
    Effect.gen(function* () {
      const perform = (yield* makePool({ size: 2 })).task("perform")
      yield* warmUp(perform)
      yield* Effect.forkScoped(
        Effect.all(
          range(200).map(() => Effect.forever(perform.run({}))),
          { concurrency: 200 }
        )
      )
      const steps = oneSlow(20, 0)
      yield* Effect.forEach(steps, (step) => perform.run(step), { concurrency: "unbounded" })
      expect(steps[0]!.cells[0]).toBe(20)
    })
  )

  it.scoped("runs `size` tasks at once and no more, async ones too, in the order they came", () =>
    Effect.gen(function* () {
      const perform = (yield* makePool({ size: 2 })).task("perform")
      const cells = makeCells()
      const steps = range(4).map((n) => ({ cells, mark: n, act: "wait", gate: 4 + n }))
      const all = yield* Effect.fork(Effect.forEach(steps, (step) => perform.run(step), { concurrency: "unbounded" }))
      yield* Effect.zip(reached(cells, 0), reached(cells, 1))
      expect([...cells.subarray(0, 4)]).toEqual([1, 1, 0, 0])
      yield* Effect.zip(open(cells, 5), reached(cells, 2))
      expect(cells[3]).toBe(0)
      yield* Effect.forEach([4, 6, 7], (gate) => open(cells, gate))
      expect(new Set(yield* Fiber.join(all)).size).toBe(2)
    })
  )
})

describe("errors", () => {
  it.scoped("a throw arrives as a defect with name, message, stack, cause and fields", () =>
    Effect.gen(function* () {
      const raise = (yield* makePool()).task("raise")
      const error = yield* defect(raise.run("plain"))
      expect(error).toBeInstanceOf(TypeError)
      expect(error).toMatchObject({ name: "CustomError", message: "bad thing", status: 418, at: new Date(0) })
      expect(error.stack).toContain("plain.js")
      expect(error.cause).toMatchObject({ message: "root", code: "E_ROOT" })
      expect(yield* defect(raise.run("text"))).toBe("just text")
      expect(yield* defect(raise.run("aggregate"))).toMatchObject({ name: "AggregateError", errors: [{ code: 1 }] })
    })
  )

  it.scoped("a circular error that holds a function still arrives", () =>
    Effect.gen(function* () {
      const error = yield* defect((yield* makePool()).task("raise").run("circular"))
      expect([error.name, error.message]).toEqual(["CustomError", "bad thing"])
      expect(error["self"]).toBe(error)
      expect(error["details"]).toEqual({ error, kept: [1] })
    })
  )
})

describe("Effect tasks", () => {
  it.scoped("succeed, and fail with their tag and fields", () =>
    Effect.gen(function* () {
      const pool = yield* makePool({}, "effects.js")
      const tooBig = { _tag: "TooBig", n: 101, message: "101 is too big" }
      expect(yield* pool.map([1, 2, 3])).toEqual([2, 3, 4])
      expect(yield* Effect.flip(pool.run(101))).toMatchObject(tooBig)
      expect(yield* Effect.flip(pool.forAll(5000))).toMatchObject(tooBig)
      expect(yield* Effect.flip(pool.task("traced").run(101))).toMatchObject(tooBig)
      for (const error of ["text", undefined, { _tag: "Plain", list: [1] }]) {
        expect(yield* Effect.exit(pool.task("failWith").run(error))).toEqual(Exit.fail(error))
      }
    })
  )

  it.scoped("fail with an error that can be yielded again", () =>
    Effect.gen(function* () {
      const pool = yield* makePool({ size: 1 }, "effects.js")
      for (const task of [pool, pool.task("traced")]) {
        const error = (yield* Effect.flip(task.run(101))) as Cause.YieldableError
        expect(error).toBeInstanceOf(Error)
        expect(yield* Effect.exit(Effect.gen(() => error[Symbol.iterator]()))).toEqual(Exit.fail(error))
      }
    })
  )

  it.scoped("keep failure, defect and interruption apart", () =>
    Effect.gen(function* () {
      const pool = yield* makePool({}, "effects.js")
      const cause = yield* Effect.flip(Effect.sandbox(pool.task("die").run(0)))
      expect([...Cause.failures(cause), ...Cause.defects(cause)]).toEqual(["first", new RangeError("second")])
      expect(Exit.isInterrupted(yield* Effect.exit(pool.task("interrupt").run(0)))).toBe(true)
    })
  )

  it.scoped("are interrupted with their caller, who waits for their finalizers", () =>
    Effect.gen(function* () {
      const cells = makeCells()
      const fiber = yield* Effect.fork((yield* makePool({}, "effects.js")).task("never").run(cells))
      yield* reached(cells, 0)
      yield* Fiber.interrupt(fiber)
      expect(cells[1]).toBe(1)
    })
  )

  it.effect("get services from the module's runtime, which lives as long as the thread", () =>
    Effect.gen(function* () {
      const cells = makeCells(2)
      const values = Effect.flatMap(makePool({ workerData: cells }, "services.js"), (pool) => pool.map([1, 2]))
      expect(yield* Effect.scoped(values)).toEqual([41, 42])
      expect([...cells]).toEqual([1, 1])
    })
  )
})

describe("make", () => {
  it.scoped.each(["assigned.cjs", "compiled.cjs"])("takes the CommonJS module %s", (file) =>
    Effect.gen(function* () {
      const pool = yield* makePool({}, file)
      expect([yield* pool.run(4), yield* pool.task("half").run(4)]).toEqual([8, 2])
    })
  )

  it.scoped("runs Effects from a CommonJS module", () =>
    Effect.gen(function* () {
      const pool = yield* makePool({}, "assigned.cjs")
      expect(yield* Effect.flip(pool.task("fail").run(1))).toEqual({ _tag: "Refused", n: 1 })
    })
  )

  it.scoped("takes an absolute path, has a thread for each core, and hands over workerData", () =>
    Effect.gen(function* () {
      const pool = yield* Threads.make(fileURLToPath(moduleUrl("plain.js")), { workerData: { a: 1 } })
      expect(pool.size).toBe(availableParallelism())
      expect(yield* pool.task("data").run(0)).toEqual([{ a: 1 }, { a: 1 }])
    })
  )

  it.effect("comes as a layer", () => {
    class Pool extends Context.Tag("Pool")<Pool, Threads.Threads>() {}
    return Effect.flatMap(Pool, (pool) => pool.run(2)).pipe(
      Effect.map((value) => expect(value).toBe(4)),
      Effect.provide(Threads.layer(Pool, moduleUrl("plain.js"), { size: 1 }))
    )
  })

  it.scoped.each([
    ["size", { size: 0 }],
    ["size", { size: 1.5 }],
    ["size", { size: NaN }],
    ["killAfter", { killAfter: -1 }],
    ["killAfter", { killAfter: "soon" }],
    ["killAfter", { killAfter: "-5 seconds" }],
    ["killAfter", { killAfter: -1n }],
    ["resourceLimits", { resourceLimits: { heap: 1 } }],
    ["resourceLimits.stackSizeMb", { resourceLimits: { stackSizeMb: -1 } }],
    ["workerData", { workerData: () => {} }],
    ["execArgv", { execArgv: "--import" }]
  ] as const)("refuses a bad %s", ([option, options]) =>
    Effect.gen(function* () {
      expect(yield* defect(makePool(options as Threads.Options))).toMatchObject({ _tag: "InvalidOptionError", option })
    })
  )

  it.scoped("refuses a relative path, and says what to write", () =>
    Effect.gen(function* () {
      expect((yield* defect(Threads.make("./task.js"))).message).toContain("import.meta.url")
    })
  )
})
