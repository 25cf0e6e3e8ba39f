import * as Effect from "effect/Effect"
import { callback } from "#effect/names"
import { Arrivals, type Task } from "./Arrivals.js"
import { Dice } from "./Dice.js"

interface Ready {
  readonly task: Task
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
  // In long turns: one fiber stops at a bad spot, and the next gets through all of its own.
  ...[6, 12, 24].map((gap) => ({ gap, disorder: 0.05, slowFibers: 0, stalls: 0 })),
  // A fair draw would hardly ever hold one fiber at a bad spot, or leave it far behind, while the others go on.
  ...[1, 4, 15].map((gap) => ({ gap, disorder: 1, slowFibers: 0, stalls: Math.min(gap / 15, 0.5) })),
  ...[3, 30].map((gap) => ({ gap, disorder: 1, slowFibers: 0.3, stalls: 0 }))
]

/** How often a slow fiber runs when it is picked. Above zero, so that a fiber that polls for another ends. */
const SLOW_CHANCE = 1 / 32

/** Promises get a turn after this many tasks, and timers and I/O after `SLICES` times as many. */
const SLICE = 1024
const SLICES = 128

/** Promises are taken to have settled once this many microtasks in a row have woken no fiber. */
const QUIET_TURNS = 64

/** The chances, one for each run, that promises get a turn after a task. Without one they settle only in lulls. */
const HASTES = [0, 0.2, 1]

/**
 * Draws from one seed where fibers yield, which goes next, and when one that a promise woke goes on. `Seeded` makes a
 * Scheduler of it, and `F` is what that knows a fiber by.
 */
export abstract class Shuffler<F extends object> {
  /** How many times it has run out of tasks. */
  rests = 0
  protected isInTask = false
  private readonly arrivals: Arrivals<F>
  private readonly dice: Dice
  private readonly style: Style
  private readonly haste: number
  private readonly slow = new WeakMap<F, boolean>()
  private readonly ready: Array<Ready> = []
  private readonly idlers: Array<() => void> = []
  private untilYield: number
  /** The tasks that were run since timers last had a turn. */
  private streak = 0
  private quietTurns = 0
  private draining = false
  private halted = false

  constructor(protected readonly seed: number) {
    this.dice = new Dice(seed)
    this.style = this.dice.pick(STYLES)
    this.haste = this.dice.pick(HASTES)
    this.untilYield = this.dice.count(this.style.gap)
    this.arrivals = new Arrivals(this.dice, (task, fiber) => this.makeReady(task, fiber))
  }

  /** Waits until no task is ready. Waiters take turns: what one makes ready runs before the next goes on. */
  get idle(): Effect.Effect<void> {
    return callback<void>((resume) => {
      this.idlers.push(() => resume(Effect.void))
      this.wake()
    })
  }

  /** Runs nothing more. It is the only way to be rid of a fiber that spins uninterruptibly. */
  halt(): void {
    this.halted = true
  }

  /** Whether this late fiber may be kept waiting for a real timer. */
  protected abstract mayWait(fiber: F | undefined): boolean

  /** Call it once for each operation at which a fiber could yield. */
  protected drawYield(): boolean {
    if (this.untilYield-- > 0) return false
    this.untilYield = this.dice.count(this.style.gap)
    return true
  }

  protected add(task: Task, fiber: F | undefined): void {
    const isFirst = this.rests === 0 && !this.draining
    if (this.isInTask || isFirst) this.makeReady(task, fiber)
    else this.arrivals.add(task, fiber)
    this.wake()
  }

  private makeReady(task: Task, fiber: F | undefined): void {
    this.ready.push({ task, slow: this.isSlow(fiber) })
    this.wake()
  }

  private wake(): void {
    this.quietTurns = 0
    if (this.draining) return
    this.draining = true
    this.arrivals.stopWaiting()
    this.drainSoon()
  }

  private drainSoon(): void {
    void Promise.resolve().then(this.drain)
  }

  private readonly drain = (): void => {
    if (this.halted) return
    while (this.ready.length > 0) {
      this.run(this.pick())
      // A fiber that polls for a late one would otherwise keep it waiting for ever.
      if (++this.streak % SLICE === 0) this.arrivals.releaseOne()
      if (this.streak === SLICE * SLICES) {
        this.streak = 0
        return void setTimeout(this.drain, 0)
      }
      if (this.streak % SLICE === 0 || this.dice.chance(this.haste)) return this.drainSoon()
    }
    if (this.goOnInLull()) return this.drainSoon()
    this.draining = false
    this.streak = 0
    this.rests++
  }

  /** No task is ready. Promises go first, then late fibers, then the idlers. Answers whether there is more to do now. */
  private goOnInLull(): boolean {
    const { arrivals, idlers } = this
    if (arrivals.isEmpty && idlers.length === 0) return false
    if (this.quietTurns++ < QUIET_TURNS) return true
    if (arrivals.isEmpty) this.run(idlers.shift()!)
    else if (idlers.length === 0 && arrivals.waitForTimers((fiber) => this.mayWait(fiber))) return false
    else arrivals.releaseOne()
    return true
  }

  private run(task: Task): void {
    this.isInTask = true
    try {
      task()
    } finally {
      this.isInTask = false
    }
  }

  private pick(): Task {
    const { dice, ready } = this
    if (ready.length === 1 || !dice.chance(this.style.disorder)) return ready.shift()!.task
    let index = dice.below(ready.length)
    while (ready[index]!.slow && !dice.chance(SLOW_CHANCE)) index = dice.below(ready.length)
    return ready.splice(index, 1)[0]!.task
  }

  private isSlow(fiber: F | undefined): boolean {
    const { slowFibers, stalls } = this.style
    if (slowFibers === 0 || fiber === undefined) return this.dice.chance(stalls)
    let slow = this.slow.get(fiber)
    if (slow === undefined) this.slow.set(fiber, (slow = this.dice.chance(slowFibers)))
    return slow
  }
}
