import type { Stdio } from "../../Stdio.js"
import type { Spawn } from "../engine/index.js"
import { Block, type Page } from "./Block.js"
import { borrow } from "./bytes.js"
import { Memory } from "./Memory.js"
import { Outlet, type Sink } from "./Outlet.js"
import type { Settings } from "./settings.js"

/** Decides whose turn it is. Tasks are known by their index, and every index is ended exactly once. */
export class Printer implements Page {
  readonly memory: Memory
  readonly outlet: Outlet
  readonly outer: Block | undefined
  /** The tasks that have started or ended and whose turn is not over. One that ended without a start has no block. */
  private readonly blocks = new Map<number, Block | undefined>()
  private front = 0
  private isFirst = true

  /** `onVerdict` is called when nothing more can be printed. */
  constructor(
    readonly settings: Settings,
    readonly target: Stdio,
    spawn: Spawn,
    onVerdict: () => void
  ) {
    const outer = (this.outer = target instanceof Block ? target : undefined)
    const sink: Sink = (stream, bytes) => outer?.takeOver(stream, bytes) ?? target[stream].write(bytes)
    this.memory = new Memory(settings.memoryLimit, outer?.page.memory)
    this.outlet = new Outlet(sink, this.memory, spawn, () => {
      onVerdict()
      for (const block of this.blocks.values()) block?.wakeWaiters()
      this.blocks.clear()
    })
  }

  start(index: number): Block {
    const block = new Block(this)
    if (this.outlet.verdict !== undefined) return block
    this.blocks.set(index, block)
    if (this.settings.order === "input" && index === this.front) this.release(block)
    return block
  }

  end(index: number): void {
    if (this.outlet.verdict !== undefined) return
    const block = this.blocks.get(index)
    if (block !== undefined) block.ended = true
    if (this.settings.order !== "input") {
      this.blocks.delete(index)
      if (block !== undefined) this.release(block)
      return
    }
    this.blocks.set(index, block)
    if (index === this.front) this.advance()
  }

  private advance(): void {
    for (; this.blocks.has(this.front); this.blocks.delete(this.front++)) {
      const block = this.blocks.get(this.front)
      if (block === undefined) continue
      this.release(block)
      if (!block.ended) return
    }
  }

  private release(block: Block): void {
    if (!block.released && !this.isFirst) {
      for (const stream of ["stdout", "stderr"] as const) {
        const separator = this.settings.separator[stream]
        if (separator === undefined) continue
        const bytes = borrow(separator)
        this.memory.take(bytes.length)
        this.outlet.due.append(stream, bytes)
      }
    }
    this.isFirst = false
    block.release()
  }
}
