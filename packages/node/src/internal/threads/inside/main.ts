import type { Control, Notice, Reason, Start } from "../protocol.js"
import type { jot as Jot } from "./jot.js"
import type { load as Load, Loaded } from "./load.js"
import type { pack as Pack } from "./pack.js"
import type { work as StartWork, Work } from "./work.js"

/** The life of a thread: load, set up, work, tear down, exit. It speaks @effect/platform's worker format. */
export const main = (
  importModule: (url: string) => Promise<unknown>,
  load: typeof Load,
  startWork: typeof StartWork,
  pack: typeof Pack,
  jot: typeof Jot
): void => {
  const threads = process.getBuiltinModule("node:worker_threads")
  const parent = threads.parentPort!
  const exit = process.exit.bind(process)

  const attempt = async (module: Loaded, hook: () => unknown): Promise<ReadonlyArray<Reason> | undefined> => {
    try {
      const outcome = await module.settle(hook())
      return "reasons" in outcome ? outcome.reasons : undefined
    } catch (error) {
      return [["Die", error]]
    }
  }

  const live = async (start: Start): Promise<void> => {
    const notify = (kind: Notice[0], reasons: ReadonlyArray<Reason>) =>
      start.port.postMessage([kind, pack(reasons)] satisfies Notice)
    const die = (reasons: ReadonlyArray<Reason>, kind: Notice[0] = "fatal"): never => {
      notify(kind, reasons)
      return exit(1)
    }
    let work: Work | undefined = undefined

    const closed = new Promise<void>((resolve) => {
      parent.on("message", ([kind, control]: readonly [number, Control?]) => {
        if (control === "abort") work?.abort()
        else if (control === "close" || kind === 1) resolve()
      })
    })

    // Node raises unhandled rejections here too.
    process.on("uncaughtException", (error) => {
      if (process.listenerCount("uncaughtException") > 1) return // The module deals with them itself.
      if (work === undefined || work.isToBlame()) die([["Die", error]])
      notify("stray", [["Die", error]])
      // The running task may finish. If it was waiting for the code that threw, the thread runs dry and exits.
      parent.unref()
    })

    const module = await load(start, importModule).catch((error: unknown) => die([["Die", error]]))
    const failure = await attempt(module, () => module.find("setup")?.(threads.workerData))
    if (failure !== undefined) die(failure)
    start.port.on("messageerror", (error) => die([["Die", error]], "unreadable"))
    work = startWork(start, module, pack, jot)
    parent.postMessage([0])

    await closed
    for (const hook of [() => module.find("teardown")?.(), module.dispose]) {
      const reasons = await attempt(module, hook)
      if (reasons !== undefined) notify("stray", reasons)
    }
    exit(0)
  }

  parent.once("message", ([, start]: readonly [0, Start]) => void live(start))
}
