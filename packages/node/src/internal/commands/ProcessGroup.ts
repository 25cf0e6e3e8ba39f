import { spawnSync } from "node:child_process"
import { readdirSync, readFileSync } from "node:fs"

/** Windows has no process groups, so there a signal reaches only the process itself. */
export const hasGroups: boolean = process.platform !== "win32"

/** A process that we started, with its descendants. */
export class ProcessGroup {
  /** Once a group is empty its id may be given to another, so it gets no more signals. */
  isGone = false

  constructor(
    readonly id: number,
    /** How many milliseconds it may go on after it was asked to end. */
    readonly killAfter: number
  ) {}

  /** The signal 0 only finds out whether the group is gone. */
  signal(signal: NodeJS.Signals | 0): void {
    if (this.isGone) return
    try {
      process.kill(hasGroups ? -this.id : this.id, signal)
    } catch (error) {
      this.isGone = (error as NodeJS.ErrnoException).code === "ESRCH"
    }
  }
}

/** The state and the group of every process. */
const listProcesses = (): Array<Array<string | undefined>> => {
  if (process.platform !== "linux") {
    const { stdout } = spawnSync("ps", ["-A", "-o", "stat=", "-o", "pgid="], { encoding: "utf8" })
    return stdout.split("\n").map((row) => row.trim().split(/\s+/))
  }
  return readdirSync("/proc")
    .filter((name) => /^\d+$/.test(name))
    .map((pid) => {
      try {
        const stat = readFileSync(`/proc/${pid}/stat`, "latin1")
        const [state, , group] = stat.slice(stat.lastIndexOf(")") + 2).split(" ")
        return [state, group]
      } catch {
        // It has ended since it was listed.
        return []
      }
    })
}

/** The groups in which something still runs. A signal cannot tell, since it also reaches a child that awaits reaping. */
const stillRunning = (groups: ReadonlyArray<ProcessGroup>): ReadonlyArray<ProcessGroup> => {
  try {
    const ids = new Set(listProcesses().flatMap(([state = "Z", id]) => (/^[ZX]/.test(state) ? [] : [Number(id)])))
    return groups.filter((group) => ids.has(group.id))
  } catch {
    return groups
  }
}

/**
 * Sends the signal, and blocks this thread until each group has ended or has had its `killAfter`. Then it sends SIGKILL.
 * This is for a process that is about to die, and whose event loop will not turn again.
 */
export const endNow = (groups: ReadonlyArray<ProcessGroup>, signal: NodeJS.Signals): void => {
  for (const group of groups) group.signal(signal)
  const start = performance.now()
  const sleeper = new Int32Array(new SharedArrayBuffer(4))
  for (let left = hasGroups ? groups.filter((group) => !group.isGone) : []; left.length > 0;) {
    Atomics.wait(sleeper, 0, 0, 5)
    const running = new Set(stillRunning(left).filter((group) => performance.now() - start < group.killAfter))
    for (const group of left) if (!running.has(group)) group.signal("SIGKILL")
    left = [...running]
  }
}
