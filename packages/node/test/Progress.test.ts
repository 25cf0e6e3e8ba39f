import { Writable } from "node:stream"
import { expect, it } from "@effect/vitest"
import { InvalidOptionError, Runner, Worker } from "@parallelizer/core"
import { Progress } from "@parallelizer/node"
import xterm from "@xterm/headless"
import { Effect, Exit, Fiber, Scope, TestClock } from "effect"
import { afterEach, beforeEach, vi } from "vitest"

beforeEach(() => void vi.stubEnv("TERM", "xterm"))
afterEach(() => void vi.unstubAllEnvs())

/** A stream into a terminal emulator, and the rows that stand on it. */
const terminal = (columns = 80, isTTY = true) => {
  const emulator = new xterm.Terminal({ cols: columns || 80, rows: 24, convertEol: true, allowProposedApi: true })
  const write = (chunk: Buffer, _: unknown, next: () => void) => {
    emulator.write(chunk)
    next()
  }
  const stream = Object.assign(new Writable({ write }), { isTTY, columns, rows: columns && 24 })
  const rows = Effect.async<Array<string>>((resume) =>
    emulator.write("", () => {
      const { active } = emulator.buffer
      const all = Array.from({ length: active.length }, (_, row) => active.getLine(row)!.translateToString(true))
      resume(Effect.succeed(all.slice(0, all.findLastIndex(Boolean) + 1)))
    })
  )
  const resize = (to: number) => Effect.map(rows, () => emulator.resize(to, 24))
  return { stream, rows, resize, after: (millis: number) => Effect.zipRight(TestClock.adjust(millis), rows) }
}

const counter = (queued: number) => {
  const counts = { queued, running: 0, succeeded: 0, failed: 0 }
  const finish = (count: number) => {
    counts.queued -= count
    counts.succeeded += count
  }
  return { counts, finish, stats: Effect.sync(() => counts) }
}

const EMPTY = "░".repeat(20)

it.scoped("shows a worker's count, failures, rate and time left, and then that it is paused", () =>
  Effect.gen(function* () {
    const { after, rows, stream } = terminal()
    const run = (n: number) => Effect.delay(n === 0 ? Effect.fail("no") : n === 1 ? Effect.die("no") : Effect.void, 490)
    const worker = yield* Worker.make(Runner.collect(run), { concurrency: 2 })
    yield* worker.callAll(Array(16).keys())
    yield* Progress.show(worker, { stream, label: "files" })
    expect(yield* rows).toEqual([`files  ${EMPTY}  0/16  0%`])
    expect(yield* after(1000)).toEqual(["files  █████░░░░░░░░░░░░░░░  4/16  25%  2 failed  4.0/s  3s left"])
    yield* worker.pause
    expect(yield* after(100)).toEqual(["files  █████░░░░░░░░░░░░░░░  4/16  25%  2 failed  paused"])
    yield* worker.stop
    expect(yield* after(100)).toEqual([expect.stringContaining("16/16  100%  2 failed  12 interrupted")])
  })
)

it.scoped("grows the total as tasks add more, past the one that was given", () =>
  Effect.gen(function* () {
    const { after, rows, stream } = terminal()
    const worker = yield* Worker.make(
      Runner.make({
        run: (_depth: number) => Effect.sleep(950),
        integrate: (_, depth, inner) => inner.callAll(depth < 2 ? [depth + 1, depth + 1] : []),
        result: Effect.void
      }),
      { concurrency: 4 }
    )
    yield* worker.call(0)
    yield* Progress.show(worker.stats, { stream, total: 2 })
    const frames = [yield* rows, yield* after(1000), yield* after(1000), yield* after(1000)]
    expect(frames.map(([row]) => /\d+\/\d+/.exec(row!)![0])).toEqual(["0/2", "1/3", "3/7", "7/7"])
  })
)

it.scoped("measures the recent rate, slow tasks too, and leaves idle time out", () =>
  Effect.gen(function* () {
    const { after, stream } = terminal(30)
    const { counts, finish, stats } = counter(1100)
    yield* Progress.show(stats, { stream })
    finish(1000)
    yield* after(29_900)
    finish(1)
    expect(yield* after(200)).toEqual(["1001/1100  91%  2.0/min  49m 3", "0s left"])
    finish(99)
    expect(yield* after(20_000)).toEqual(["1100/1100  100%"])
    counts.queued = 200
    finish(100)
    expect(yield* after(100)).toEqual(["1200/1300  92%  10/s  10s left"])
  })
)

it.scoped("keeps other output whole, above the line", () =>
  Effect.gen(function* () {
    const { after, stream } = terminal()
    const line = `${EMPTY}  0/1  0%`
    yield* Progress.show(counter(1), { stream })
    stream.write("one\n")
    expect(yield* after(100)).toEqual(["one", line])
    stream.write("two, ")
    expect(yield* after(100)).toEqual(["one", "two, "])
    stream.write(Buffer.from("three\n"))
    expect(yield* after(100)).toEqual(["one", "two, three", line])
  })
)

it.scoped("gives each of several a row, and erases or keeps it at the end of its scope", () =>
  Effect.gen(function* () {
    const { rows, stream } = terminal(20)
    const [first, second, kept] = [yield* Scope.make(), yield* Scope.make(), counter(2)]
    yield* Scope.extend(Progress.show(kept, { stream, label: "a", keep: true }), first)
    yield* Scope.extend(Progress.show(counter(3), { stream, label: "b\n\x1b" }), second)
    expect(yield* rows).toEqual(["a  0/2  0%", "b    0/3  0%"])
    kept.finish(2)
    yield* Scope.close(first, Exit.void)
    expect(yield* rows).toEqual(["a  2/2  100%", "b    0/3  0%"])
    yield* Scope.close(second, Exit.void)
    expect(yield* rows).toEqual(["a  2/2  100%"])
  })
)

it.scoped.each([
  { bars: 1, above: 1 },
  { bars: 3, above: 1 },
  { bars: 3, above: 40 }
])("leaves no stale row when the terminal is resized: %o", ({ above, bars }) =>
  Effect.gen(function* () {
    const { after, resize, rows, stream } = terminal()
    const earlier = Array.from({ length: above }, (_, row) => `row ${row}`)
    for (const row of earlier) stream.write(`${row}\n`)
    const { counts, stats } = counter(10)
    const scope = yield* Scope.make()
    for (let bar = 0; bar < bars; bar++) yield* Scope.extend(Progress.show(stats, { stream, label: "files" }), scope)
    for (const columns of [35, 20, 10, 80]) {
      yield* resize(columns)
      // A frame may be drawn before the process hears of the new width.
      counts.queued++
      yield* after(100)
      stream.columns = columns
      const line = `files  ${columns >= 37 ? `${EMPTY}  ` : ""}0/${counts.queued}  0%`
      const wrapped = line.match(new RegExp(`.{1,${columns}}`, "g"))!
      expect(yield* after(100)).toEqual([...earlier, ...Array.from({ length: bars }, () => wrapped).flat()])
    }
    yield* Scope.close(scope, Exit.void)
    expect(yield* rows).toEqual(earlier)
  })
)

it.scoped("shows anything with stats, whatever further fields they have", () =>
  Effect.gen(function* () {
    const { rows, stream } = terminal(20)
    const pool = { size: 2, stats: Effect.succeed({ threads: 2, queued: 4, running: 2, succeeded: 3, failed: 1 }) }
    yield* Progress.show(pool, { stream })
    expect(yield* rows).toEqual(["4/10  40%  1 failed"])
  })
)

it.effect("leaves nothing behind when interrupted, even if made where interruption is off", () =>
  Effect.gen(function* () {
    const { rows, stream } = terminal(0)
    const shown = yield* Effect.makeLatch()
    const show = Effect.uninterruptible(Progress.show(counter(1), { stream }))
    const fiber = yield* Effect.fork(Effect.scoped(Effect.all([show, shown.open, Effect.never])))
    yield* shown.await
    expect(yield* rows).toEqual([`${EMPTY}  0/1  0%`])
    yield* Fiber.interrupt(fiber)
    expect([yield* rows, Object.hasOwn(stream, "write")]).toEqual([[], false])
    yield* TestClock.adjust(1000)
    expect(yield* rows).toEqual([])
  })
)

it.scoped("neither writes nor reads the stats without a terminal, or on a dumb one", () =>
  Effect.gen(function* () {
    const [piped, dumb] = [terminal(80, false), terminal()]
    yield* Progress.show(Effect.die("read"), { stream: piped.stream, keep: true })
    vi.stubEnv("TERM", "dumb")
    yield* Progress.show(Effect.die("read"), { stream: dumb.stream })
    expect([yield* piped.after(500), yield* dumb.rows]).toEqual([[], []])
  })
)

it.scoped.each([{ total: -1 }, { total: NaN }, { label: 1 }, { keep: "yes" }, { stream: {} }])("refuses %o", (bad) =>
  Effect.gen(function* () {
    const defect = yield* Effect.catchAllDefect(Progress.show(counter(1), bad as Progress.Options), Effect.succeed)
    expect(defect).toBeInstanceOf(InvalidOptionError)
    expect(defect).toMatchObject({ option: Object.keys(bad)[0] })
  })
)
