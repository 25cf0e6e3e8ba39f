import * as Effect from "effect/Effect"
import type { OutputError } from "../../Errors.js"
import type { Stdio, StreamName, Writer } from "../../Stdio.js"
import { borrow, NEWLINE, tagLines } from "./bytes.js"
import { type Memory, Waiter } from "./Memory.js"
import type { Outlet } from "./Outlet.js"
import type { Settings, Text } from "./settings.js"
import { Spool } from "./Spool.js"

/** What the blocks of one group share. */
export interface Page {
  readonly settings: Settings
  readonly memory: Memory
  readonly outlet: Outlet
  /** The streams that the group prints to. */
  readonly target: Stdio
  /** The same, if they are those of a task of another group. */
  readonly outer: Block | undefined
}

/** The output of one task, and that task's Stdio. A daemon that writes after the task's turn is printed at once. */
export class Block implements Stdio {
  readonly stdout: Writer
  readonly stderr: Writer
  ended = false
  /** Whether its turn has come. */
  released = false
  /** What waits for its turn. In live order: the unfinished line of stdout. */
  private readonly held = new Spool()
  /** The stderr that comes last. In live order: the unfinished line of stderr. */
  private readonly heldBack = new Spool()
  private readonly tags: { [K in StreamName]?: Uint8Array } = {}
  private readonly midLine = { stdout: false, stderr: false }
  /** The writes that wait for memory, of this task and of the groups inside it. */
  private waiters: Set<Waiter> | undefined = undefined

  constructor(readonly page: Page) {
    const writer = (stream: StreamName): Writer => ({
      write: (chunk) => Effect.suspend(() => this.write(stream, chunk)),
      hasColors: page.target[stream].hasColors
    })
    this.stdout = writer("stdout")
    this.stderr = writer("stderr")
  }

  setTag({ stderr, stdout }: Exclude<Text, string>): void {
    if (stdout) this.tags.stdout = borrow(stdout).slice()
    if (stderr) this.tags.stderr = borrow(stderr).slice()
  }

  /** Accepts a chunk whatever the memory limit says. Answers whether any of it is due. */
  push(stream: StreamName, chunk: string | Uint8Array): boolean {
    return this.page.outlet.verdict === undefined && this.accept(stream, this.tagged(stream, chunk))
  }

  /** Takes over the bytes of a group inside the task, which the memory limit has let in already. */
  takeOver(stream: StreamName, bytes: Uint8Array): Effect.Effect<void, OutputError> {
    const { outlet } = this.page
    return this.push(stream, bytes) ? outlet.caughtUp() : (outlet.verdict ?? Effect.void)
  }

  /** Makes what was held due, as far as the task's state allows. Call it again once the task has ended. */
  release(): void {
    const { outlet } = this.page
    this.released = true
    this.held.moveTo(outlet.due)
    if (this.ended) this.heldBack.moveTo(outlet.due)
    outlet.wake()
    this.wakeWaiters()
  }

  wakeWaiters(): void {
    this.waiters?.forEach((waiter) => waiter.wake())
    this.waiters = undefined
  }

  private write(stream: StreamName, chunk: string | Uint8Array): Effect.Effect<void, OutputError> {
    const { outlet } = this.page
    if (outlet.verdict !== undefined) return outlet.verdict
    const bytes = this.tagged(stream, chunk)
    if (bytes.length === 0) return Effect.void
    const full = this.fullMemory(bytes.length, true)
    if (full === undefined) return this.accept(stream, bytes) ? outlet.caughtUp() : Effect.void
    return Effect.flatMap(this.waitFor(full, bytes.length), () => this.write(stream, chunk))
  }

  /**
   * The memory, of this group or one around it, that a write has to wait for. A limit lets a write pass if it is in
   * front at that level and all below, so one task can always go on. A group with no front task holds nobody back.
   */
  private fullMemory(size: number, frontBelow: boolean): Memory | undefined {
    const { memory, outer, settings } = this.page
    const front = frontBelow && (this.released || settings.order !== "input")
    return front || memory.fits(size) ? outer?.fullMemory(size, front) : memory
  }

  /** Waits for room, or for the turn of this block or one around it. */
  private waitFor(memory: Memory, size: number): Effect.Effect<unknown> {
    const waiter = new Waiter(size)
    const blocks = this.lineage()
    memory.enqueue(waiter)
    for (const block of blocks) (block.waiters ??= new Set()).add(waiter)
    const leave = Effect.sync(() => {
      waiter.wake()
      for (const block of blocks) block.waiters?.delete(waiter)
    })
    return Effect.ensuring(waiter.await(), leave)
  }

  private lineage(): Array<Block> {
    return [this, ...(this.page.outer?.lineage() ?? [])]
  }

  private tagged(stream: StreamName, chunk: string | Uint8Array): Uint8Array {
    const tag = this.tags[stream]
    return tag === undefined ? borrow(chunk) : tagLines(borrow(chunk), tag, this.midLine[stream])
  }

  private accept(stream: StreamName, bytes: Uint8Array): boolean {
    if (bytes.length === 0) return false
    const { memory, outlet, settings } = this.page
    const live = settings.order === "live" && !this.ended
    const apart = stream === "stderr" && (live || settings.stderrLast)
    const spool = apart ? this.heldBack : this.held
    const through = this.released && (this.ended || !apart)
    const due = through ? bytes.length : live ? bytes.lastIndexOf(NEWLINE) + 1 : 0
    memory.take(bytes.length)
    this.midLine[stream] = bytes[bytes.length - 1] !== NEWLINE
    if (due === 0) {
      spool.append(stream, bytes)
      return false
    }
    spool.moveTo(outlet.due)
    outlet.due.append(stream, due === bytes.length ? bytes : bytes.subarray(0, due))
    if (due < bytes.length) spool.append(stream, bytes.subarray(due))
    outlet.wake()
    return true
  }
}
