import type { Task } from "@parallelizer/node/Threads"
import { deepStrictEqual } from "node:assert"
import { execFileSync } from "node:child_process"
import { measure, median } from "../measure.js"
import type { Contender, Sample } from "../Suite.js"
import * as taskModule from "./task.js"

const tasks = { ...taskModule }

export const threads = 2
const warmUpTasks = 10_000
const inFlight = 256
const url = new URL("./task.js", import.meta.url)

/** A pool, as far as the scenarios need it. */
interface Pool {
  /** One call for each input, `inFlight` at a time. */
  readonly each: (inputs: ReadonlyArray<number>) => Promise<Array<unknown>>
  /** All inputs in the way that suits the pool best. */
  readonly map: (inputs: ReadonlyArray<number>) => Promise<Array<unknown>>
  readonly close: () => Promise<unknown>
}

type TaskName = keyof typeof tasks

/** Imports a library, and gives what starts its pool for one export of the task module. */
export type Library = () => Promise<(name: TaskName) => Pool | Promise<Pool>>

/** `loop` makes the calls of `run`: lanes, as the peers get, or a fiber for each call. */
export const ours =
  (loop: "Parallel.map" | "Effect.forEach"): Library =>
  async () => {
    const [Effect, Exit, Scope, Parallel, Threads] = await Promise.all([
      import("effect/Effect"),
      import("effect/Exit"),
      import("effect/Scope"),
      import("@parallelizer/core/Parallel"),
      import("@parallelizer/node/Threads")
    ])
    return async (name) => {
      const scope = Effect.runSync(Scope.make())
      const pool = await Effect.runPromise(
        Scope.extend(Threads.make<typeof import("./task.js")>(url, { size: threads }), scope)
      )
      const task: Task<number, unknown> = pool.task(name)
      const options = { concurrency: inFlight }
      return {
        each: (inputs) =>
          Effect.runPromise(
            loop === "Parallel.map"
              ? Parallel.map(inputs, task.run, options)
              : Effect.forEach(inputs, task.run, options)
          ),
        map: (inputs) => Effect.runPromise(task.map(inputs)),
        close: () => Effect.runPromise(Scope.close(scope, Exit.void))
      }
    }
  }

const peer = (pool: { run: (input: number) => Promise<unknown>; destroy: () => Promise<unknown> }): Pool => {
  const each = async (inputs: ReadonlyArray<number>) => {
    const values = inputs.map((): unknown => 0)
    let next = 0
    const lane = async () => {
      for (let index = next++; index < inputs.length; index = next++) values[index] = await pool.run(inputs[index]!)
    }
    await Promise.all(Array.from({ length: inFlight }, lane))
    return values
  }
  return { each, map: each, close: () => pool.destroy() }
}

const peerOptions = { filename: url.href, minThreads: threads, maxThreads: threads }

export const piscina: Library = async () => {
  const { Piscina } = await import("piscina")
  return (name) => peer(new Piscina({ ...peerOptions, name }))
}

export const tinypool: Library = async () => {
  const { Tinypool } = await import("tinypool")
  return (name) => peer(new Tinypool({ ...peerOptions, name }))
}

export const plainLoop: Library = async () => (name) => {
  const task = tasks[name]
  const each = async (inputs: ReadonlyArray<number>) => inputs.map((steps) => task(steps))
  return { each, map: each, close: async () => {} }
}

const answers = async (name: TaskName, inputs: ReadonlyArray<number>): Promise<Array<unknown>> => {
  const known = new Map<number, unknown>()
  for (const input of new Set(inputs)) known.set(input, await tasks[name](input))
  return inputs.map((input) => known.get(input))
}

/** Times a started pool on `inputs`, after a warm-up of no-ops for its own code and a quarter of them for the task's. */
export const throughput =
  (
    library: Library,
    way: "each" | "map",
    makeInputs: () => ReadonlyArray<number>,
    name: TaskName = "default"
  ): Contender =>
  async () => {
    const pool = await (await library())(name)
    const inputs = makeInputs()
    await pool[way](Array.from({ length: warmUpTasks }, () => 0))
    await pool[way](inputs.slice(0, inputs.length / 4))
    const sample = await measure(() => pool[way](inputs), await answers(name, inputs), 0)
    await pool.close()
    return sample
  }

/** Times a new pool up to its first answer. The import before it is a figure of its own. */
export const firstAnswer =
  (library: Library): Contender =>
  async (): Promise<Sample> => {
    const importedFrom = performance.now()
    const start = await library()
    const startedAt = performance.now()
    const pool = await start("default")
    const values = await pool.map([1])
    const ms = performance.now() - startedAt
    deepStrictEqual(values, await answers("default", [1]))
    await pool.close()
    return { ms, extra: { "import ms": startedAt - importedFrom } }
  }

/** Times whole processes that import one module and do nothing else. */
export const startUp =
  (specifier: string): Contender =>
  async () => {
    const args = ["--input-type=module", "--eval", `import ${JSON.stringify(import.meta.resolve(specifier))}`]
    const times = Array.from({ length: 3 }, () => {
      const startedAt = performance.now()
      execFileSync(process.execPath, args)
      return performance.now() - startedAt
    })
    return { ms: median(times) }
  }
