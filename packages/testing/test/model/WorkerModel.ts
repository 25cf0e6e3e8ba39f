/** Plays a scenario on a Worker, and checks everything that it sees against the guarantees. */
import { type Result, Worker } from "@parallelizer/core"
import { Effect, Scope } from "effect"
import { deadlocks, type Entry } from "./Book.js"
import { Knob } from "./Knob.js"
import { AMPLE, Service } from "./Service.js"
import type { Op, Scenario, Task } from "./workerPlans.js"
import type { World } from "./World.js"

export type Input = Entry<Task>

const rootOf = (entry: Input): Input => (entry.parent === undefined ? entry : rootOf(entry.parent))

export class WorkerModel extends Service<Op, Task> {
  protected worker!: Worker.Worker<Input, number, string, string, string>
  private inner: Worker.Inner<Input> | undefined
  private readonly limit: Knob<number>
  private readonly paused = new Knob(false)
  private highestLimit: number
  private stopping = false
  private stopped = false
  private integrating = 0
  /** The inputs that `integrate` was called for, in order, and those for which it has ended. */
  private readonly handed: Array<Input> = []
  private readonly integrated = new Set<Input>()
  /** The tasks that wait for a future now, and those that ever did. */
  private readonly lending = new Set<Input>()
  private readonly lent = new Set<Input>()
  private readonly startTimes = new Map<Input, number>()

  constructor(
    world: World,
    protected readonly scenario: Scenario
  ) {
    super(world, scenario)
    this.limit = new Knob((this.highestLimit = scenario.concurrency))
  }

  play(): Effect.Effect<Array<string>> {
    const { callers, capacity, concurrency, drain, gracePeriod, keyed, rateLimit, synchronous, waits } = this.scenario
    const runner = this.work()
    const key = keyed ? (entry: Input) => entry.plan.key ?? entry.id : undefined
    const make = synchronous
      ? Worker.makeSynchronous(runner)
      : Worker.make(runner, { capacity, concurrency: bound(concurrency), drain, gracePeriod, key, rateLimit })
    const program = Effect.flatMap(Scope.extend(make, this.scope), (worker) => {
      this.worker = worker
      this.world.atRest = Effect.flatMap(Effect.zip(worker.stats, worker.running), (seen) => this.atRest(...seen))
      return this.script(callers, worker.wait, waits)
    })
    return this.world.run(program, () => this.atEnd())
  }

  protected work(): Parameters<typeof Worker.make>[0] {
    return { run: this.run, integrate: this.integrate, result: this.last }
  }

  protected isDoomed = (entry: Input): boolean =>
    entry.cancelled ||
    this.stopping ||
    this.aborting ||
    this.isCleared(entry) ||
    (entry.hasCaller && entry.parent !== undefined && this.isDoomed(entry.parent))
  protected isDone = (entry: Input) => this.integrated.has(entry)
  /** Whether it may have been cancelled, and there is no telling yet. */
  protected isUnsettled = (entry: Input) => entry.status !== "refused" && this.isDoomed(entry) && !this.isDone(entry)
  protected override waitsOnlyForRoom = () => !this.scenario.synchronous

  private keyOf(entry: Input): string | undefined {
    return this.scenario.keyed ? entry.plan.key : undefined
  }

  /** The tasks that must have a slot. One that was interrupted while it lent its slot cleans up without one. */
  private holders(): Array<Input> {
    const isWithout = (entry: Input) => this.lending.has(entry) || (this.lent.has(entry) && this.isDoomed(entry))
    return this.entries.filter((entry) => entry.started && !this.isDone(entry) && !isWithout(entry))
  }

  private startsInWindow(): number {
    return [...this.startTimes.values()].filter((time) => time + this.scenario.rateLimit!.interval > this.world.now)
      .length
  }

  protected onStart(entry: Input): void {
    const { rateLimit, synchronous } = this.scenario
    const others = this.entries.filter((other) => other !== entry && other.started && !this.isDone(other))
    const key = this.keyOf(entry)
    this.startTimes.set(entry, this.world.now)
    this.check(this.holders().length <= Math.max(...this.limit.values), "concurrency holds", this.holders())
    this.check(this.paused.values.includes(false), "nothing starts while it is paused", entry)
    this.check(!this.stopped && !this.over && this.lastSteps === 0, "nothing starts after the end", entry)
    this.check(key === undefined || others.every((other) => this.keyOf(other) !== key), "a key has one holder", entry)
    this.check(rateLimit === undefined || this.startsInWindow() <= rateLimit.limit, "the rate limit holds", entry)
    if (synchronous)
      this.check(
        others.every((other) => rootOf(other) === rootOf(entry)),
        "callers take turns",
        entry
      )
  }

  private readonly integrate = (result: Result.Result<number, string>, entry: Input, inner: Worker.Inner<Input>) => {
    this.inner = inner
    this.observe(entry, result)
    this.check(!this.handed.includes(entry), "an input is integrated once", entry)
    this.check(this.integrating === 0, "Results are integrated one at a time", entry)
    this.check(!this.over && this.lastSteps + this.failures.size === 0, "nothing is integrated after the end", entry)
    this.handed.push(entry)
    const fail = Effect.failSync(() => {
      this.world.saw("integrate failing")
      this.closing = true
      this.abortTime = this.world.now
      this.failures.add(`integrate ${entry.id}`)
      return `integrate ${entry.id}`
    })
    return Effect.acquireUseRelease(
      Effect.sync(() => this.integrating++),
      () => Effect.zipRight(this.steps(entry.plan.after, entry), entry.plan.integrateFails ? fail : Effect.void),
      () =>
        Effect.sync(() => {
          this.integrating--
          this.integrated.add(entry)
        })
    )
  }

  protected perform(op: Op, from: Input | undefined, offers: Array<Input>): Effect.Effect<unknown> {
    const { worker } = this
    const inner = from !== undefined && this.handed.includes(from) ? this.inner! : worker
    switch (op.op) {
      case "call":
      case "tryCall":
      case "callAsync":
      case "join":
        return this.callOne(op.op, this.offer(op.task, from, offers), inner)
      case "submit":
      case "trySubmit":
        return this.submitOne(op.op, this.offer(op.task, from, offers))
      case "clear":
        return this.clear(worker.clear)
      case "awaitRunning": {
        if (from !== undefined)
          return this.handed.includes(from) ? Effect.void : this.refusedInside(from, worker.awaitRunning)
        const before = this.entries.filter(({ live }) => live > 0)
        return Effect.map(worker.awaitRunning, () => {
          if (before.length > 0) this.world.saw("a wait for running tasks")
          const left = before.filter((entry) => entry.live > 0 && !this.lent.has(entry))
          this.check(left.length === 0, "awaitRunning waits for what runs", left)
        })
      }
      case "callAll":
        return this.callAll(op.tasks, op.priority, from, offers, inner)
      case "await":
        return this.join(this.withFuture(op.future, from && this.entries.filter((it) => it.parent === from)), from)
      case "cancel":
        return this.cancel(this.withFuture(op.future), from)
      case "resize":
        if (this.scenario.synchronous) return worker.resize(bound(op.to))
        this.highestLimit = Math.max(this.highestLimit, op.to)
        return this.limit.change(op.to, worker.resize(bound(op.to)))
      case "pause":
      case "resume":
        return this.paused.change(op.op === "pause", worker[op.op])
      case "idle": {
        if (from !== undefined) return this.refusedInside(from, worker.idle)
        const before = this.entries.filter((entry) => entry.isIn)
        return Effect.map(worker.idle, () => this.aborting || this.checkAllDone("idle waits for everything", before))
      }
      case "stop":
        this.stopping = this.closing = true
        return Effect.map(inner.stop, () => {
          this.stopped = true
          this.markClosed()
        })
      case "wait":
        return this.wait(worker.wait, from)
      case "close":
        return this.close(from)
    }
  }

  private mayRefuse(from: Input | undefined): boolean {
    return from === undefined ? this.closing : this.stopping || this.aborting
  }

  private returned(entry: Input): void {
    this.accept(entry)
    if (!this.scenario.synchronous || entry.parent !== undefined || this.aborting) return
    const family = this.entries.filter((other) => rootOf(other) === entry)
    this.checkAllDone("a synchronous call returns after all its descendants", family)
  }

  private callOne(op: string, entry: Input, inner: Pick<Worker.Inner<Input>, "call">): Effect.Effect<unknown> {
    const { capacity, synchronous } = this.scenario
    const options = { priority: entry.plan.priority }
    const { epoch } = this.world
    const answered = (accepted: boolean) => {
      const mayWait = entry.parent === undefined && (synchronous || (op !== "tryCall" && capacity !== undefined))
      this.check(mayWait || epoch === this.world.epoch, "this call never waits", entry)
      if (accepted) return this.returned(entry)
      entry.status = "refused"
      this.check(entry.parent === undefined && (synchronous || capacity !== undefined), "it is not full", entry)
    }
    const call =
      op === "call"
        ? Effect.as(inner.call(entry, options), true)
        : op === "tryCall"
          ? this.worker.tryCall(entry, options)
          : Effect.map(this.worker.callAsync(entry, options), (future) => Boolean((entry.future = future)))
    const submitted = this.submit(entry, [entry], Effect.map(call, answered), () => this.mayRefuse(entry.parent))
    return op === "join" ? Effect.flatMap(submitted, () => this.join(entry, entry.parent)) : submitted
  }

  private submitOne(op: "submit" | "trySubmit", entry: Input): Effect.Effect<unknown> {
    const { capacity, synchronous } = this.scenario
    const from = entry.parent
    const isIntegrating = from !== undefined && this.handed.includes(from)
    const request = this.request(entry, this.worker[op](entry, { priority: entry.plan.priority }), {
      closed: () => this.mayRefuse(from),
      full: op === "trySubmit" && from === undefined && (synchronous || capacity !== undefined),
      deadlock: () => isIntegrating || this.holdsKey(from)
    })
    // A submit that meets a deadlock takes its task with it.
    if (isIntegrating || this.holdsKey(from)) entry.cancelled = true
    return from === undefined || isIntegrating ? request : this.lend(from, request)
  }

  protected override onLeft(entry: Input): void {
    if (entry.started) this.world.saw("a submit interrupted")
    this.check(entry.live === 0, "an interrupted submit waits for the finalizers of its task", entry)
    super.onLeft(entry)
  }

  private callAll(
    tasks: ReadonlyArray<Task>,
    priority: number,
    from: Input | undefined,
    offers: Array<Input>,
    inner: Pick<Worker.Inner<Input>, "callAll">
  ): Effect.Effect<unknown> {
    const { epoch } = this.world
    const offer = (task: Task) => this.offer({ ...task, priority }, from, offers, epoch)
    const returned = (entry: Input) => this.returned(entry)
    // An input is pulled only when the one before has been accepted.
    function* inputs() {
      for (const task of tasks) {
        const entry = offer(task)
        yield entry
        returned(entry)
      }
    }
    return this.submit(undefined, offers, inner.callAll(inputs(), { priority }), () => this.mayRefuse(from))
  }

  private join(entry: Input | undefined, from: Input | undefined): Effect.Effect<unknown> {
    if (entry?.future === undefined) return Effect.void
    const wait = deadlocks(Effect.map(entry.future.wait, (result) => this.observe(entry, result)))
    if (from === undefined) return Effect.map(wait, (refused) => this.check(!refused, "it is no deadlock", entry))
    if (this.handed.includes(from)) return wait

    return Effect.map(this.lend(from, wait), (refused) => {
      if (refused) this.world.saw("a wait behind its own key")
      this.check(!refused || this.holdsKey(from), "it is no deadlock", from, entry)
    })
  }

  private holdsKey(task: Input | undefined): boolean {
    return task !== undefined && (this.keyOf(task) !== undefined || this.holdsKey(task.parent))
  }

  /** Runs a wait during which the task may lend its slot. */
  private lend<A>(from: Input, wait: Effect.Effect<A>): Effect.Effect<A> {
    const regained = Effect.sync(() => {
      this.lending.delete(from)
      const holders = this.holders()
      this.check(holders.length <= this.highestLimit, "a lender has a slot again before it goes on", holders)
    })
    const lend = Effect.sync(() => [this.lending.add(from), this.lent.add(from)])
    return Effect.acquireUseRelease(
      lend,
      () => wait,
      () => regained
    )
  }

  private atRest(stats: Worker.Stats, running: Array<Worker.Running>): Effect.Effect<boolean> {
    const { capacity, synchronous } = this.scenario
    for (const entry of this.entries) {
      const needsNoRoom = entry.parent !== undefined || (capacity === undefined && !synchronous)
      if (entry.hasCaller && entry.status === "offered" && needsNoRoom) this.accept(entry)
    }
    const listed = running.map(({ input, since }) => `${(input as Input).id} ${since}`).sort()
    // A task's fiber that was left in `submit` waits for the finalizers of what it submitted, and the task for that fiber.
    const isRunning = (entry: Input): boolean =>
      entry.live > 0 ||
      (running.some(({ input }) => input === entry) &&
        this.entries.some((child) => child.parent === entry && child.hasCaller && isRunning(child)))
    const live = this.entries.filter(isRunning).map((it) => `${it.id} ${this.startTimes.get(it)}`)
    this.check(listed.join() === live.sort().join(), "running lists what runs, and since when", listed, live)
    this.checkRest()
    this.check(this.limit.settle(stats.concurrency), "stats tell the concurrency", stats)
    this.check(this.paused.settle(stats.paused), "stats tell whether it is paused", stats)
    if (stats.lending > 0) this.world.saw("a slot lent")
    if (this.stopped || this.aborting) this.check(stats.queued === 0, "the end empties the backlog", stats)
    if (!this.stopping && !this.aborting && !this.entries.some(this.isUnsettled)) this.checkBacklog(stats)
    // A paused worker is meant to wait, so it is resumed once nothing else is going to happen.
    if (!stats.paused || this.world.nextTime < this.world.now + AMPLE / 2) return Effect.succeed(false)
    return Effect.as(this.paused.change(false, this.worker.resume), true)
  }

  /** With nothing being cancelled, the model knows where each input is. */
  private checkBacklog(stats: Worker.Stats): void {
    const { capacity = Infinity, rateLimit, synchronous } = this.scenario
    const unstarted = this.entries.filter((entry) => !entry.started && !this.isDone(entry))
    const queued = unstarted.filter(({ status }) => status === "accepted")
    const maybe = unstarted.filter(
      ({ hasCaller, status }) => status === "unknown" || ((synchronous || hasCaller) && status === "offered")
    )
    const running = this.entries.filter(({ live }) => live > 0).length
    this.check(stats.running + stats.lending === running, "stats count the running", stats)
    this.check(stats.lending === this.lending.size, "stats count the lenders", stats)
    const extra = stats.queued - queued.length
    this.check(extra >= 0 && extra <= maybe.length, "stats count the queued", stats, queued)
    this.check(queued.filter(({ parent }) => parent === undefined).length <= capacity, "capacity holds", queued)
    if (!synchronous && unstarted.some(({ hasCaller, status }) => status === "offered" && !hasCaller)) {
      this.world.saw("a caller waiting for room")
      this.check(stats.queued >= capacity && this.closedAt === Infinity, "a caller waits only for room", stats)
    }

    if (queued.length === 0 || stats.paused || this.holders().length >= stats.concurrency) return
    if (rateLimit !== undefined && this.startsInWindow() >= rateLimit.limit) return this.world.saw("the rate limit")
    const taken = this.entries.filter((entry) => entry.started && !this.isDone(entry)).map((it) => this.keyOf(it))
    const ready = queued.filter((entry) => this.keyOf(entry) === undefined || !taken.includes(this.keyOf(entry)))
    this.check(ready.length === 0, "a task that can start does", ready, stats)
  }

  private precedes(first: Input, second: Input): boolean {
    const key = this.keyOf(first)
    if (key !== undefined) return key === this.keyOf(second) && this.cameFirst(first, second)
    const lead = first.plan.priority - second.plan.priority
    if (lead === 0) return this.cameFirst(first, second)
    // Slots are given out at once, so a higher priority passes only what is known to have had none yet.
    return lead > 0 && (first.acceptedAt < second.offeredAt || first.acceptedIn < second.startedIn)
  }

  private atEnd(): void {
    this.checkAll((first, second) => this.precedes(first, second))
    const stats = Effect.runSync(this.worker.stats)
    this.check(stats.state === "closed" && stats.queued + stats.running + stats.lending === 0, "it ends empty", stats)
    this.checkResults(stats)
  }

  protected checkResults(stats: Worker.Stats): void {
    const undisturbed = this.handed.filter((entry) => entry.result!._tag !== "Interrupted" && !entry.cancelled)
    const inOrder = undisturbed.every((entry, at) => at === 0 || undisturbed[at - 1]!.endedIn <= entry.endedIn)
    this.check(inOrder, "Results are integrated in the order that the tasks ended", undisturbed)

    const count = (tag: string) => this.handed.filter(({ result }) => result!._tag === tag).length
    // By line, since a task that is interrupted as it gets the panic of one that it submitted ends with that panic too.
    const logged = this.world.logs.filter((line) => /panicked and was not integrated <\d+>/.test(line)).length
    const counted = [stats.succeeded, stats.failed, stats.panicked, stats.interrupted].join()
    this.check(stats.panicked === count("Panic") + logged, "a panic is integrated or logged", stats)
    if (this.lastSteps === 0) return
    this.check(counted === ["Success", "Failure", "Panic", "Interrupted"].map(count).join(), "stats count Results")
  }
}

const bound = (limit: number) => (limit === Infinity ? "unbounded" : limit)
