import type { Dice } from "./Dice.js"

export type Task = () => void

interface Late<F> {
  readonly task: Task
  readonly fiber: F | undefined
  /** How many more arrivals may overtake it. */
  patience: number
}

/** The chances, one for each run, that an arrival is late. */
const LATENESSES = [0, 0.15, 0.5]

const MEAN_PATIENCE = 4

/** How long a late fiber waits in a lull for timers that may overtake it, and how often a run waits so in vain. */
const TIMER_MILLIS = 2
const TIMER_WAITS = 4

// Taken now, so that fake timers cannot keep a late fiber waiting.
const { clearTimeout, setTimeout } = globalThis

/**
 * The fibers that a promise, a timer or I/O has woken. A fake answers in the order it was asked, and a real service does
 * not, so some of them are held back while others overtake them.
 */
export class Arrivals<F> {
  private late: Array<Late<F>> = []
  private readonly lateness: number
  private timerWaits = 0
  private timer: ReturnType<typeof setTimeout> | undefined = undefined

  constructor(
    private readonly dice: Dice,
    private readonly release: (task: Task, fiber: F | undefined) => void
  ) {
    this.lateness = dice.pick(LATENESSES)
  }

  get isEmpty(): boolean {
    return this.late.length === 0
  }

  add(task: Task, fiber: F | undefined): void {
    const isLate = this.dice.chance(this.lateness)
    const all = [...this.late, { task, fiber, patience: isLate ? 1 + this.dice.count(MEAN_PATIENCE) : 0 }]
    this.late = []
    for (const arrival of all) {
      if (arrival.patience-- > 0) this.late.push(arrival)
      else this.release(arrival.task, arrival.fiber)
    }
  }

  releaseOne(): void {
    if (this.isEmpty) return
    const [arrival] = this.late.splice(this.dice.below(this.late.length), 1)
    this.release(arrival!.task, arrival!.fiber)
  }

  /** Releases one in a moment of real time, unless `stopWaiting` comes first. Answers `false` if it may not wait. */
  waitForTimers(mayWait: (fiber: F | undefined) => boolean): boolean {
    if (this.timerWaits === TIMER_WAITS || !this.late.every(({ fiber }) => mayWait(fiber))) return false
    this.timer = setTimeout(() => {
      this.timerWaits++
      this.releaseOne()
    }, TIMER_MILLIS)
    return true
  }

  stopWaiting(): void {
    clearTimeout(this.timer)
  }
}
