/** The rules that Worker and Serializer share: closing, the last step, and the outcome of `wait`. */
import { Effect, Exit, FastCheck as fc, Scope } from "effect"
import { Book, deadlocks, describeExit, type Entry } from "./Book.js"
import { delay, mostly, type Plan, sometimes, type Step } from "./plans.js"
import type { Delay, World } from "./World.js"

export interface Settings {
  readonly capacity: number | undefined
  readonly gracePeriod: number | undefined
  readonly drain?: "running" | undefined
  /** How `result` or `finish` goes. */
  readonly last: { readonly ending: "succeed" | "fail" | "die"; readonly delay: Delay | undefined }
}

/** A grace period that everything fits into. */
export const AMPLE = 1_000_000

export const settings = {
  capacity: fc.constantFrom(undefined, undefined, 0, 1, 2),
  gracePeriod: mostly(undefined, 3, 0, 5, AMPLE),
  drain: mostly(undefined, 3, "running"),
  last: fc.record({ ending: mostly("succeed", 4, "fail", "die"), delay: sometimes(3, delay) })
}

export abstract class Service<Op extends { readonly op: string }, P extends Plan<Op> = Plan<Op>> extends Book<Op, P> {
  protected readonly scope = Effect.runSync(Scope.make())
  /** Whether anything may have closed it to outside calls. */
  protected closing = false
  /** The tick from which it is known to refuse outside calls. */
  protected closedAt = Infinity
  /** The time from which everything may be interrupted and dropped. */
  protected abortTime = Infinity
  /** What `wait` may give, beside the outcome of the last step. */
  protected readonly failures = new Set<string>()
  protected lastSteps = 0
  /** Whether the scope has been closed, and the closing has returned. */
  protected over = false
  /** How many things may be cancelling the backlog. */
  private clearing = 0
  private readonly cleared = new Set<Entry<P>>()
  private scopeClosed = false
  private waiters = 0
  private outcome: string | undefined = undefined

  constructor(
    world: World,
    private readonly settings: Settings
  ) {
    super(world)
  }

  /** Whether nothing more is to be done for the input. */
  protected abstract isDone(entry: Entry<P>): boolean

  protected get aborting(): boolean {
    return this.world.now >= this.abortTime
  }

  /** Whether it may have been cancelled with the backlog. */
  protected isCleared(entry: Entry<P>): boolean {
    return !entry.started && (this.clearing > 0 || this.cleared.has(entry))
  }

  /** Runs an effect that begins by cancelling the backlog. What has its slot by then may still start. */
  protected clear(effect: Effect.Effect<void>): Effect.Effect<void> {
    const begin = Effect.sync(() => {
      this.clearing++
      for (const entry of this.entries) {
        if (entry.status !== "accepted" || entry.started) continue
        entry.startsBy = Math.min(entry.startsBy, this.world.epoch)
        this.world.saw("a backlog cleared")
      }
    })
    const end = Effect.sync(() => {
      this.clearing--
      for (const entry of this.entries) this.cleared.add(entry)
    })
    return Effect.uninterruptible(Effect.ensuring(Effect.zipRight(begin, effect), end))
  }

  protected checkAllDone(rule: string, entries: Array<Entry<P>> = this.entries): void {
    for (const entry of entries) this.check(!entry.isIn || this.isDone(entry), rule, entry)
  }

  protected override accept(entry: Entry<P>): void {
    this.check(entry.parent !== undefined || entry.offeredAt < this.closedAt, "once closed, it refuses calls", entry)
    super.accept(entry)
  }

  protected markClosed(): void {
    this.closedAt = Math.min(this.closedAt, this.world.tick())
  }

  /** `result` or `finish`. */
  protected readonly last: Effect.Effect<string, string> = Effect.suspend(() => {
    const { delay, ending } = this.settings.last
    this.check(++this.lastSteps === 1, "the last step runs once")
    this.check(this.closing && !this.over, "the last step runs between closing and the end of the scope")
    this.checkAllDone("the last step comes after every accepted input")
    const end: Effect.Effect<string, string> = {
      succeed: Effect.succeed("last"),
      fail: Effect.fail("last"),
      die: Effect.die("last")
    }[ending]
    return delay === undefined ? end : Effect.zipRight(this.world.delay(delay), end)
  })

  protected refusedInside(from: Entry<P>, effect: Effect.Effect<unknown, unknown>): Effect.Effect<void> {
    return Effect.map(Effect.orDie(deadlocks(effect)), (deadlocked) => {
      this.world.saw("a deadlock refused")
      this.check(deadlocked, "a wait for itself is a WouldDeadlockError", from)
    })
  }

  protected wait(wait: Effect.Effect<unknown, unknown>, from?: Entry<P>): Effect.Effect<unknown> {
    if (from !== undefined) return this.refusedInside(from, wait)
    const observe = (exit: Exit.Exit<unknown, unknown>) => {
      const outcome = describeExit(exit)
      const isLast = outcome === "last" && Exit.isSuccess(exit) === (this.settings.last.ending === "succeed")
      const isRight = isLast
        ? this.lastSteps === 1
        : outcome === "interrupted"
          ? this.scopeClosed && this.aborting
          : false
      this.check(isRight || this.failures.has(outcome), "wait gives the outcome", outcome)
      this.check((this.outcome ??= outcome) === outcome, "every waiter gets the same outcome", this.outcome, outcome)
      this.check(!this.entries.some(({ live }) => live > 0), "wait returns after every finalizer")
      this.markClosed()
    }
    this.closing = true
    return Effect.acquireUseRelease(
      Effect.sync(() => this.waiters++),
      () => Effect.map(Effect.exit(wait), observe),
      () => Effect.sync(() => this.waiters--)
    )
  }

  protected close(from?: Entry<P>): Effect.Effect<unknown> {
    return Effect.uninterruptible(
      Effect.suspend(() => {
        if (this.scopeClosed) return Effect.void
        const grace = from === undefined ? (this.settings.gracePeriod ?? 0) : 0
        this.scopeClosed = this.closing = true
        this.abortTime = Math.min(this.abortTime, this.world.now + grace)
        const closing = Scope.close(this.scope, Exit.void)
        return Effect.map(this.settings.drain === "running" ? this.clear(closing) : closing, () => {
          this.markClosed()
          this.over = from === undefined
          this.check(!this.over || this.entries.every(({ live }) => live === 0), "closing waits for every finalizer")
        })
      })
    )
  }

  /** What holds whenever every fiber is suspended. */
  protected checkRest(): void {
    if (this.waiters > 0 || this.scopeClosed) this.markClosed()
  }

  /** Lets the callers run, and ends it in one of the two usual ways. Later calls to `wait` must still return. */
  protected script(
    callers: ReadonlyArray<ReadonlyArray<Step | Op>>,
    wait: Effect.Effect<unknown, unknown>,
    waits: boolean
  ): Effect.Effect<unknown> {
    const waiting = Effect.suspend(() => this.wait(wait))
    return Effect.all([this.together(callers), waits ? waiting : Effect.void, this.close(), waiting])
  }

  protected override checkAll(precedes?: (first: Entry<P>, second: Entry<P>) => boolean): void {
    super.checkAll(precedes)
    if (this.outcome === "last") this.checkAllDone("no accepted input is lost")
  }
}
