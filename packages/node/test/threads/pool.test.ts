import { describe, expect, it } from "@effect/vitest"
import type { Threads } from "@parallelizer/node"
import { Data, Effect, Exit, Fiber, Scope, Stream, TestClock } from "effect"
import { once } from "node:events"
import { type AddressInfo, createServer, type Socket } from "node:net"
import { setTimeout } from "node:timers/promises"
import { SHARE_ENV } from "node:worker_threads"
import { defect, eventually, makeCells, makePool, open, range, reached, warmUp, withLogs } from "./support.js"

const make = (options: Threads.Options = {}) => makePool(options, "more.js")
const unbounded = { concurrency: "unbounded" } as const

const statsReach = (pool: Threads.Threads, expected: Partial<Threads.Stats>) =>
  eventually(() => {
    const stats = Effect.runSync(pool.stats)
    return Object.entries(expected).every(([name, count]) => stats[name as keyof Threads.Stats] === count)
  })

/** Runs `count` tasks that end only when all of them have started, and gives their threads. */
const together = (pool: Threads.Threads, count: number) => {
  const step = { cells: makeCells(), mark: 0, act: "block", gate: 0, atLeast: count }
  return Effect.forEach(range(count), () => pool.task("perform").run(step), unbounded)
}

/** A server on loopback, and its connections. */
const listen = (onSocket: (socket: Socket) => void) =>
  Effect.gen(function* () {
    const server = createServer((socket) => onSocket(socket.on("error", () => {}))).listen(0, "127.0.0.1")
    yield* Effect.addFinalizer(() => Effect.sync(() => server.close()))
    yield* Effect.promise(() => once(server, "listening"))
    return (server.address() as AddressInfo).port
  })

describe("key", () => {
  it.scoped("equal keys go to one thread and start in order, among calls without a key", () =>
    Effect.gen(function* () {
      const note = (yield* make({ size: 3 })).task("note")
      const keys = [() => "a", () => 0, () => new Date(5), () => Data.struct({ id: 1 }), () => null, () => undefined]
      const call = (n: number) => note.run(n, { key: keys[n % 6]!() })
      const notes = (yield* Effect.forEach(range(600), call, unbounded)) as Array<{
        thread: number
        seen: Array<number>
      }>
      for (const key of range(5)) {
        const own = range(600).filter((n) => n % 6 === key)
        expect(notes[own.at(-1)!]!.seen.filter((n) => n % 6 === key)).toEqual(own)
      }
      expect(new Set(notes.slice(0, 3).map(({ thread }) => thread)).size).toBe(3)
    })
  )

  it.scoped("a key waits for its busy thread, and holds up no other call", () =>
    Effect.gen(function* () {
      const perform = (yield* make({ size: 2 })).task("perform")
      yield* warmUp(perform)
      const cells = makeCells()
      const steps = [{ cells, mark: 0, act: "block", gate: 2 }, ...range(200).map(() => ({ cells, mark: 1 }))]
      const keyed = yield* Effect.fork(Effect.forEach(steps, (step) => perform.run(step, { key: "k" }), unbounded))
      yield* reached(cells, 0)
      yield* Effect.all([warmUp(perform), perform.map(range(500).map(() => ({}))), perform.run({}, { key: "other" })])
      expect(cells[1]).toBe(0)
      yield* open(cells, 2)
      expect(new Set(yield* Fiber.join(keyed)).size).toBe(1)
    })
  )

  it.scoped("the calls behind a crash go to the replacement, and a stream follows its key too", () =>
    withLogs(() =>
      Effect.gen(function* () {
        const pool = yield* make({ size: 2 })
        const key = { key: 1 }
        const before = yield* pool.run(0, key)
        const crash = Effect.exit(pool.task("perform").run({ act: "exit" }, key))
        const [, after] = yield* Effect.all([crash, pool.run(0, key)], unbounded)
        expect(after).not.toBe(before)
        const first = Stream.runCollect(Stream.take(pool.task("untilAborted").stream(0, key), 1))
        for (const _ of range(3)) expect([...(yield* first)]).toEqual([after])
      })
    )
  )
})

describe("minSize and idleTimeout", () => {
  it.scoped("threads start when inputs wait, and are closed once they have been idle for that long", () =>
    Effect.gen(function* () {
      const cells = makeCells()
      const pool = yield* make({ size: 3, minSize: 1, workerData: cells })
      for (const _ of range(20)) yield* pool.run(0)
      expect([pool.size, cells[0]]).toEqual([3, 1])

      expect(new Set(yield* together(pool, 3)).size).toBe(3)
      yield* TestClock.adjust(9999)
      yield* together(pool, 2)
      expect([(yield* pool.stats).threads, cells[0], cells[1]]).toEqual([3, 3, 0])
      yield* TestClock.adjust(1)
      yield* statsReach(pool, { threads: 2 })
      yield* TestClock.adjust(9999)
      yield* statsReach(pool, { threads: 1 })
      yield* TestClock.adjust("1 hour")
      yield* pool.run(0)
      expect([cells[0], cells[1], yield* TestClock.sleeps()]).toMatchObject([3, 2, { length: 0 }])
    })
  )

  it.scoped("quick calls that were sent ahead get a new thread when a slow one is before them", () =>
    Effect.gen(function* () {
      const pool = yield* make({ size: 2, minSize: 1 })
      for (const _ of range(50)) yield* pool.task("perform").run({})
      expect(new Set(yield* together(pool, 2)).size).toBe(2)
    })
  )

  it.scoped("a pool with no minimum checks its module, and then is empty until it is called", () =>
    Effect.gen(function* () {
      expect(yield* Effect.flip(makePool({ minSize: 0 }, "missing.js"))).toMatchObject({ reason: "Load" })
      const pool = yield* make({ size: 2, minSize: 0, idleTimeout: 0 })
      expect((yield* pool.stats).threads).toBe(0)
      for (const options of [{}, { key: "a" }, { key: "b" }]) {
        expect(yield* pool.task("echo").run(1, options)).toBe(1)
        yield* statsReach(pool, { threads: 0 })
      }
    })
  )
})

describe("recycle", () => {
  it.scoped("a thread runs exactly that many tasks, whatever the call, and is torn down", () =>
    Effect.gen(function* () {
      const cells = makeCells()
      const pool = yield* make({ recycle: { tasks: 70 }, workerData: cells })
      const threads = [
        ...(yield* Effect.forEach(range(100), pool.run, unbounded)),
        ...(yield* pool.map(range(100))),
        ...(yield* pool.forAll(100))
      ]
      const counts = [...new Set(threads)].map((thread) => threads.filter((other) => other === thread).length)
      expect([counts, cells[0], cells[1]]).toEqual([[70, 70, 70, 70, 20], 5, 4])
    })
  )

  it.scoped("a failure counts, and a buffer to be moved waits for the next thread", () =>
    Effect.gen(function* () {
      const pool = yield* make({ recycle: { tasks: 1 } })
      const bytes = Uint8Array.of(1, 2)
      const calls = [
        defect(pool.task("raise").run("text")),
        pool.task("reverse").run(bytes, { transfer: [bytes.buffer] })
      ]
      expect(yield* Effect.all(calls, unbounded)).toEqual(["just text", Uint8Array.of(2, 1)])
    })
  )

  it.scoped("a thread goes once its heap is that large", () =>
    Effect.gen(function* () {
      const [first, second, third, fourth] = yield* (yield* make({ recycle: { heapMb: 40 } }))
        .task("grow")
        .map([0, 0, 48, 0])
      expect([second, third]).toEqual([first, first])
      expect(fourth).not.toBe(first)
    })
  )
})

it.scoped("stats count inputs", () =>
  Effect.gen(function* () {
    const scope = yield* Scope.make()
    const pool = yield* Scope.extend(make({ size: 2 }), scope)
    const [perform, cells] = [pool.task("perform"), makeCells()]
    expect(yield* pool.stats).toEqual({ threads: 2, queued: 0, running: 0, succeeded: 0, failed: 0 })

    yield* Effect.all([warmUp(perform), pool.map(range(1000)), Stream.runDrain(pool.task("upTo").stream({ end: 5 }))])
    yield* Effect.all([
      defect(pool.task("raise").run("text")),
      defect(pool.task("raise").map(range(1))),
      defect(pool.run(() => {}))
    ])
    const slow = yield* Effect.fork(perform.map(range(50).map(() => ({ cells, mark: 0, act: "poll" }))))
    yield* reached(cells, 0, 2)
    expect(yield* pool.stats).toEqual({ threads: 2, queued: 48, running: 2, succeeded: 1301, failed: 3 })

    yield* Fiber.interrupt(slow)
    yield* Scope.close(scope, Exit.void)
    expect(yield* pool.stats).toEqual({ threads: 0, queued: 0, running: 0, succeeded: 1301, failed: 3 })
  })
)

describe("env and argv", () => {
  it.scoped("reach the thread", () =>
    Effect.gen(function* () {
      const pool = yield* make({ env: { ONLY: "this", UNSET: undefined }, argv: ["--flag", 2] })
      const expected = { argv: [process.execPath, expect.any(String), "--flag", "2"], env: { ONLY: "this" } }
      expect(yield* pool.task("surroundings").run(0)).toStrictEqual(expected)
    })
  )

  it.scoped("SHARE_ENV shares the variables", () =>
    Effect.gen(function* () {
      yield* (yield* make()).task("setEnv").run(["THREADS_TEST", "copied"])
      expect(process.env["THREADS_TEST"]).toBeUndefined()
      yield* (yield* make({ env: SHARE_ENV })).task("setEnv").run(["THREADS_TEST", "shared"])
      expect(process.env["THREADS_TEST"]).toBe("shared")
    })
  )

  it.scoped("a module that looks whether it is the program loads, and finds that it is not", () =>
    Effect.gen(function* () {
      expect(yield* (yield* makePool({}, "script.js")).run(0)).toBe(false)
    })
  )
})

it.scoped.each([
  ["minSize", { minSize: -1 }],
  ["minSize", { size: 2, minSize: 3 }],
  ["idleTimeout", { idleTimeout: NaN }],
  ["recycle", { recycle: 5 }],
  ["recycle", { recycle: { task: 5 } }],
  ["recycle.tasks", { recycle: { tasks: 0 } }],
  ["recycle.heapMb", { recycle: { heapMb: "1" } }],
  ["env", { env: "A=1" }],
  ["argv", { argv: "--flag" }]
] as const)("refuses a bad %s", ([option, options]) =>
  Effect.gen(function* () {
    expect(yield* defect(make(options as Threads.Options))).toMatchObject({ _tag: "InvalidOptionError", option })
  })
)

it.scoped("an option that Node refuses fails make", () =>
  Effect.gen(function* () {
    expect((yield* Effect.flip(make({ execArgv: ["--no-such-flag"] }))).message).toContain("--no-such-flag")
  })
)

describe("recovery", () => {
  it.scoped("a callback that throws on an earlier task's connection fails the call that waits for it", () =>
    withLogs(() =>
      Effect.gen(function* () {
        const port = yield* listen((socket) => socket.pipe(socket))
        const ask = (yield* make()).task("ask")
        expect(yield* ask.run({ port, text: "1" })).toBe(1)
        expect(yield* defect(ask.run({ port, text: "}" }))).toBeInstanceOf(SyntaxError)
        expect(yield* ask.run({ port, text: "2" })).toBe(2)
      })
    )
  )

  it.scoped("a task's own rejection fails it, however often it has awaited", () =>
    Effect.gen(function* () {
      const task = (yield* make()).task("awaitThenThrow")
      for (const awaits of [0, 5000]) expect((yield* defect(task.run(awaits))).message).toBe("my own")
    })
  )

  it.scoped("what a task leaves behind spares the next, also after one that awaited very often", () =>
    withLogs((lines) =>
      Effect.gen(function* () {
        const [pool, cells] = [yield* make(), makeCells()]
        yield* pool.task("awaitOften").run(5000)
        yield* pool.task("perform").run({ cells, act: "rejectLater", gate: 0 })
        const innocent = yield* Effect.fork(pool.task("perform").run({ cells, mark: 0, act: "wait", gate: 1 }))
        yield* eventually(() => lines.length > 0)
        yield* Effect.zip(open(cells, 1), Fiber.join(innocent))
        expect(lines).toEqual([expect.stringContaining("left behind")])
      })
    )
  )

  it.scoped("calls wait through a few failed setups, are refused after five, and work again once one succeeds", () =>
    withLogs(() =>
      Effect.gen(function* () {
        const cells = makeCells()
        const pool = yield* make({ workerData: cells })
        const crash = Effect.zipRight(open(cells, 2), defect(pool.task("perform").run({ act: "exit" })))

        yield* crash
        const waiting = yield* Effect.fork(pool.task("echo").run(1))
        yield* reached(cells, 0, 3)
        Atomics.store(cells, 2, 0)
        expect(yield* Fiber.join(waiting)).toBe(1)

        yield* crash
        const refused = yield* Effect.all([defect(pool.run(0)), defect(pool.run(0, { key: 1 }))], unbounded)
        expect(refused).toMatchObject([{ reason: "Respawn" }, { reason: "Respawn" }])
        Atomics.store(cells, 2, 0)
        const retried = Effect.zipRight(
          statsReach(pool, { threads: 1 }),
          Effect.promise(() => setTimeout(10))
        )
        yield* Effect.repeat(Effect.zipRight(retried, Effect.exit(pool.run(0))), { until: Exit.isSuccess })
        expect(yield* pool.task("echo").run(2, { key: 1 })).toBe(2)
      })
    )
  )

  it.scoped("a thread that is stuck in a native call is replaced, and closing still waits for it", () =>
    Effect.gen(function* () {
      const sockets: Array<Socket> = []
      const port = yield* listen((socket) => sockets.push(socket))
      const scope = yield* Scope.make()
      const pool = yield* Scope.extend(make(), scope)
      const stuck = yield* Effect.fork(pool.task("stick").run(port))
      yield* eventually(() => sockets.length > 0)
      yield* Fiber.interruptFork(stuck)
      yield* Effect.repeat(TestClock.sleeps(), { until: (sleeps) => sleeps.length > 0 })
      yield* TestClock.adjust("1 second")
      expect(Exit.isInterrupted(yield* Fiber.await(stuck))).toBe(true)
      expect(yield* pool.task("echo").run(1)).toBe(1)

      const closing = yield* Effect.fork(Scope.close(scope, Exit.void))
      yield* statsReach(pool, { threads: 0 })
      expect(closing.unsafePoll()).toBeNull()
      sockets[0]!.destroy()
      yield* Fiber.join(closing)
    })
  )
})
