import type * as Stdio from "@parallelizer/core/Stdio"
import { strictEqual } from "node:assert"
import { execFileSync, spawnSync } from "node:child_process"
import { measureWarm } from "../measure.js"
import type { Contender, Suite } from "../Suite.js"

const TASKS = 200
const MEGABYTE = 2 ** 20
const CHUNK = 64 * 1024
const CHUNKS_A_TASK = 256
const WRITERS = 64
const LINES = 100_000
const HELD = "MB held"

const numbers = (count: number) => Array.from({ length: count }, (_, n) => String(n))
const linesOf = (count: number) => `${numbers(count).join("\n")}\n`

const load = async () => ({
  Effect: await import("effect/Effect"),
  Output: await import("@parallelizer/core/Output"),
  Stdio: await import("@parallelizer/core/Stdio")
})

type Loaded = Awaited<ReturnType<typeof load>>
type Program = import("effect/Effect").Effect<unknown, unknown, Stdio.Stdio>

/** Runs the program with both streams going to `take`. */
const runInto = ({ Effect, Stdio }: Loaded, program: Program, take: (chunk: string | Uint8Array) => unknown) => {
  const writer = { write: (chunk: string | Uint8Array) => Effect.sync(() => void take(chunk)) }
  return Effect.runPromise(Effect.provideService(program, Stdio.Stdio, { stdout: writer, stderr: writer }))
}

const printing =
  (expected: string, make: (loaded: Loaded) => Program | Promise<Program>): Contender =>
  async () => {
    const loaded = await load()
    const program = await make(loaded)
    const text = async () => {
      const chunks: Array<Uint8Array> = []
      await runInto(loaded, program, (chunk) => chunks.push(typeof chunk === "string" ? Buffer.from(chunk) : chunk))
      return Buffer.concat(chunks).toString()
    }
    return measureWarm(text, expected)
  }

const waiting = (count: number) =>
  printing(linesOf(count), ({ Effect, Output, Stdio }) =>
    Output.forEach(count, (n) => Effect.zipRight(Effect.sleep("50 millis"), Stdio.out(`${n}\n`)))
  )

const inUse = () => {
  // Twice: the first collection frees buffers in the background, and the second waits for that.
  globalThis.gc!()
  globalThis.gc!()
  const { arrayBuffers, heapUsed } = process.memoryUsage()
  return heapUsed + arrayBuffers
}

const gigabyte =
  (memoryLimit: number | undefined): Contender =>
  async () => {
    const loaded = await load()
    const { Effect, Output, Stdio } = loaded
    const chunks = Array.from({ length: WRITERS + 1 }, (_, n) => new Uint8Array(CHUNK).fill(n))
    const task = (n: number) =>
      n === 0 ? Effect.sleep("500 millis") : Effect.repeatN(Stdio.out(chunks[n]!), CHUNKS_A_TASK - 1)
    const before = inUse()
    let [bytes, peak, weighing] = [0, 0, 0]
    const start = performance.now()
    await runInto(loaded, Output.forEach(WRITERS + 1, task, { memoryLimit }), (chunk) => {
      strictEqual(chunk[0], 1 + Math.floor(bytes / (CHUNK * CHUNKS_A_TASK)))
      if (bytes % (50 * MEGABYTE) === 0) {
        const from = performance.now()
        peak = Math.max(peak, inUse() - before)
        weighing += performance.now() - from
      }
      bytes += chunk.length
    })
    const ms = performance.now() - start - weighing
    strictEqual(bytes, 1024 * MEGABYTE)
    return { ms, extra: { [HELD]: peak / MEGABYTE } }
  }

const commands = (concurrency: number | "unbounded") =>
  printing(linesOf(TASKS), async ({ Output }) => {
    const [Command, Commands] = [await import("@effect/platform/Command"), await import("@parallelizer/node/Commands")]
    return Output.forEach(numbers(TASKS), (n) => Commands.run(Command.make("/bin/echo", n)), { concurrency })
  })

const gnu =
  (...options: Array<string>): Contender =>
  () => {
    const args = ["--keep-order", ...options, "/bin/echo", ":::", ...numbers(TASKS)]
    return measureWarm(() => execFileSync("parallel", args, { encoding: "utf8" }), linesOf(TASKS))
  }

// moreutils has a program of the same name.
const hasGnu = spawnSync("parallel", ["--version"], { encoding: "utf8" }).stdout?.startsWith("GNU parallel") === true
const peers: Record<string, Contender> = hasGnu
  ? { "GNU parallel": gnu(), "GNU parallel --jobs 0": gnu("--jobs", "0") }
  : {}

const suite: Suite = {
  title: "Ordered output",
  method:
    "Output goes to memory. The gigabyte is 64 tasks writing 64 kB at a time behind one that sleeps 500 ms; heap " +
    "and buffers are weighed every 50 MB, off the clock. Commands are `/bin/echo`. The time of GNU `parallel " +
    "--keep-order` includes starting Perl; ours leaves out starting Node.",
  scenarios: [
    {
      name: "Tasks that wait 50 ms and print a line",
      tasks: TASKS,
      columns: ["median ms"],
      contenders: { "200 tasks": waiting(TASKS), "1 task": async () => ({ ...(await waiting(1)()), tasks: 1 }) },
      targets: [{ against: ["1 task"], ratio: 0.5 }]
    },
    {
      name: "100,000 tasks that print a line, 16 at once",
      tasks: LINES,
      contenders: {
        "Output.forEach": printing(linesOf(LINES), ({ Output, Stdio }) =>
          Output.forEach(LINES, (n) => Stdio.out(`${n}\n`), { concurrency: 16 })
        ),
        "Effect.forEach, one at a time": printing(linesOf(LINES), ({ Effect, Stdio }) =>
          Effect.forEach(numbers(LINES), (n) => Stdio.out(`${n}\n`))
        )
      }
    },
    {
      name: "1 GB behind a slow first task",
      tasks: WRITERS * CHUNKS_A_TASK,
      rounds: 1,
      columns: ["median ms", HELD],
      nodeOptions: ["--expose-gc"],
      contenders: { "memoryLimit of 16 MB": gigabyte(16 * MEGABYTE), "no limit": gigabyte(undefined) }
    },
    {
      name: `200 short commands${hasGnu ? "" : " (GNU parallel is not installed, and is left out)"}`,
      tasks: TASKS,
      rounds: 1,
      columns: ["median ms"],
      contenders: {
        "Commands.run, one for each core": commands(0),
        "Commands.run, unbounded": commands("unbounded"),
        ...peers
      },
      targets: [{ against: ["GNU parallel", "GNU parallel --jobs 0"], ratio: 1 }]
    }
  ]
}

export default suite
