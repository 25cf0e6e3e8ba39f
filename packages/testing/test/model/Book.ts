/** What is known of each input from outside the engine, and the rules that hold for every module. */
import { type CallResult, ClosedError, FullError, type Result, WouldDeadlockError } from "@parallelizer/core"
import { Cause, Effect, Exit, FiberRef, HashMap, Option, type Scope } from "effect"
import type { Cut, Plan, Step } from "./plans.js"
import type { World } from "./World.js"

const taint = FiberRef.unsafeMake(false)

const expectedTag = { succeed: "Success", fail: "Failure", die: "Panic", throw: "Panic", interrupt: "Interrupted" }

/** One input. Times are ticks, and Infinity for what has not happened. */
export class Entry<P extends Plan<unknown> = Plan<unknown>> {
  /** `"unknown"` if its caller was interrupted, and it may have been accepted just before. */
  status: "offered" | "accepted" | "refused" | "unknown" = "offered"
  acceptedAt = Infinity
  acceptedIn = Infinity
  startedAt = Infinity
  startedIn = Infinity
  /** The epoch in which the last of its finalizers ran. */
  endedIn = Infinity
  /** How many of its fibers have yet to run their finalizers. */
  live = 0
  /** Whether it got to the end of its steps. */
  completed = false
  cancelled = false
  result: Result.Result<unknown, unknown> | undefined = undefined
  future: CallResult.CallResult<unknown, unknown> | undefined = undefined
  /** Whether it came by `submit` or `trySubmit`, and whether that caller has got its outcome. */
  hasCaller = false
  received = false
  /** The last epoch in which it may start, once something has taken it out of the backlog. */
  startsBy = Infinity
  /** Whether it was submitted with a log annotation of its own. */
  annotated = false

  constructor(
    readonly id: number,
    readonly plan: P,
    /** The task that submitted it. */
    readonly parent: Entry<P> | undefined,
    readonly offeredAt: number,
    readonly offeredIn: number,
    /** The epoch in which its caller got in line, which is earlier for the inputs of a `callAll`. */
    readonly inLineIn: number
  ) {}

  get started(): boolean {
    return this.startedAt < Infinity
  }

  /** Whether it was accepted, for all that one can tell. */
  get isIn(): boolean {
    return this.status === "accepted" || this.started
  }

  toJSON(): string {
    return `task ${this.id}`
  }
}

/** Gives `true` if the effect died with WouldDeadlockError. */
export const deadlocks = <E>(effect: Effect.Effect<unknown, E>): Effect.Effect<boolean, E> =>
  Effect.uninterruptibleMask((restore) =>
    Effect.catchSomeDefect(restore(Effect.as(effect, false)), (defect) =>
      defect instanceof WouldDeadlockError ? Option.some(Effect.succeed(true)) : Option.none()
    )
  )

export interface Refusals {
  readonly closed: () => boolean
  readonly full?: boolean
  readonly deadlock?: () => boolean
}

export abstract class Book<Op extends { readonly op: string }, P extends Plan<Op> = Plan<Op>> {
  readonly entries: Array<Entry<P>> = []
  protected readonly check: World["check"]

  constructor(protected readonly world: World) {
    this.check = world.check.bind(world)
  }

  /** Whether something has happened that lets the task be interrupted. */
  protected abstract isDoomed(entry: Entry<P>): boolean
  /** Checks that the task may start now. */
  protected abstract onStart(entry: Entry<P>): void
  /** Does one operation, inside the task `from` or outside all. What it submits goes into `offers`. */
  protected abstract perform(op: Op, from: Entry<P> | undefined, offers: Array<Entry<P>>): Effect.Effect<unknown>
  /** Whether a call that has not returned when everything is at rest must be waiting for room. */
  protected waitsOnlyForRoom(_op: Op): boolean {
    return true
  }

  /** Hears that the caller of `submit` is about to be interrupted. */
  protected onCut(entry: Entry<P>): void {
    entry.cancelled = true
  }
  /** Whether it may see what the task that submitted it has set. */
  protected inheritsTaint(_entry: Entry<P>): boolean {
    return false
  }

  /** The entry whose plan decides how this one ends. */
  protected leaderOf(entry: Entry<P>): Entry<P> {
    return entry
  }

  protected offer(plan: P, parent: Entry<P> | undefined, offers: Array<Entry<P>>, inLineIn?: number): Entry<P> {
    const { epoch } = this.world
    const entry = new Entry(this.entries.length, plan, parent, this.world.tick(), epoch, inLineIn ?? epoch)
    this.entries.push(entry)
    offers.push(entry)
    return entry
  }

  protected accept(entry: Entry<P>): void {
    this.check(entry.status !== "refused", "a caller that is interrupted while it waits is not accepted", entry)
    entry.status = "accepted"
    entry.acceptedAt = this.world.tick()
    entry.acceptedIn = this.world.epoch
  }

  /** Makes a call, annotated now and then, and notes a refusal, which `mayRefuse` must allow. */
  protected submit(
    entry: Entry<P> | undefined,
    offers: Array<Entry<P>>,
    call: Effect.Effect<unknown, ClosedError>,
    mayRefuse: () => boolean
  ): Effect.Effect<unknown> {
    if (entry !== undefined && entry.id % 4 === 1) {
      entry.annotated = true
      call = Effect.annotateLogs(call, "id", entry.id)
    }
    return Effect.catchAll(call, (error) =>
      Effect.sync(() => {
        this.world.saw("a refusal")
        this.check(error instanceof ClosedError && mayRefuse(), "a call is refused only once it is closed", offers)
        for (const offer of offers) if (offer.status === "offered") offer.status = "refused"
      })
    )
  }

  /** Runs a `submit` or `trySubmit`, and checks how it ends. `may` says which refusals could be right by then. */
  protected request(entry: Entry<P>, call: Effect.Effect<unknown, unknown>, may: Refusals): Effect.Effect<void> {
    const { world } = this
    entry.hasCaller = true
    const observe = (exit: Exit.Exit<unknown, unknown>) => {
      const error = Exit.isFailure(exit) ? Cause.squash(exit.cause) : undefined
      if (error instanceof WouldDeadlockError) {
        entry.status = "unknown"
        return this.check(may.deadlock?.() === true, "it is no deadlock", entry)
      }
      if (error instanceof FullError || (error instanceof ClosedError && error.reason === "closed")) {
        world.saw(error instanceof FullError ? "a full worker" : "a refusal")
        this.check(error instanceof FullError ? may.full === true : may.closed(), "a refusal has a reason", entry)
        return void (entry.status = "refused")
      }
      const leader = this.leaderOf(entry)
      const { ending } = leader.plan
      if (entry.status === "offered") this.accept(entry)
      entry.received = true
      this.check(leader.live === 0, "submit returns after the finalizers of the task", entry)
      if (error instanceof ClosedError) {
        world.saw("a submit cancelled")
        const isRight = this.isDoomed(entry) || (leader.completed && ending === "interrupt")
        return this.check(isRight, "submit is cancelled only with its task", entry)
      }
      const tag = Exit.isSuccess(exit) ? "Success" : Cause.isFailure(exit.cause) ? "Failure" : "Panic"
      const isOwn = Exit.isSuccess(exit) ? exit.value === entry.id : error === `<${leader.id}>`
      this.check(leader.completed && isOwn && tag === expectedTag[ending], "submit ends as its task did", entry, tag)
    }
    // An interruption that comes at the last moment must not hide that the outcome was received.
    const observed = Effect.onExit(call, (exit) =>
      Effect.sync(() => {
        if (Exit.isSuccess(exit) || !Cause.isInterruptedOnly(exit.cause)) observe(exit)
        else this.onLeft(entry)
      })
    )
    return Effect.asVoid(Effect.exit(observed))
  }

  /** Hears that an interrupted `submit` has returned. */
  protected onLeft(entry: Entry<P>): void {
    entry.startsBy = this.world.epoch
  }

  protected steps(steps: ReadonlyArray<Step | Op>, from?: Entry<P>): Effect.Effect<void> {
    return Effect.forEach(steps, (step) => this.step(step, from), { discard: true })
  }

  protected together(callers: ReadonlyArray<ReadonlyArray<Step | Op>>): Effect.Effect<void> {
    return Effect.forEach(callers, (steps) => this.steps(steps), { concurrency: "unbounded", discard: true })
  }

  private step(given: Step | Op, from: Entry<P> | undefined): Effect.Effect<unknown> {
    const { world } = this
    const step = given as Step
    if (step.op === "delay") return world.delay(step.delay)
    if (step.op === "taint") return FiberRef.set(taint, true)
    if (step.op === "leave") return Effect.fork(this.alive(from!, Effect.never, step.cleanup))

    const op = given as Cut<Op>
    const offers: Array<Entry<P>> = []
    let isCut = false
    const giveUp = (status: "unknown" | "refused") => {
      for (const entry of offers) if (entry.status === "offered") entry.status = status
    }
    const effect = Effect.onInterrupt(
      Effect.suspend(() => (isCut ? Effect.void : this.perform(op, from, offers))),
      () => Effect.sync(() => giveUp("unknown"))
    )
    if (op.cut === undefined) return effect
    return world.cut(effect, op.cut, () => {
      const isRequest = op.op === "submit" || op.op === "trySubmit"
      isCut = isRequest
      if (isRequest) for (const entry of offers) this.onCut(entry)
      else if (op.cut === "quiet" && this.waitsOnlyForRoom(op)) giveUp("refused")
    })
  }

  private alive<A, E>(entry: Entry<P>, effect: Effect.Effect<A, E>, cleanup: P["cleanup"]): Effect.Effect<A, E> {
    const end = Effect.sync(() => {
      entry.live--
      entry.endedIn = this.world.epoch
    })
    return Effect.acquireUseRelease(
      Effect.sync(() => entry.live++),
      () => effect,
      () => (cleanup === undefined ? end : Effect.zipRight(this.world.delay(cleanup), end))
    )
  }

  protected markStarted(entry: Entry<P>): void {
    this.check(this.world.epoch <= entry.startsBy, "what was taken out of the backlog does not start", entry)
    entry.startedAt = this.world.tick()
    entry.startedIn = this.world.epoch
  }

  /** Gives the task's own Scope a finalizer, which counts as one of the task's. */
  protected withResource<A, E>(entry: Entry<P>, effect: Effect.Effect<A, E>): Effect.Effect<A, E, Scope.Scope> {
    const release = Effect.map(this.world.delay(entry.plan.cleanup ?? { yields: 0 }), () => {
      entry.live--
      entry.endedIn = this.world.epoch
    })
    return Effect.zipRight(
      Effect.acquireRelease(
        Effect.sync(() => entry.live++),
        () => release
      ),
      effect
    )
  }

  /** The task's `run`. It starts when this is called, since a schedule may hold up even its first operation. */
  readonly run = (entry: Entry<P>): Effect.Effect<number, string> => {
    const { cleanup, ending, steps } = entry.plan
    this.check(!entry.started, "a task runs once", entry)
    this.check(entry.result === undefined, "a task that has its Result does not start", entry)
    this.markStarted(entry)
    this.onStart(entry)
    if (ending === "throw") {
      entry.completed = true
      entry.endedIn = this.world.epoch
      throw `<${entry.id}>`
    }
    const isolated = Effect.withFiberRuntime<void>((fiber) => {
      const id = HashMap.get(fiber.getFiberRef(FiberRef.currentLogAnnotations), "id")
      let caller: Entry<P> | undefined = entry
      while (caller !== undefined && !caller.annotated) caller = caller.parent
      this.check(Option.getOrUndefined(id) === caller?.id, "a task has its caller's log annotations", entry)
      this.check(
        !fiber.getFiberRef(taint) || this.inheritsTaint(entry),
        "a FiberRef does not reach the next task",
        entry
      )
      return this.steps(steps, entry)
    })
    const end = (): Effect.Effect<number, string> => {
      entry.completed = true
      if (ending === "interrupt") return Effect.interrupt
      if (ending === "succeed") return Effect.succeed(entry.id)
      return ending === "fail" ? Effect.fail(`<${entry.id}>`) : Effect.die(`<${entry.id}>`)
    }
    return this.alive(entry, Effect.flatMap(isolated, end), cleanup)
  }

  /** Checks a Result, wherever it turned up. */
  protected observe(entry: Entry<P>, result: Result.Result<unknown, unknown>): void {
    this.check(entry.live === 0, "a Result comes after the finalizers of the task and its fibers", entry)
    this.check((entry.result ??= result) === result, "an input has one Result", entry)
    if (result._tag === "Interrupted" && this.isDoomed(entry)) {
      return this.world.saw(entry.started ? "a running task interrupted" : "a queued task dropped")
    }
    const payload = result._tag === "Success" ? `<${String(result.value)}>` : Cause.squash(result.cause)
    const isOwn = result._tag === "Interrupted" || payload === `<${entry.id}>`
    const isRight = entry.completed && isOwn && result._tag === expectedTag[entry.plan.ending]
    this.check(isRight, "the Result is how the task ended", entry, result._tag, String(payload))
  }

  /** The `index`th of the entries that have a future, counted round. */
  protected withFuture(index: number, entries: Array<Entry<P>> = this.entries): Entry<P> | undefined {
    const all = entries.filter(({ future }) => future !== undefined)
    return all[index % all.length]
  }

  protected cancel(entry: Entry<P> | undefined, from: Entry<P> | undefined): Effect.Effect<unknown> {
    if (entry === undefined) return Effect.void
    entry.cancelled = true
    return Effect.flatMap(deadlocks(entry.future!.cancel), (deadlocked) => {
      this.check(!deadlocked || from !== undefined, "cancel from outside is no deadlock", entry)
      return deadlocked || entry === from ? Effect.void : this.settled(entry, "cancel returns once there is a Result")
    })
  }

  protected settled(entry: Entry<P>, rule: string): Effect.Effect<void> {
    return Effect.map(entry.future!.tryWait, (result) =>
      Option.isSome(result) ? this.observe(entry, result.value) : this.check(false, rule, entry)
    )
  }

  /** Whether `first` was certainly accepted before `second`, given that both were. */
  protected cameFirst(first: Entry<P>, second: Entry<P>): boolean {
    const bothOutside = first.parent === undefined && second.parent === undefined
    return first.acceptedAt < second.offeredAt || (bothOutside && first.offeredIn < second.inLineIn)
  }

  /** The last checks. `precedes` says whether one task must start before another, if both do. */
  protected checkAll(precedes?: (first: Entry<P>, second: Entry<P>) => boolean): void {
    const started = this.entries.filter((entry) => entry.started)
    for (const entry of this.entries) {
      if (entry.future !== undefined) Effect.runSync(this.settled(entry, "every future settles"))
      this.check(entry.live === 0, "nothing is left running", entry)
      this.check(entry.status !== "refused" || (!entry.started && !entry.result), "a refused input is not run", entry)
    }
    for (const first of started) {
      for (const second of started) {
        if (second.startedAt < first.startedAt)
          this.check(
            !(precedes?.(first, second) ?? this.cameFirst(first, second)),
            "tasks start in order",
            first,
            second
          )
      }
    }
  }

  protected isLogged(entry: Entry<P>): boolean {
    return this.world.logs.some((line) => line.includes(`<${entry.id}>`))
  }
}

/** An outcome in one word or two. */
export const describeExit = (exit: Exit.Exit<unknown, unknown>): string =>
  Exit.isSuccess(exit)
    ? String(exit.value)
    : Cause.isInterruptedOnly(exit.cause)
      ? "interrupted"
      : String(Cause.squash(exit.cause))
