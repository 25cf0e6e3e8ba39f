import type * as Fiber from "effect/Fiber"
import type * as Scheduler from "effect/Scheduler"
import * as Utils from "effect/Utils"

type AnyFiber = Fiber.RuntimeFiber<unknown, unknown>

interface Ready {
  readonly task: Scheduler.Task
  readonly slow: boolean
}

/** How one run is scheduled. Each style is good at another kind of fault. */
interface Style {
  /** The mean number of operations that a fiber does between yields, beyond the first. */
  readonly gap: number
  /** The chance that the next fiber is drawn by lot, and is not the one that has waited longest. */
  readonly disorder: number
  /** The share of fibers that are slow throughout. */
  readonly slowFibers: number
  /** The chance that a fiber is slow for one turn. */
  readonly stalls: number
}

const STYLES: ReadonlyArray<Style> = [
  // In step: fibers that run the same code meet in its narrowest window.
  ...[0.02, 0.1, 0.3].map((gap) => ({ gap, disorder: 0.05, slowFibers: 0, stalls: 0 })),
  ...[1, 4, 50].map((gap) => ({ gap, disorder: 1, slowFibers: 0, stalls: 0 })),
  // A fair draw would hardly ever hold one fiber at a bad spot, or leave it far behind, while the others go on.
  ...[1, 4, 15].map((gap) => ({ gap, disorder: 1, slowFibers: 0, stalls: Math.min(gap / 15, 0.5) })),
  ...[3, 30].map((gap) => ({ gap, disorder: 1, slowFibers: 0.3, stalls: 0 }))
]

/** How often a slow fiber runs when it is picked. Above zero, so that a fiber that polls for another ends. */
const SLOW_CHANCE = 1 / 32

/** A fiber spends its first operation on coming back from a yield, and must then be let do one of its own. */
const RESUME_OPS = 2

/**
 * Effect wraps a yield that has a priority in a dozen operations that set and restore a FiberRef. Frequent yields would
 * land inside those of the yield before, and the fiber would never get back to its own work.
 */
const NO_PRIORITY = undefined as unknown as number

/** Promises get a turn after this many tasks, and timers and I/O after `SLICES` times as many. */
const SLICE = 1024
const SLICES = 128

/**
 * A Scheduler that draws from one seed where fibers yield and which goes next.
 *
 * It runs tasks until none is ready before it lets a timer fire, which is what TestClock takes for "every fiber is
 * suspended". So the schedule depends on the seed and the program alone.
 */
export class Shuffler implements Scheduler.Scheduler {
  /** How many times it has run out of tasks. */
  rests = 0
  private readonly random: Utils.PCGRandom
  private readonly style: Style
  private readonly slow = new WeakMap<AnyFiber, boolean>()
  private readonly ready: Array<Ready> = []
  private readonly idlers: Array<() => void> = []
  private untilYield: number
  private draining = false
  private halted = false

  constructor(seed: number) {
    this.random = new Utils.PCGRandom(Math.floor(seed / 2 ** 32) >>> 0, seed >>> 0)
    this.style = STYLES[this.below(STYLES.length)]!
    this.untilYield = this.nextGap()
  }

  shouldYield(fiber: AnyFiber): number | false {
    if (fiber.currentOpCount <= RESUME_OPS || this.untilYield-- > 0) return false
    this.untilYield = this.nextGap()
    return NO_PRIORITY
  }

  scheduleTask(task: Scheduler.Task, _priority: number, fiber?: AnyFiber): void {
    this.ready.push({ task, slow: this.isSlow(fiber) })
    this.wake()
  }

  /** Calls back when no task is ready. Callbacks take turns: what one makes ready runs before the next is called. */
  onIdle(callback: () => void): void {
    this.idlers.push(callback)
    this.wake()
  }

  /** Runs nothing more. It is the only way to be rid of a fiber that spins uninterruptibly. */
  halt(): void {
    this.halted = true
  }

  private wake(): void {
    if (this.draining) return
    this.draining = true
    queueMicrotask(() => this.drain(1))
  }

  private drain(slice: number): void {
    if (this.halted) return
    for (let count = 0; count < SLICE; count++) {
      const task = this.ready.length > 0 ? this.pick() : this.idlers.shift()
      if (task === undefined) {
        this.draining = false
        this.rests++
        return
      }
      task()
    }
    if (slice < SLICES) queueMicrotask(() => this.drain(slice + 1))
    else setTimeout(() => this.drain(1), 0)
  }

  private pick(): Scheduler.Task {
    const { ready } = this
    if (ready.length === 1 || !this.chance(this.style.disorder)) return ready.shift()!.task
    let index = this.below(ready.length)
    while (ready[index]!.slow && !this.chance(SLOW_CHANCE)) index = this.below(ready.length)
    return ready.splice(index, 1)[0]!.task
  }

  private isSlow(fiber: AnyFiber | undefined): boolean {
    const { slowFibers, stalls } = this.style
    if (slowFibers === 0 || fiber === undefined) return this.chance(stalls)
    let slow = this.slow.get(fiber)
    if (slow === undefined) this.slow.set(fiber, (slow = this.chance(slowFibers)))
    return slow
  }

  /** Geometric, so that every operation is equally likely to be the one before a yield. */
  private nextGap(): number {
    const { gap } = this.style
    return Math.floor(Math.log(1 - this.random.number()) / Math.log(gap / (gap + 1)))
  }

  private chance(probability: number): boolean {
    return probability === 1 || (probability > 0 && this.random.number() < probability)
  }

  private below(bound: number): number {
    return Math.floor(this.random.number() * bound)
  }
}
