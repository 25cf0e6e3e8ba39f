import type { PlatformError } from "#effect/commands"
import { closeSync } from "node:fs"
import { Socket } from "node:net"
import type { Readable, Writable } from "node:stream"
import { clearImmediate, clearTimeout, setImmediate, setTimeout } from "node:timers"
import { Changes } from "./Changes.js"
import { Child, type End } from "./Child.js"
import type { Pipe } from "./pipes.js"
import type { ProcessGroup } from "./ProcessGroup.js"
import { Reader } from "./Reader.js"
import type { Destination, Stage } from "./Stage.js"

/** How long output is still read after the last process has exited, for a `tee` that is a step behind its script. */
const LINGER_MILLIS = 250

/** More than a pipe can hold, so all that a process wrote before it exited fits. */
const LEFT_IN_A_PIPE = 2 * 2 ** 20

/** Where output goes, if we are not to read it. */
const elsewhere = (destination: Destination<PlatformError>): End | undefined =>
  typeof destination === "number" || destination === "ignore" ? destination : undefined

export interface Output {
  readonly stage: Stage<PlatformError>
  readonly name: "stdout" | "stderr"
  readonly reader: Reader
}

/**
 * The processes of one command or pipeline, and our ends of their streams.
 *
 * Not the executor of `@effect/platform`: that leaves an unused stdin open, never reads the stderr of a pipeline's earlier
 * commands, waits for ever for a process that ignores SIGTERM, and listens for output only after the start, while Node
 * drops the output of a process that has ended with no listener.
 */
export class Processes {
  readonly changes: Changes = new Changes()
  readonly children: Array<Child> = []
  /** The stderr of every process, and the stdout of the last. */
  readonly outputs: Array<Output> = []
  /** The stdin of the first process, if it is to be fed. */
  input: Writable | undefined = undefined
  private readonly streams: Array<Readable | Writable> = []
  private isTerminating = false
  private stopLingering: (() => void) | undefined = undefined

  /** `onClosed` is called once `isClosed` holds, and maybe again. */
  constructor(
    readonly stages: ReadonlyArray<Stage<PlatformError>>,
    private readonly killAfter: number,
    private readonly onClosed: () => void
  ) {}

  get pipeCount(): number {
    return 2 * this.stages.length + (typeof this.stages[0]!.stdin === "object" ? 1 : 0)
  }

  get groups(): Array<ProcessGroup> {
    return this.children.flatMap(({ group }) => group ?? [])
  }

  /** Whether every process has exited, and its output has been read as far as it will be. */
  get isClosed(): boolean {
    return !this.children.some((child) => child.isRunning) && this.outputs.every(({ reader }) => reader.isClosed)
  }

  /**
   * Starts the stages up to the first that fails, and gives that one. It takes over `pipeCount` pipes, or else uses
   * Node's sockets. If the very first stage fails, it may be called again.
   */
  start(pipes: Array<Pipe> | undefined): Child | undefined {
    const unused = new Set(pipes?.flatMap(({ read, write }) => [read, write]))
    const open = (fd: number, readable: boolean) => {
      unused.delete(fd)
      return new Socket({ fd, readable, writable: !readable })
    }
    const { stdin } = this.stages[0]!
    const isFed = typeof stdin === "object"
    const feed = isFed ? pipes?.pop() : undefined
    let input: End = isFed ? (feed?.read ?? "pipe") : stdin
    try {
      for (const [index, stage] of this.stages.entries()) {
        const [out, err] = [pipes?.pop(), pipes?.pop()]
        const isLast = index === this.stages.length - 1
        const [stdout, stderr] = [isLast ? elsewhere(stage.stdout) : undefined, elsewhere(stage.stderr)]
        const ends: [End, End, End] = [input, stdout ?? out?.write ?? "pipe", stderr ?? err?.write ?? "pipe"]
        const child = new Child(stage, ends, this.killAfter, this.onChange)
        const { handle } = child
        if (handle === undefined) return child
        for (const socket of [handle.stdin, handle.stdout]) if (socket !== null) this.own(socket)
        this.children.at(-1)?.relayTo(child)
        this.children.push(child)
        if (index === 0 && isFed) this.input = feed ? this.own(open(feed.write, false)) : handle.stdin!
        if (isLast && stdout === undefined) this.read(stage, "stdout", out ? open(out.read, true) : handle.stdout!)
        if (stderr === undefined) this.read(stage, "stderr", err ? open(err.read, true) : handle.stderr!)
        input = out?.read ?? "pipe"
      }
      return undefined
    } finally {
      for (const descriptor of unused) closeSync(descriptor)
    }
  }

  /** Sends each its `killSignal`. From now on, whatever holds the output open is waited for, and what it writes is dropped. */
  askToEnd(): void {
    this.isTerminating = true
    this.stopLingering?.()
    for (const { group, stage } of this.children) group?.signal(stage.killSignal)
    for (const { reader } of this.outputs) reader.drop()
  }

  /** Sends SIGKILL, and lets go of the streams, which a descendant that has left the group may hold open. */
  kill(): void {
    for (const group of this.groups) group.signal("SIGKILL")
    this.closeStreams()
  }

  private own<S extends Readable | Writable>(stream: S): S {
    // A process need not read its input. The errors of its output are the Reader's.
    stream.on("error", () => {})
    this.streams.push(stream)
    return stream
  }

  private read(stage: Stage<PlatformError>, name: Output["name"], stream: Readable): void {
    this.outputs.push({ stage, name, reader: new Reader(this.own(stream), this.onChange) })
  }

  private closeStreams(): void {
    for (const stream of this.streams) stream.destroy()
  }

  private readonly onChange = (): void => {
    if (this.isClosed) {
      this.stopLingering?.()
      this.closeStreams()
      this.onClosed()
    } else if (!this.isTerminating && !this.children.some((child) => child.isRunning)) {
      this.stopLingering ??= this.linger()
    }
    this.changes.notify()
  }

  /** Reads what the processes left behind, and then stops waiting for a background job that shares their output. */
  private linger(): () => void {
    for (const { reader } of this.outputs) reader.allow(LEFT_IN_A_PIPE)
    let immediate: NodeJS.Immediate | undefined
    // The event loop polls between the two, so the pipes are emptied even if it was blocked for all that time.
    const timer = setTimeout(() => (immediate = setImmediate(() => this.closeStreams())), LINGER_MILLIS)
    return () => {
      clearTimeout(timer)
      clearImmediate(immediate)
    }
  }
}
