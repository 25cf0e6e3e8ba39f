import * as Clock from "effect/Clock"
import * as Context from "effect/Context"
import * as DefaultServices from "effect/DefaultServices"
import type * as Fiber from "effect/Fiber"
import type * as Scheduler from "effect/Scheduler"
import type { Dice } from "./Dice.js"

type AnyFiber = Fiber.RuntimeFiber<unknown, unknown>

interface Late {
  readonly task: Scheduler.Task
  readonly fiber: AnyFiber | undefined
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
export class Arrivals {
  /** The run's own TestClock, and how many fibers are moving it. */
  testClock: Clock.Clock | undefined = undefined
  clockMoves = 0
  private late: Array<Late> = []
  private readonly lateness: number
  private timerWaits = 0
  private timer: ReturnType<typeof setTimeout> | undefined = undefined

  constructor(
    private readonly dice: Dice,
    private readonly release: (task: Scheduler.Task, fiber: AnyFiber | undefined) => void
  ) {
    this.lateness = dice.pick(LATENESSES)
  }

  get isEmpty(): boolean {
    return this.late.length === 0
  }

  add(task: Scheduler.Task, fiber: AnyFiber | undefined): void {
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
  waitForTimers(): boolean {
    if (this.timerWaits === TIMER_WAITS || this.clockMoves > 0) return false
    if (this.late.some(({ fiber }) => fiber === undefined || this.hasOtherTestClock(fiber))) return false
    this.timer = setTimeout(() => {
      this.timerWaits++
      this.releaseOne()
    }, TIMER_MILLIS)
    return true
  }

  stopWaiting(): void {
    clearTimeout(this.timer)
  }

  /** There is no telling when a TestClock moves that the code under test made for itself. */
  private hasOtherTestClock(fiber: AnyFiber): boolean {
    const clock = Context.get(fiber.getFiberRef(DefaultServices.currentServices), Clock.Clock)
    return "adjust" in clock && clock !== this.testClock
  }
}
