/** What every model runs in: a clock that moves by itself, a record of logs and fibers, and the list of faults. */
import { Interleave } from "@parallelizer/testing"
import {
  Cause,
  Clock,
  Duration,
  Effect,
  Exit,
  FastCheck as fc,
  Fiber,
  FiberRef,
  HashSet,
  Logger,
  Supervisor
} from "effect"

/** `quiet` lasts until nothing else can happen at this instant, and then its fiber alone goes on. */
export type Delay = { readonly yields: number } | { readonly millis: number } | "quiet"

interface Timer {
  readonly at: number
  readonly fire: () => void
}

export class World {
  now = 0
  /** How many times every fiber has come to rest. What happens in an earlier epoch is over before a later one. */
  epoch = 0
  readonly logs: Array<string> = []
  /** Checks what must hold whenever every fiber is suspended. Answers whether it has set something going. */
  atRest: Effect.Effect<boolean> = Effect.succeed(false)
  private ticks = 0
  private readonly faults: Array<string> = []
  private readonly timers = new Set<Timer>()
  private readonly quiet = new Set<Timer>()

  constructor(private readonly seen: Set<string>) {}

  /** A number above all earlier ones, to tell which of two events came first. */
  tick(): number {
    return ++this.ticks
  }

  /** Notes a fault. It does not throw, since the code under test could swallow that. */
  check(holds: boolean, rule: string, ...details: Array<unknown>): void {
    if (!holds) this.faults.push(`${rule} (at ${this.now} ms) ${details.map((it) => JSON.stringify(it)).join(" ")}`)
  }

  /** Notes that a situation came up, so that a model that no longer reaches it fails. */
  saw(situation: string): void {
    this.seen.add(situation)
  }

  /** When the next sleeper wakes. */
  get nextTime(): number {
    return this.quiet.size > 0 ? this.now : Math.min(...[...this.timers].map(({ at }) => at))
  }

  delay(delay: Delay): Effect.Effect<unknown> {
    if (delay === "quiet") return this.sleep(this.quiet, 0)
    if ("millis" in delay) return this.sleep(this.timers, delay.millis)
    return Effect.replicateEffect(Effect.yieldNow(), delay.yields, { discard: true })
  }

  /** Runs `effect` on a fiber of its own, and interrupts that after the delay. */
  cut(effect: Effect.Effect<unknown>, delay: Delay, before?: () => void): Effect.Effect<void> {
    return Effect.gen(this, function* () {
      const fiber = yield* Effect.fork(effect)
      yield* this.delay(delay)
      before?.()
      // An interrupted fiber skips its handlers, so only an earlier failure is unexpected.
      yield* fiber.unsafePoll() ?? Fiber.interrupt(fiber)
    })
  }

  /** Runs `program` until nothing moves, and gives the faults. Time jumps ahead whenever every fiber is suspended. */
  run(program: Effect.Effect<unknown>, atEnd: () => void): Effect.Effect<Array<string>> {
    return Effect.gen(this, function* () {
      const fibers = Supervisor.unsafeTrack()
      const logger = Logger.make(({ cause, message }) => {
        this.logs.push(`${String(message)} ${[...Cause.failures(cause), ...Cause.defects(cause)].join(" ")}`)
      })
      const main = yield* Effect.forkDaemon(program).pipe(
        Effect.supervised(fibers),
        Effect.withClock(this.clock()),
        Effect.locally(FiberRef.currentLoggers, HashSet.make(logger))
      )
      do {
        yield* Interleave.idle
        this.epoch++
      } while ((yield* this.atRest) || (this.faults.length === 0 && this.wake()))
      if (this.faults.length > 0) return this.faults

      const exit = main.unsafePoll()
      this.check(exit !== null, "nothing hangs")
      if (exit === null) return this.faults
      if (Exit.isFailure(exit)) this.check(false, "callers meet no other failure", Cause.pretty(exit.cause))
      this.check((yield* fibers.value).length === 0, "no fiber is left")
      atEnd()
      return this.faults
    })
  }

  wake(): boolean {
    const at = this.nextTime
    if (at === Infinity) return false
    this.now = at
    const due = this.quiet.size > 0 ? [...this.quiet].slice(0, 1) : [...this.timers].filter((it) => it.at === at)
    for (const timer of due) timer.fire()
    return true
  }

  private sleep(timers: Set<Timer>, millis: number): Effect.Effect<void> {
    return Effect.suspend(() => {
      let timer: Timer
      const asleep = Effect.async<void>((resume) => {
        timers.add((timer = { at: this.now + millis, fire: () => resume(Effect.void) }))
      })
      return Effect.ensuring(
        asleep,
        Effect.sync(() => timers.delete(timer))
      )
    })
  }

  // Not TestClock, whose every step waits for several real timers.
  clock(): Clock.Clock {
    const nanos = () => BigInt(this.now * 1e6)
    const namesOfEffect4 = {
      currentTimeMillisUnsafe: () => this.now,
      currentTimeNanosUnsafe: nanos,
      monotonicTimeNanosUnsafe: nanos,
      monotonicTimeNanos: Effect.sync(nanos)
    }
    return {
      ...namesOfEffect4,
      [Clock.ClockTypeId]: Clock.ClockTypeId,
      unsafeCurrentTimeMillis: () => this.now,
      unsafeCurrentTimeNanos: nanos,
      currentTimeMillis: Effect.sync(() => this.now),
      currentTimeNanos: Effect.sync(nanos),
      sleep: (duration) =>
        Duration.isZero(duration) ? Effect.yieldNow() : this.sleep(this.timers, Duration.toMillis(duration))
    }
  }
}

const SCHEDULES_PER_SCENARIO = 2
const isSoak = process.env["SOAK"] === "1"

export const timeout = isSoak ? 3_600_000 : 180_000

export interface Model<S> {
  readonly scenario: fc.Arbitrary<S>
  /** Its share of the schedules: 3,000 in all, 100,000 with SOAK=1, or SCHEDULES. */
  readonly share: number
  readonly play: (world: World, scenario: S) => Effect.Effect<Array<string>>
}

/**
 * Plays random scenarios, made from SEED, under random schedules, and gives the situations that came up. It throws if a
 * scenario shows a fault, after shrinking that one unless SHRINK=0.
 */
export const verify = async <S>({ play, scenario, share }: Model<S>): Promise<Array<string>> => {
  const schedules = Number(process.env["SCHEDULES"] ?? (isSoak ? 100_000 : 3000)) * share
  const seen = new Set<string>()
  const property = fc.asyncProperty(scenario, fc.noShrink(fc.noBias(fc.nat())), (scenario, seed) =>
    Effect.suspend(() => play(new World(seen), scenario)).pipe(
      Effect.flatMap((faults) => (faults.length === 0 ? Effect.void : Effect.fail(faults.join("\n")))),
      Interleave.explore({ runs: SCHEDULES_PER_SCENARIO, seed }),
      // Lets the test runner's own messages through.
      Effect.zipRight(Effect.async<void>((resume) => void setImmediate(() => resume(Effect.void)))),
      Effect.runPromise
    )
  )
  await fc.assert(property, {
    numRuns: Math.ceil(schedules / SCHEDULES_PER_SCENARIO),
    seed: Number(process.env["SEED"] ?? 1),
    unbiased: true,
    endOnFailure: process.env["SHRINK"] === "0"
  })
  return [...seen]
}
