import { describe, expect, it } from "@effect/vitest"
import { ClosedError, InvalidOptionError, Output, OutputError, Stdio, WouldDeadlockError } from "@parallelizer/core"
import { TestStdio } from "@parallelizer/testing"
import { Console, Context, Deferred, Effect, Exit, Fiber, Logger, Scope, TestClock } from "effect"
import { format } from "node:util"
import { vi } from "vitest"
import { brief, defectOf, gates, isPending, logsOf, onEffect4, range, settle, slowCleanup, start } from "./support.js"

const test = <E>(name: string, body: (io: TestStdio.TestStdio) => Effect.Effect<void, E, Stdio.Stdio | Scope.Scope>) =>
  it.scoped(name, () => Effect.provide(Effect.flatMap(TestStdio.TestStdio, body), TestStdio.layer))

const printed = (io: TestStdio.TestStdio) => Effect.map(io.captured, ({ combined }) => combined)
const write = (...chunks: Array<string | Uint8Array>) => Effect.forEach(chunks, Stdio.out, { discard: true })

/** Runs the tasks so that each starts only once the one after it has ended. */
const backwards = <E>(tasks: Array<Effect.Effect<unknown, E, Stdio.Stdio>>, options?: Output.Options) =>
  Effect.flatMap(
    Effect.forEach(tasks, () => Effect.makeLatch()),
    (ended) =>
      Output.forEach(
        tasks,
        (task, index) =>
          Effect.ensuring(Effect.zipRight(ended[index + 1]?.await ?? Effect.void, task), ended[index]!.open),
        options
      )
  )

describe("order", () => {
  test("the front task writes through, and the others wait for their turn", (io) =>
    Effect.gen(function* () {
      const tasks = gates<string>()
      const task = (name: string) =>
        Effect.all([write(`${name}1 `), Stdio.err(`${name}2 `), tasks.run(name), write(`${name}3 `)])
      const fiber = yield* start(Output.forEach(["a", "b", "c"], (name) => Effect.as(task(name), name)))
      expect([tasks.running, yield* printed(io)]).toEqual([3, "a1 a2 "])
      yield* tasks.open("c")
      expect(yield* printed(io)).toBe("a1 a2 ")
      yield* tasks.open("a")
      expect(yield* printed(io)).toBe("a1 a2 a3 b1 b2 ")
      yield* tasks.open("b")
      expect((yield* Fiber.join(fiber)).map(brief)).toEqual(["a", "b", "c"])
      expect(yield* io.captured).toEqual({
        stdout: "a1 a3 b1 b3 c1 c3 ",
        stderr: "a2 b2 c2 ",
        combined: "a1 a2 a3 b1 b2 b3 c1 c2 c3 "
      })
    }))

  test("completed prints whole blocks as tasks end, and gives Results in input order", (io) =>
    Effect.gen(function* () {
      const tasks = gates<string>()
      const task = (name: string) => write(name).pipe(Effect.zipRight(tasks.run(name)), Effect.zipLeft(write("!")))
      const fiber = yield* start(Output.forEach(["a", "b", "c"], task, { order: "completed", separator: "," }))
      expect(yield* printed(io)).toBe("")
      yield* tasks.open("b", "c", "a")
      expect((yield* Fiber.join(fiber)).map(brief)).toEqual(["a", "b", "c"])
      expect(yield* printed(io)).toBe("b!,c!,a!")
    }))

  test("live prints whole lines as they come, and an unfinished one when its task ends", (io) =>
    Effect.gen(function* () {
      const tasks = gates<string>()
      const task = (name: string) =>
        Effect.all([write("one\ntw"), Stdio.err("wa"), tasks.run(name), write("o\nrest"), Stdio.err("rn\n")])
      const fiber = yield* start(Output.forEach(["a", "b"], task, { order: "live", tag: (name) => `${name}:` }))
      expect(yield* printed(io)).toBe("a:one\nb:one\n")
      yield* tasks.open("b")
      expect(yield* printed(io)).toBe("a:one\nb:one\nb:two\nb:warn\nb:rest")
      yield* Fiber.interrupt(fiber)
      expect((yield* io.captured).stderr).toBe("b:warn\na:wa")
    }))

  test("stderr last comes after each task's stdout, the front task's too", (io) =>
    Effect.gen(function* () {
      const task = (name: string) => Effect.all([Stdio.err(`${name}E`), write(name), Stdio.err("F"), write(".")])
      yield* backwards([task("a"), task("b")], { stderr: "last" })
      expect(yield* printed(io)).toBe("a.aEFb.bEF")
    }))

  test("what a task wrote before it failed, panicked or interrupted itself stays in its place", (io) =>
    Effect.gen(function* () {
      const ends = [Effect.fail("no"), Effect.die("boom"), Effect.interrupt, Effect.succeed(1)]
      const results = yield* backwards(ends.map((end, index) => Effect.zipRight(write(`${index}`), end)))
      expect(results.map(brief)).toEqual([{ error: "no" }, { defect: "boom" }, "interrupted", 1])
      expect(yield* printed(io)).toBe("0123")
    }))

  test("concurrency is unbounded unless it is limited", () =>
    Effect.gen(function* () {
      const [all, some] = [gates<number>(), gates<number>()]
      yield* start(Output.forEach(100, all.run))
      yield* start(Output.forEach(100, some.run, { concurrency: 3 }))
      yield* some.open(1, 2)
      expect([all.running, some.peak, some.started]).toEqual([100, 3, range(5)])
    }))

  test("takes the sources of Parallel, data-last too", (io) =>
    Effect.gen(function* () {
      yield* Output.forEach({ x: 1, y: 2 }, (value) => write(`${value}\n`), { tag: (_, key) => `${key}=` })
      yield* Output.forEach((name: string) => write(name))(new Set(["p", "q"]))
      expect(yield* Output.forEach([], () => write("never"), { separator: "-" })).toEqual([])
      expect(yield* printed(io)).toBe("x=1\ny=2\npq")
    }))

  test("20,000 tasks behind the first keep the stack flat", (io) =>
    Effect.gen(function* () {
      const last = yield* Effect.makeLatch()
      const task = (n: number) =>
        Effect.zipRight(n === 0 ? last.await : last.open.pipe(Effect.when(() => n === 19_999)), write(`${n} `))
      yield* Output.forEach(20_000, task)
      expect(yield* printed(io)).toBe(`${range(20_000).join(" ")} `)
    }))
})

describe("bytes", () => {
  test("are copied when accepted, and left untouched", (io) =>
    Effect.gen(function* () {
      const buffer = Buffer.alloc(256)
      const task = Effect.all([
        Effect.suspend(() => write(buffer.fill(Uint8Array.from(range(256))))),
        Effect.sync(() => buffer.fill(0))
      ])
      yield* backwards([task, task])
      expect([...(yield* io.bytes("stdout"))]).toEqual([...range(256), ...range(256)])
    }))

  test("a character survives being split across writes, under a tag", (io) =>
    Effect.gen(function* () {
      const task = write(...[...Buffer.from("é😀\n€\n")].map((byte) => Uint8Array.of(byte)))
      yield* backwards([task, task], { tag: "→" })
      expect(yield* printed(io)).toBe("→é😀\n→€\n".repeat(2))
    }))

  test("what is no chunk is a panic that says so", () =>
    Effect.gen(function* () {
      const [result] = yield* Output.forEach(1, () => Stdio.out(7 as never))
      expect(result).toMatchObject({
        defect: { message: expect.stringContaining("string or a Uint8Array, but was 7") }
      })
    }))
})

describe("tags and separators", () => {
  test("a tag is before each line once, blank ones too, and not after the last newline", (io) =>
    Effect.gen(function* () {
      const task = Effect.all([write("a", "", "b\n\nc", "\n", "\r\n"), Stdio.err("x\ny"), write("")])
      yield* Output.forEach(["t"], () => task, { tag: (item, index) => ({ stdout: `${item}${index} ` }) })
      expect(yield* io.captured).toMatchObject({ stdout: "t0 ab\nt0 \nt0 c\nt0 \r\n", stderr: "x\ny" })
    }))

  test("separators are between tasks, silent ones too, and carry no tag", (io) =>
    Effect.gen(function* () {
      const separator = { stdout: "--\n", stderr: "==\n" }
      yield* backwards([write("a\n"), Effect.void, write("c\n")], { separator, tag: ">" })
      expect(yield* printed(io)).toBe(">a\n--\n==\n--\n==\n>c\n")
    }))

  test("a tag function that throws is a panic of its task alone", (io) =>
    Effect.gen(function* () {
      const tag = (n: number) => (n === 1 ? (JSON.parse("{") as string) : `${n}:`)
      const results = yield* Output.forEach(3, () => write("x\n"), { tag })
      expect([results.map(({ _tag }) => _tag), yield* printed(io)]).toEqual([
        ["Success", "Panic", "Success"],
        "0:x\n2:x\n"
      ])
    }))
})

describe("Console and logs", () => {
  const logger = Logger.replace(
    Logger.defaultLogger,
    Logger.withConsoleLog(Logger.make(({ message }) => String(message)))
  )

  test("Console prints what the host's console would, to the right stream", (io) =>
    Effect.gen(function* () {
      const values = ["%s is %d", "x", 4, { deep: new Map([[1, [2n]]]) }]
      const task = Effect.all([
        Console.log(...values),
        Console.withGroup(Console.info("in"), { label: "group" }),
        Console.count(),
        Console.warn("careful"),
        Console.assert(false, "no")
      ])
      yield* backwards([task, task])
      expect(yield* io.captured).toMatchObject({
        stdout: `${format(...values)}\ngroup\n  in\ndefault: 1\n`.repeat(2),
        stderr: "careful\nAssertion failed: no\n".repeat(2)
      })
    }))

  test("Console has a plain form where the host has no Console class", (io) =>
    Effect.gen(function* () {
      const spy = vi.spyOn(process, "getBuiltinModule").mockReturnValue(undefined)
      yield* Effect.addFinalizer(() => Effect.sync(() => spy.mockRestore()))
      yield* Output.forEach(1, () => Effect.all([Console.log("a", { b: 1 }), Console.error(new Error("c"))]))
      expect(yield* io.captured).toMatchObject({ stdout: 'a {"b":1}\n', stderr: "Error: c\n" })
    }))

  test("the default logger prints in the task's place, from forked fibers too", (io) =>
    Effect.gen(function* () {
      const task = (name: string) =>
        Effect.all([write("<"), Effect.flatMap(Effect.fork(Effect.log(name)), Fiber.join), write(">")])
      yield* Effect.provide(backwards([task("a"), task("b")]), Logger.add(Logger.defaultLogger))
      expect(yield* printed(io)).toMatch(/^<.*INFO.*\ba\n><.*INFO.*\bb\n>$/)
    }))

  test("log lines count for the memory limit and pass, while Console waits", (io) =>
    Effect.gen(function* () {
      const tasks = gates<number>()
      const body = [Effect.void, Effect.log("a long line"), Console.log("x")]
      const all = Output.forEach(3, (n) => Effect.zipRight(body[n]!, tasks.run(n)), { memoryLimit: 4 })
      yield* start(Effect.provide(all, logger))
      // On Effect 4 the Console's methods are no Effects, so they cannot wait.
      expect(tasks.started).toEqual(onEffect4 ? [0, 1, 2] : [0, 1])
      yield* tasks.open(0, 1, 2)
      expect(yield* printed(io)).toBe("a long line\nx\n")
    }))
})

describe("memoryLimit", () => {
  test("is a total over all tasks, finished ones included, and never holds the front task", (io) =>
    Effect.gen(function* () {
      const tasks = gates<number>()
      const done: Array<number> = []
      const task = (n: number) =>
        n === 0
          ? Effect.zipRight(tasks.run(0), write("0".repeat(50)))
          : Effect.map(write(`${n}`.repeat(4)), () => void done.push(n))
      const fiber = yield* start(Output.forEach(6, task, { memoryLimit: 10 }))
      expect(done).toEqual([1, 2])
      yield* tasks.open(0)
      yield* Fiber.join(fiber)
      expect(yield* printed(io)).toBe(`${"0".repeat(50)}11112222333344445555`)
    }))

  test("lets a waiting write in as room comes free, past one that can never fit", () =>
    Effect.gen(function* () {
      const tasks = gates<number>()
      const sizes = [0, 8, 99, 8]
      yield* start(
        Output.forEach(sizes, (size, n) => Effect.zipRight(write("x".repeat(size)), tasks.run(n)), { memoryLimit: 10 })
      )
      expect(tasks.started).toEqual([0, 1])
      yield* tasks.open(0)
      expect(tasks.started).toEqual([0, 1, 3])
    }))

  test("counts what a slow reader has not taken", (io) =>
    Effect.gen(function* () {
      let done = 0
      yield* io.pause
      const fiber = yield* start(Output.forEach(10, () => Effect.map(write("1234"), () => done++), { memoryLimit: 12 }))
      expect(done).toBe(2)
      yield* io.resume
      expect(yield* Fiber.join(fiber)).toHaveLength(10)
    }))

  test("a write that is interrupted while it waits is not printed", (io) =>
    Effect.gen(function* () {
      const late = Effect.all([Effect.timeoutOption(write("too much"), "1 second"), write("ok")])
      const fiber = yield* start(backwards([Effect.void, late], { memoryLimit: 2 }))
      yield* TestClock.adjust("1 second")
      yield* Fiber.join(fiber)
      expect(yield* printed(io)).toBe("ok")
    }))

  test("covers the groups inside a task", (io) =>
    Effect.gen(function* () {
      const tasks = gates<string>()
      const inner = (outer: string) =>
        Output.forEach(3, (n) => Effect.zipRight(write(`${outer}${n}. `), tasks.run(`${outer}${n}`)))
      const fiber = yield* start(Output.forEach(["a", "b"], inner, { memoryLimit: 12 }))
      yield* settle
      expect(tasks.started).toContain("a0")
      expect(tasks.started).toHaveLength(4)
      yield* tasks.open("b2", "b1", "b0", "a2", "a1", "a0")
      yield* Fiber.join(fiber)
      expect(yield* printed(io)).toBe("a0. a1. a2. b0. b1. b2. ")
    }))
})

describe("the reader", () => {
  for (const order of ["input", "completed", "live"] as const) {
    test(`holds tasks back while it is behind, in ${order} order`, (io) =>
      Effect.gen(function* () {
        let started = 0
        yield* io.pause
        const fiber = yield* start(Output.forEach(50, (n) => write(`${(started++, n)}\n`), { order, concurrency: 1 }))
        expect([started, isPending(fiber)]).toEqual([1, true])
        yield* io.resume
        yield* Fiber.join(fiber)
        expect(yield* printed(io)).toBe(`${range(50).join("\n")}\n`)
      }))
  }

  test("a failed stream interrupts the tasks, awaits them, starts no more and fails the loop", (io) =>
    Effect.gen(function* () {
      const tasks = gates<number>()
      let cleaned = false
      const body = [
        Effect.zipRight(tasks.run(0), Effect.orDie(write("x"))),
        slowCleanup(() => (cleaned = true)),
        Effect.uninterruptible(write("waits for room"))
      ]
      let failure: unknown
      const all = Output.forEach(9, (n) => body[n] ?? tasks.run(n), { concurrency: 3, memoryLimit: 1 })
      const fiber = yield* start(logsOf(Effect.map(Effect.flip(all), (error) => (failure = error))))
      yield* io.fail("stdout", new Error("disk full"))
      yield* tasks.open(0)
      expect(isPending(fiber)).toBe(true)
      yield* TestClock.adjust("1 second")
      expect([yield* Fiber.join(fiber), cleaned, tasks.started]).toEqual([[], true, [0]])
      expect(failure).toBeInstanceOf(OutputError)
      expect(failure).toMatchObject({ isBrokenPipe: false, message: "Cannot write to stdout: disk full" })
    }))

  test("a failure that only a log line or the last block meets is reported too", (io) =>
    Effect.gen(function* () {
      yield* io.fail("stderr")
      const task = Console.consoleWith((console) => Effect.sync(() => (console.unsafe ?? console).error("x")))
      const error = yield* Effect.flip(Output.forEach(1, () => task, { stderr: "last" }))
      expect(error).toMatchObject({ stream: "stderr", isBrokenPipe: true })
    }))

  test("a Writer that dies ends the loop with that defect", (io) =>
    Effect.gen(function* () {
      const stdio = { stdout: { write: () => Effect.die("bug") }, stderr: io.stderr }
      const all = Output.forEach(2, () => Effect.zipRight(write("x"), Effect.never))
      expect(yield* defectOf(Effect.provideService(all, Stdio.Stdio, stdio))).toBe("bug")
    }))
})

describe("interruption", () => {
  test("prints what the tasks wrote, their finalizers included, and logs their panics", (io) =>
    Effect.gen(function* () {
      const task = (n: number) =>
        n === 2
          ? Effect.die("boom")
          : Effect.onInterrupt(Effect.zipRight(write(`${n}`), Effect.never), () => Console.log("!"))
      const all = Output.forEach(9, task, { concurrency: 3, separator: "|", memoryLimit: 2 })
      const logs = yield* logsOf(Effect.flatMap(start(all), Fiber.interrupt))
      expect([yield* printed(io), logs]).toEqual(["0!\n|1!\n||3!\n", [expect.stringContaining("boom")]])
    }))

  test("does not wait for a reader that is behind", (io) =>
    Effect.gen(function* () {
      yield* io.pause
      yield* Effect.flatMap(start(Output.forEach(3, () => write("x"))), Fiber.interrupt)
      yield* Effect.zipRight(io.resume, settle)
      expect(yield* printed(io)).toBe("")
    }))

  test("gives a reader that stops meanwhile a second", (io) =>
    Effect.gen(function* () {
      const fiber = yield* start(Output.forEach(2, () => Effect.onInterrupt(Effect.never, () => Console.log("bye"))))
      yield* io.pause
      const interrupting = yield* start(Fiber.interrupt(fiber))
      expect(isPending(interrupting)).toBe(true)
      yield* TestClock.adjust("1 second")
      expect(Exit.isInterrupted(yield* Fiber.join(interrupting))).toBe(true)
    }))
})

describe("nesting", () => {
  test("keeps both orders, and tags add up", (io) =>
    Effect.gen(function* () {
      const inner = Effect.all([
        write("(\n"),
        backwards([write("x\n"), Console.log("y")], { tag: (_, n) => `${n}.` }),
        write(")\n")
      ])
      yield* backwards([inner, inner], { tag: (_, n) => "AB"[n] })
      expect(yield* printed(io)).toBe("A(\nA0.x\nA1.y\nA)\nB(\nB0.x\nB1.y\nB)\n")
    }))

  test("a daemon that writes after the loop has ended is still printed", (io) =>
    Effect.gen(function* () {
      const gate = yield* Effect.makeLatch()
      yield* Output.forEach(1, () => Effect.forkDaemon(gate.whenOpen(Stdio.err("late"))), { stderr: "last" })
      yield* Effect.zipRight(gate.open, settle)
      expect(yield* printed(io)).toBe("late")
    }))
})

describe("makeGroup", () => {
  test("prints in the order of add, with a separator only once another task follows", (io) =>
    Effect.gen(function* () {
      const group = yield* Output.makeGroup({ separator: "-\n", tag: (_, index) => `${index} ` })
      yield* Effect.zipRight(group.add(Effect.as(write("a\n"), "a")), settle)
      expect(yield* printed(io)).toBe("0 a\n")
      yield* group.add(Effect.zipRight(write("b\n"), group.add(Effect.fail("d"))), { tag: "own " })
      const results = yield* group.wait
      expect(results.map(brief)).toEqual(["a", undefined, { error: "d" }])
      expect([yield* printed(io), yield* group.wait]).toEqual(["0 a\n-\nown b\n-\n", results])
      expect(yield* Effect.flip(group.add(Effect.void))).toBeInstanceOf(ClosedError)
    }))

  test("a task has the services of its add, and cannot wait for its own group", () =>
    Effect.gen(function* () {
      const Name = Context.GenericTag<string>("Name")
      const group = yield* Output.makeGroup()
      yield* Effect.provideService(group.add(Name), Name, "given")
      yield* group.add(group.wait)
      expect((yield* group.wait).map(brief)).toEqual(["given", { defect: expect.any(WouldDeadlockError) }])
    }))

  test("after a stream has failed, add and wait fail with its error", (io) =>
    Effect.gen(function* () {
      const group = yield* Output.makeGroup()
      yield* Effect.all([io.fail("stdout"), group.add(write("x")), settle])
      const error = yield* Effect.flip(group.add(Effect.void))
      expect([error._tag, yield* Effect.flip(group.wait)]).toEqual(["OutputError", error])
    }))

  test("the end of the scope prints what was written, and logs what nobody was told", (io) =>
    Effect.gen(function* () {
      const unwaited = Effect.gen(function* () {
        const group = yield* Output.makeGroup()
        yield* Effect.all([group.add(Effect.never), group.add(write("kept")), group.add(Stdio.err("lost"))])
        yield* Effect.all([group.add(Effect.die("boom")), settle, io.fail("stderr")])
      })
      const logs = yield* logsOf(Effect.scoped(unwaited))
      expect(yield* printed(io)).toBe("kept")
      expect(logs).toEqual(
        ["dropped 1 accepted input", "Cannot write to stderr", "boom"].map((text) => expect.stringContaining(text))
      )
    }))

  test("a task may close the scope of its own group", (io) =>
    Effect.gen(function* () {
      const [scope, go] = [yield* Scope.make(), yield* Deferred.make<void>()]
      const group = yield* Scope.extend(Output.makeGroup(), scope)
      yield* group.add(Effect.zipRight(Deferred.await(go), Scope.close(scope, Exit.void)))
      yield* Effect.all([group.add(write("behind")), settle, Deferred.succeed(go, undefined), settle])
      expect(yield* printed(io)).toBe("behind")
    }))
})

describe("options", () => {
  const refused: Array<[object, string]> = [
    [{ order: "sorted" }, '"order" must be "input", "completed" or "live"'],
    [{ stderr: "first" }, '"stderr" must be'],
    [{ concurrency: 1.5 }, '"concurrency" must be'],
    [{ memoryLimit: -1 }, '"memoryLimit" must be an integer'],
    [{ tag: 3 }, '"tag" must be'],
    [{ separator: { out: "-" } }, '"separator" must be'],
    [{ order: "completed", memoryLimit: 9 }, "no front task"],
    [{ order: "live", memoryLimit: 9 }, "no front task"],
    [{ order: "live", separator: "-" }, "no place between them"],
    [{ order: "live", stderr: "last" }, "holds no line back"]
  ]
  for (const [options, reason] of refused) {
    test(`${JSON.stringify(options)} is refused with the reason`, () =>
      Effect.gen(function* () {
        const defects = [
          yield* defectOf(Output.forEach(0, Effect.succeed, options)),
          yield* defectOf(Output.makeGroup(options))
        ]
        for (const defect of defects) {
          expect(defect).toBeInstanceOf(InvalidOptionError)
          expect(String(defect)).toContain(reason)
        }
      }))
  }
})
