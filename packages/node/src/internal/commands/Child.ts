import { type ChildProcess, spawn } from "node:child_process"
import { hasGroups, ProcessGroup } from "./ProcessGroup.js"
import type { Stage } from "./Stage.js"

/** What a process gets for one of its streams: a descriptor of ours, or what Node's `spawn` makes of the word. */
export type End = number | "pipe" | "ignore" | "inherit"

/** One process, in a process group of its own. */
export class Child {
  /** Missing if the process could not start. */
  readonly handle: ChildProcess | undefined = undefined
  readonly group: ProcessGroup | undefined = undefined
  /** Why it could not start. Node tells that a moment later. */
  startError: unknown = undefined

  constructor(
    readonly stage: Stage,
    stdio: [End, End, End],
    killAfter: number,
    notify: () => void
  ) {
    try {
      const handle = spawn(stage.program, stage.args, { ...stage.options, stdio, detached: hasGroups })
      handle.on("error", (error) => {
        this.startError ??= error
        notify()
      })
      if (handle.pid === undefined) return
      const group = (this.group = new ProcessGroup(handle.pid, killAfter))
      this.handle = handle.on("exit", () => {
        group.signal(0)
        notify()
      })
    } catch (error) {
      this.startError = error
    }
  }

  get isRunning(): boolean {
    return this.handle?.exitCode === null && this.handle.signalCode === null
  }

  /**
   * Joins two processes that have sockets in place of pipes. There a writer whose reader has gone gets an error to
   * complain about. So the bytes pass through this process, which sends the SIGPIPE that a pipe would.
   */
  relayTo(next: Child): void {
    const [from, to] = [this.handle?.stdout, next.handle?.stdin]
    if (!from || !to) return
    from.pipe(to)
    to.once("close", () => {
      const breakPipe = () => {
        if (hasGroups) this.group?.signal("SIGPIPE")
        from.destroy()
      }
      from.unpipe(to).once("data", breakPipe).resume()
    })
  }
}
