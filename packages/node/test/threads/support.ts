import { Threads } from "@parallelizer/node"
import { Cause, Effect, Exit, Logger, type Scope } from "effect"
import { setTimeout } from "node:timers/promises"

export const range = (count: number) => Array.from({ length: count }, (_, index) => index)

export const moduleUrl = (file: string) => new URL(`./tasks/${file}`, import.meta.url)

export const makePool = (options: Threads.Options = {}, file = "plain.js") =>
  Threads.make(moduleUrl(file), { size: 1, ...options })

/** For esbuild, which reads no tsconfig.json of a package that is installed. */
export const asInstalled = { tsconfigRaw: {} }

export const makeCells = (count = 8) => new Int32Array(new SharedArrayBuffer(4 * count))

export const open = (cells: Int32Array, index: number) =>
  Effect.sync(() => {
    Atomics.add(cells, index, 1)
    Atomics.notify(cells, index)
  })

/** Waits, in real time, for what another thread does. */
export const eventually = (condition: () => boolean) =>
  Effect.promise(async (signal) => {
    while (!condition()) await setTimeout(1, undefined, { signal })
  })

export const reached = (cells: Int32Array, index: number, atLeast = 1) =>
  eventually(() => Atomics.load(cells, index) >= atLeast)

/** Runs quick tasks, so that the pool sends the next ones ahead in batches. */
export const warmUp = (task: Pick<Threads.Task<unknown, unknown>, "run">) =>
  Effect.forEach(range(300), () => task.run({}), { concurrency: 50, discard: true })

/** The one defect of an Exit. */
export const defectOf = (exit: Exit.Exit<unknown, unknown>) => {
  const defects = Exit.isFailure(exit) ? [...Cause.defects(exit.cause)] : []
  if (defects.length !== 1) throw new Error(`Expected one defect in ${String(exit)}`)
  return defects[0] as Error & Record<string, unknown>
}

export const defect = (effect: Effect.Effect<unknown, unknown, Scope.Scope>) =>
  Effect.map(Effect.exit(effect), defectOf)

/** Gives `body` the lines logged so far. */
export const withLogs = <A, E, R>(body: (lines: ReadonlyArray<string>) => Effect.Effect<A, E, R>) => {
  const lines: Array<string> = []
  const logger = Logger.make(({ cause, message }) => void lines.push(`${String(message)} ${Cause.pretty(cause)}`))
  return Effect.provide(body(lines), Logger.replace(Logger.defaultLogger, logger))
}
