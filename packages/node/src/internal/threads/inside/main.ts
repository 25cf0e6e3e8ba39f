import type { Control, Reason, Start } from "../protocol.js"
import type { blame } from "./blame.js"
import type { contexts } from "./context.js"
import type { copying } from "./copy.js"
import type { toFailure } from "./failure.js"
import type { generators } from "./generator.js"
import type { load, Loaded } from "./load.js"
import type { forwardOutput } from "./output.js"
import type { reporter } from "./reporter.js"
import type { ringWriter } from "./ring.js"
import type { work } from "./work.js"

/** The other functions of a thread's program, which cannot be imported. */
export interface Parts {
  readonly blame: typeof blame
  readonly contexts: typeof contexts
  readonly copying: typeof copying
  readonly forwardOutput: typeof forwardOutput
  readonly generators: typeof generators
  readonly load: typeof load
  readonly reporter: typeof reporter
  readonly ringWriter: typeof ringWriter
  readonly toFailure: typeof toFailure
  readonly work: typeof work
}

/** The life of a thread: load, set up, work, tear down, exit. */
export const main = async (
  start: Start,
  importModule: (url: string) => Promise<unknown>,
  parts: Parts
): Promise<void> => {
  const threads = process.getBuiltinModule("node:worker_threads")
  const { setInterval } = process.getBuiltinModule("node:timers")
  const parent = threads.parentPort!
  const exit = process.exit.bind(process)
  /** How long a task may go on after an error that is not its own, which may have broken what it waits for. */
  const graceMillis = 1000

  const attempt = async (module: Loaded, hook: () => unknown): Promise<ReadonlyArray<Reason> | undefined> => {
    try {
      const result = await hook()
      const outcome = module.isEffect(result) ? await module.runEffect(result) : undefined
      return outcome !== undefined && "reasons" in outcome ? outcome.reasons : undefined
    } catch (error) {
      return [["Die", error]]
    }
  }

  const copying = parts.copying()
  const blame = parts.blame()
  const reporter = parts.reporter(start, copying, parts.ringWriter(start.ring), parts.toFailure)
  const die = (reasons: ReadonlyArray<Reason>, kind: "fatal" | "unreadable" = "fatal"): never => {
    reporter.post({ kind, failure: reporter.failure(reasons) })
    return exit(1)
  }
  const reportStray = (reasons: ReadonlyArray<Reason>) =>
    reporter.post({ kind: "stray", failure: reporter.failure(reasons) })
  let steer: ((control: Control) => void) | undefined = undefined

  // On Deno, a thread writes to the process's streams by itself.
  if (!("Deno" in globalThis)) parts.forwardOutput(start.unprinted, reporter.post)
  // The script's place holds a file that exists and is no module, so that no module takes itself for the program.
  process.argv.splice(1, Infinity, process.execPath, ...start.argv)
  if (start.workerData !== undefined) {
    copying.restoreBuffers(start.workerData)
    Reflect.set(threads, "workerData", start.workerData.value)
    process.getBuiltinModule("node:module").syncBuiltinESMExports()
  }
  const workerData: unknown = start.workerData?.value ?? threads.workerData

  const closed = new Promise<void>((resolve) => {
    parent.on("message", (control: Control) => (control.kind === "close" ? resolve() : steer?.(control)))
  })

  // Node raises unhandled rejections here too.
  process.on("uncaughtException", (error) => {
    if (process.listenerCount("uncaughtException") > 1) return // The module deals with them itself.
    if (steer === undefined || blame.isRunningTask()) die([["Die", error]])
    reportStray([["Die", error]])
    let suspect = blame.running()
    setInterval(() => {
      if (suspect !== undefined && suspect === blame.running()) die([["Die", error]])
      suspect = blame.running()
    }, graceMillis).unref()
    // If the running task has nothing left to wait for, the thread runs dry and exits before that.
    parent.unref()
  })

  const module = await parts.load(start, importModule).catch((error: unknown) => die([["Die", error]]))
  const failure = await attempt(module, () => module.find("setup")?.(workerData))
  if (failure !== undefined) die(failure)
  start.port.on("messageerror", (error) => die([["Die", error]], "unreadable"))
  const contexts = parts.contexts(start.aborting, workerData)
  const generators = parts.generators(contexts.isAborting)
  steer = parts.work({ start, module, reporter, blame, copying, contexts, generators })
  reporter.post({ kind: "ready" })

  await closed
  for (const hook of [() => module.find("teardown")?.(), module.dispose]) {
    const reasons = await attempt(module, hook)
    if (reasons !== undefined) reportStray(reasons)
  }
  exit(0)
}
