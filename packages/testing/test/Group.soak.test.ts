import { expect, it } from "@effect/vitest"
import { Group } from "@parallelizer/core"
import { Cause, Effect, Exit, FastCheck as fc } from "effect"
import { Book, deadlocks, type Entry } from "./model/Book.js"
import { callers, cuttable, type Plan, plan, sometimes, type Step, weighted } from "./model/plans.js"
import { timeout, verify, type World } from "./model/World.js"

type Op =
  | { readonly op: "add"; readonly job: Plan<Op> }
  | { readonly op: "wait"; readonly timeout: number | undefined }
  | { readonly op: "close" }

type Job = Entry<Plan<Op>>

interface Scenario {
  readonly concurrency: number
  readonly capacity: number | undefined
  readonly callers: ReadonlyArray<ReadonlyArray<Step | Op>>
  /** Jobs for a round of their own, after the callers are done. */
  readonly again: ReadonlyArray<Plan<Op>>
}

const op = (job: fc.Arbitrary<Plan<Op>>) =>
  cuttable(
    weighted<Op>(
      [45, fc.record({ op: fc.constant("add"), job })],
      [14, fc.record({ op: fc.constant("wait"), timeout: sometimes(3, fc.constantFrom(0, 2, 10)) })],
      [1, fc.constant({ op: "close" })]
    )
  )

const scenario: fc.Arbitrary<Scenario> = fc.record({
  concurrency: fc.integer({ min: 1, max: 3 }),
  capacity: fc.constantFrom(undefined, undefined, 0, 1),
  callers: callers(op(fc.oneof(plan(undefined, 6), plan(op(plan()), 6)))),
  again: fc.array(
    plan().map((plan) => ({ ...plan, ending: "succeed" as const })),
    { maxLength: 3 }
  )
})

const isBad = ({ plan }: Job) => plan.ending !== "succeed" && plan.ending !== "interrupt"

class GroupModel extends Book<Op> {
  private group!: Group.Group<string>
  private closing = false
  private closedAt = Infinity
  /** The failures that some `wait` gave. */
  private readonly reported = new Set<unknown>()
  /** The waits in progress, and the tick at which the last that may have interrupted jobs ended. */
  private waiters = 0
  private cutAt = 0
  private readonly deadlines: Array<number> = []

  constructor(
    world: World,
    private readonly scenario: Scenario
  ) {
    super(world)
  }

  play() {
    const { again, callers, capacity, concurrency } = this.scenario
    const program = Effect.gen(this, function* () {
      this.group = yield* Group.make<string>({ capacity, concurrency })
      this.world.atRest = Effect.sync(() => this.atRest())
      yield* this.together(callers)
      // A job that is being interrupted may still add another, so one wait is not always the end of it.
      while (!(yield* this.wait(undefined)));
      if (this.closing) return
      yield* this.steps(again.map((job) => ({ op: "add", job })))
      this.check(yield* this.wait(undefined), "a later round sees only its own jobs")
    })
    return this.world.run(Effect.scoped(program), () => this.atEnd())
  }

  protected isDoomed = (job: Job) => this.closing || job.offeredAt < this.cutAt

  /** A job has the services of whoever added it, and on Effect 4 a Reference is a service. */
  protected override inheritsTaint({ parent }: Entry<Plan<Op>>): boolean {
    if (parent === undefined || !("forkChild" in Effect)) return false
    return parent.plan.steps.some(({ op }) => op === "taint") || this.inheritsTaint(parent)
  }

  protected onStart(job: Job) {
    const running = this.entries.filter((other) => other !== job && other.live > 0)
    this.check(running.length < this.scenario.concurrency, "concurrency holds", job, running)
    this.check(this.closedAt === Infinity, "nothing starts after close", job)
  }

  protected perform(op: Op, from: Job | undefined, offers: Array<Job>): Effect.Effect<unknown> {
    if (op.op === "add") {
      const job = this.offer(op.job, from, offers)
      const added = Effect.map(this.group.add(Effect.suspend(() => this.run(job))), () => {
        const mayWait = from === undefined && this.scenario.capacity !== undefined
        this.check(mayWait || job.offeredIn === this.world.epoch, "this add never waits", job)
        this.check(job.offeredAt < this.closedAt, "once closed, it refuses jobs", job)
        this.accept(job)
      })
      return this.submit(job, offers, added, () => this.closing)
    }
    if (op.op === "close") {
      this.closing = true
      return Effect.map(this.group.close, () => {
        if (from !== undefined) return
        this.closedAt = Math.min(this.closedAt, this.world.tick())
        this.check(
          this.entries.every(({ live }) => live === 0),
          "close waits for every finalizer"
        )
      })
    }
    if (from === undefined) return this.wait(op.timeout)
    return Effect.map(Effect.orDie(deadlocks(this.group.wait())), (refused) =>
      this.check(refused, "a wait for itself is a WouldDeadlockError", from)
    )
  }

  /** Answers whether the wait succeeded. */
  private wait(timeout: number | undefined): Effect.Effect<boolean> {
    const { epoch, now } = this.world
    const before = this.entries.filter(({ isIn }) => isIn)
    const observe = (exit: Exit.Exit<void, unknown>) => {
      if (Exit.isSuccess(exit)) {
        const isOver = (job: Job) => job.live === 0 && (job.completed || this.isDoomed(job) || this.waiters > 1)
        this.check(before.every(isOver), "wait succeeds only when the jobs so far are done", before)
        return true
      }
      const reasons = [...Cause.failures(exit.cause), ...Cause.defects(exit.cause)]
      this.check(reasons.length > 0, "wait is not interrupted without a reason")
      this.check(
        before.every((job) => job.live === 0 || job.startedIn >= epoch),
        "a failed wait awaits the jobs"
      )
      for (const reason of reasons) {
        const job = this.entries.find(({ id }) => reason === `<${id}>`)
        this.world.saw(job === undefined ? "a timeout" : "a failed round")
        this.reported.add(reason)
        const timedOut = Cause.isTimeoutException(reason) && this.deadlines.some((time) => time <= this.world.now)
        this.check(timedOut || (job !== undefined && job.completed && isBad(job)), "wait fails for a reason", reason)
      }
      return false
    }
    if (timeout !== undefined) this.deadlines.push(now + timeout)
    return Effect.acquireUseRelease(
      Effect.sync(() => this.waiters++),
      () => Effect.map(Effect.exit(this.group.wait({ timeout })), observe),
      (_, exit) =>
        Effect.sync(() => {
          this.waiters--
          if (!Exit.isSuccess(exit) || !exit.value) this.cutAt = this.world.tick()
        })
    )
  }

  atRest() {
    const { capacity = Infinity, concurrency } = this.scenario
    if (this.waiters > 0) return false
    const waiting = this.entries.filter((job) => !job.started && !this.isDoomed(job))
    const queued = waiting.filter(({ status }) => status === "accepted")
    const blocked = waiting.filter(({ status }) => status === "offered")
    const running = this.entries.filter(({ live }) => live > 0)
    if (blocked.length > 0) this.world.saw("a caller waiting for room")
    this.check(queued.filter(({ parent }) => parent === undefined).length <= capacity, "capacity holds", queued)
    this.check(queued.length + blocked.length === 0 || running.length === concurrency, "a job that can start does")
    return false
  }

  private atEnd() {
    // A job is an Effect, whose first operation a schedule can hold up: only with one slot is the order exact.
    this.checkAll(
      (first, second) =>
        this.cameFirst(first, second) && (this.scenario.concurrency === 1 || second.startedIn < first.startedIn)
    )
    for (const job of this.entries) {
      this.check(!job.isIn || job.completed || this.isDoomed(job), "no job is lost", job)
      if (!job.completed || !isBad(job) || this.isDoomed(job)) continue
      this.check(this.reported.has(`<${job.id}>`) || this.isLogged(job), "no failure vanishes", job)
    }
  }
}

it("a Group keeps its guarantees", { timeout }, async () => {
  const seen = await verify({
    scenario,
    share: 0.1,
    play: (world, scenario) => new GroupModel(world, scenario).play()
  })
  expect(seen).toEqual(
    expect.arrayContaining(["a refusal", "a timeout", "a failed round", "a caller waiting for room"])
  )
})
