import { expect, it } from "@effect/vitest"
import { Output, Stdio } from "@parallelizer/core"
import { Interleave, TestStdio } from "@parallelizer/testing"
import { Console, Effect, Exit, Fiber, Logger, LogLevel, Random } from "effect"

/** A program as data. Text has one character for each byte. */
type Step = Write | Loop | { readonly kind: "fail" | "die" }
interface Write {
  readonly kind: "write" | "console" | "log"
  readonly stream: Stdio.StreamName
  readonly text: string
}
interface Loop {
  readonly kind: "forEach" | "group"
  readonly tasks: ReadonlyArray<ReadonlyArray<Step>>
  readonly options: Output.Options & { readonly separator?: string | undefined }
}

const dice = Effect.map(Random.nextIntBetween(1, 2 ** 31 - 1), (seed) => {
  const below = (bound: number) => (seed = (seed * 48_271) % (2 ** 31 - 1)) % bound
  const pick = <const A>(...values: Array<A>) => values[below(values.length)] as A
  const some = <A>(most: number, make: () => A) => Array.from({ length: below(most + 1) }, make)
  const write = (kind: Write["kind"] = pick("write", "write", "console", "log")): Write => ({
    kind,
    stream: pick("stdout", "stdout", "stderr"),
    text:
      kind === "write"
        ? some(5, () => pick("a", "b", "\n", "\n", "\r", "\0", "\xc3", "\xa9", "\xff", "z".repeat(700))).join("")
        : `${some(3, () => pick("c", "d", "\n")).join("")}\n`
  })
  const step = (depth: number): Step =>
    below(15) === 0 ? { kind: pick("fail", "die") } : depth > 0 && below(5) === 0 ? loop(depth - 1) : write()
  const loop = (depth: number): Loop => ({
    kind: pick("forEach", "group"),
    tasks: some(5, () => some(5, () => step(depth))),
    options: {
      concurrency: pick(1, 2, "unbounded", "unbounded"),
      stderr: pick("interleaved", "interleaved", "last"),
      tag: pick(undefined, (_: unknown, index: number) => `${index}>`),
      separator: pick(undefined, "--"),
      memoryLimit: pick(undefined, 0, 8, 1000)
    }
  })
  return { below, loop, pick, some, write }
})

type Printed = Array<readonly [Stdio.StreamName, string]>

/** What the steps print when one runs after another, byte by byte. */
const serial = (steps: ReadonlyArray<Step>): Printed => {
  const end = steps.findIndex(({ kind }) => kind === "fail" || kind === "die")
  return steps.slice(0, end === -1 ? undefined : end).flatMap((step): Printed => {
    if ("text" in step) return step.text.split("").map((byte) => [step.stream, byte])
    const { options, tasks } = step as Loop
    return tasks.flatMap((task, index) => {
      const previous = { stdout: "\n", stderr: "\n" }
      const bytes = serial(task).flatMap(([stream, byte]): Printed => {
        const tag = options.tag !== undefined && previous[stream] === "\n" ? `${index}>` : ""
        previous[stream] = byte
        return `${tag}${byte}`.split("").map((each) => [stream, each])
      })
      if (options.stderr === "last") bytes.sort(([a], [b]) => Number(a === "stderr") - Number(b === "stderr"))
      const separator = index > 0 ? (options.separator ?? "") : ""
      return [...separator.split("").map((byte) => ["stdout", byte] as const), ...bytes]
    })
  })
}

const textOf = (printed: Printed, name?: Stdio.StreamName) =>
  printed.flatMap(([stream, byte]) => (name === undefined || name === stream ? byte : [])).join("")

type Program = Effect.Effect<unknown, unknown, Stdio.Stdio>

const perform = (step: Step, around: (task: Program) => Program = (task) => task): Program => {
  if ("text" in step) {
    const [method, line] = [step.stream === "stdout" ? "log" : "error", step.text.slice(0, -1)] as const
    // Effect 4's Console has no `unsafe` side: all of it is like that.
    if (step.kind === "console" || (step.kind === "log" && "forkChild" in Effect)) return Console[method](line)
    if (step.kind === "log") return Console.consoleWith((console) => Effect.sync(() => console.unsafe[method](line)))
    return (step.stream === "stdout" ? Stdio.out : Stdio.err)(Buffer.from(step.text, "latin1"))
  }
  if (!("tasks" in step)) return step.kind === "fail" ? Effect.fail("planned") : Effect.die("planned")
  const tasks = step.tasks.map((steps) => around(Effect.forEach(steps, (each) => perform(each))))
  if (step.kind === "forEach") return Output.forEach(tasks, (task) => task, step.options)
  return Effect.scoped(
    Effect.flatMap(Output.makeGroup(step.options), (group) =>
      Effect.zipRight(
        Effect.forEach(tasks, (task) => group.add(task)),
        group.wait
      )
    )
  )
}

const read = (stdio: TestStdio.TestStdio, stream?: Stdio.StreamName) =>
  Effect.map(stdio.bytes(stream), (bytes) => Buffer.from(bytes).toString("latin1"))

const property = <E>(name: string, body: (stdio: TestStdio.TestStdio) => Effect.Effect<void, E, Stdio.Stdio>) =>
  it.live(name, () =>
    Interleave.explore(Effect.provide(Effect.flatMap(TestStdio.TestStdio, body), TestStdio.layer), {
      runs: process.env["SOAK"] === "1" ? 1000 : 100,
      timeout: "20 seconds"
    })
  )

property("random writes in nested loops print what the serial run prints", (stdio) =>
  Effect.gen(function* () {
    const program = (yield* dice).loop(2)
    const expected = serial([program])
    yield* perform(program)
    expect(yield* read(stdio)).toBe(textOf(expected))
    expect(yield* read(stdio, "stderr")).toBe(textOf(expected, "stderr"))
  })
)

property("the tasks behind the front one never hold more than the limit", () =>
  Effect.gen(function* () {
    const { below, some, write } = yield* dice
    const memoryLimit = below(2000)
    const tasks = some(8, () => ({ writes: some(6, () => write("write")), accepted: 0, ended: false }))
    let most = 0
    const behind = () => tasks.slice(tasks.findIndex(({ ended }) => !ended) + 1)
    yield* Output.forEach(
      tasks,
      (task) =>
        Effect.forEach(task.writes, (step) =>
          Effect.map(perform(step), () => {
            task.accepted += step.text.length
            most = Math.max(
              most,
              behind().reduce((sum, { accepted }) => sum + accepted, 0)
            )
          })
        ).pipe(Effect.map(() => (task.ended = true))),
      { memoryLimit }
    )
    expect(most).toBeLessThanOrEqual(memoryLimit)
  })
)

property("completed order keeps blocks whole, and live order lines", (stdio) =>
  Effect.gen(function* () {
    const { pick, some, write } = yield* dice
    const order = pick("completed", "live")
    const tasks = some(6, () =>
      [...some(6, () => write()), write("log")].map((step) => ({ ...step, stream: "stdout" as const }))
    )
    yield* perform({
      kind: "forEach",
      tasks,
      options: { order, concurrency: pick(2, 9), tag: (_, index) => `${index}>` }
    })
    const all = yield* read(stdio)
    const lines = all.match(/[^\n]*\n/g) ?? []
    const blocks = tasks.map((_, index) => lines.filter((line) => line.startsWith(`${index}>`)))
    expect(blocks.map((block) => block.map((line) => line.slice(2)).join(""))).toEqual(
      tasks.map((steps) => textOf(serial(steps)))
    )
    expect(blocks.flat().join("")).toHaveLength(all.length)
    expect(blocks.filter((block) => order === "completed" && !all.includes(block.join("")))).toEqual([])
  })
)

property("a failed stream or an interruption, at any moment, leaves nothing running", (stdio) =>
  Effect.gen(function* () {
    const { below, loop, pick } = yield* dice
    const program = loop(1)
    let running = 0
    const counted = (task: Program) =>
      Effect.acquireUseRelease(
        Effect.sync(() => running++),
        () => task,
        () => Effect.sync(() => running--)
      )
    const fiber = yield* Effect.fork(Logger.withMinimumLogLevel(perform(program, counted), LogLevel.None))
    yield* Effect.repeatN(Effect.yieldNow(), below(60))
    const event = pick("fail", "interrupt")
    if (event === "fail") yield* stdio.fail(pick("stdout", "stderr"))
    const exit = yield* event === "fail" ? Fiber.await(fiber) : Fiber.interrupt(fiber)
    const [printed, whole] = [yield* read(stdio), textOf(serial([program]))]
    yield* Interleave.idle
    expect([running, yield* read(stdio)]).toEqual([0, printed])
    expect(Exit.isSuccess(exit) ? printed : whole).toBe(whole)
    expect(event === "interrupt" || whole.startsWith(printed)).toBe(true)
  })
)
