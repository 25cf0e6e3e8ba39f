import { expect, it } from "@effect/vitest"
import { Batcher, type Worker } from "@parallelizer/core"
import { Effect, FastCheck as fc, Scope } from "effect"
import type { Entry } from "./model/Book.js"
import { cuttable, mostly, pause, type Plan, plan, type Step, weighted } from "./model/plans.js"
import { Service, type Settings, settings } from "./model/Service.js"
import { timeout, verify, type World } from "./model/World.js"

type Op =
  | { readonly op: "submit" | "call"; readonly task: Plan<Op> }
  | { readonly op: "callAll"; readonly tasks: ReadonlyArray<Plan<Op>> }
  | { readonly op: "wait" | "close" }

type Input = Entry<Plan<Op>>

interface Scenario extends Settings {
  readonly size: number
  readonly within: number | undefined
  readonly concurrency: number
  readonly callers: ReadonlyArray<ReadonlyArray<Step | Op>>
  readonly waits: boolean
}

const op = cuttable(
  weighted<Op>(
    [20, fc.record({ op: fc.constantFrom("submit", "submit", "call"), task: plan() })],
    [4, fc.record({ op: fc.constant("callAll"), tasks: fc.array(plan(), { maxLength: 5 }) })],
    [1, fc.record({ op: fc.constantFrom("wait", "wait", "close") })]
  )
)

const scenario: fc.Arbitrary<Scenario> = fc
  .record({
    ...settings,
    size: fc.constantFrom(1, 2, 3, 3),
    within: fc.constantFrom(undefined, 2, 10),
    concurrency: fc.constantFrom(1, 1, 2),
    callers: fc.array(fc.array(weighted<Op | Step>([5, op], [1, pause]), { minLength: 1, maxLength: 4 }), {
      minLength: 1,
      maxLength: 5
    }),
    waits: mostly(true, 3, false)
  })
  .map((it) => ({ ...it, drain: undefined, capacity: it.capacity === undefined ? undefined : it.size + it.capacity }))

/** A batch does what the plan of its first input says. */
class BatcherModel extends Service<Op> {
  private batcher!: Batcher.Batcher<Input, number, string>
  private readonly leaders = new Map<Input, Input>()
  private readonly withdrawn = new Set<Input>()
  /** When each input was offered, and by when it had been accepted, in milliseconds. */
  private readonly offerTimes = new Map<Input, number>()
  private readonly acceptTimes = new Map<Input, number>()

  constructor(
    world: World,
    private readonly scenario: Scenario
  ) {
    super(world, scenario)
    this.failures.add("undefined")
  }

  play() {
    const { callers, capacity, concurrency, gracePeriod, size, waits, within } = this.scenario
    const make = Batcher.make(this.runBatch, { capacity, concurrency, gracePeriod, size, within })
    const program = Effect.flatMap(Scope.extend(make, this.scope), (batcher) => {
      this.batcher = batcher
      this.world.atRest = Effect.map(batcher.stats, (stats) => this.atRest(stats))
      return this.script(callers, this.waitAll, waits)
    })
    return this.world.run(program, () => this.atEnd())
  }

  protected override leaderOf = (entry: Input) => this.leaders.get(entry) ?? entry
  protected override onCut = (entry: Input) => void this.withdrawn.add(entry)
  protected isDoomed = (entry: Input) => this.aborting || (this.withdrawn.has(entry) && !entry.started)
  protected isDone = (entry: Input) =>
    this.leaderOf(entry).live === 0 && (this.leaderOf(entry).completed || this.isDoomed(entry))

  protected onStart(leader: Input) {
    const running = [...new Set(this.leaders.values())].filter((other) => other !== leader && !this.isDone(other))
    this.check(running.length < this.scenario.concurrency, "concurrency holds", leader, running)
    this.check(!this.over, "nothing starts after the end", leader)
  }

  private readonly runBatch = (batch: ReadonlyArray<Input>) => {
    const { size, within = 0 } = this.scenario
    const [leader, ...others] = batch as [Input, ...Array<Input>]
    this.check(batch.length >= 1 && batch.length <= size, "a batch has up to `size` inputs", batch)
    if (batch.length > 1) this.world.saw(batch.length === size ? "a full batch" : "a batch that is not full")
    // A batch that had its slot may have lost an input since.
    const mayBeEarly = batch.length === size || this.closing || this.entries.some((it) => this.isDoomed(it))
    const hasWaited = this.world.now >= this.offerTimes.get(leader)! + within
    this.check(mayBeEarly || hasWaited, "a batch that is not full waits for company", batch)
    for (const entry of batch) {
      this.check(!this.leaders.has(entry), "an input is in one batch", entry)
      this.leaders.set(entry, leader)
    }
    const { ending } = leader.plan
    if (ending !== "succeed" && batch.some(({ hasCaller }) => !hasCaller))
      this.failures.add(ending === "interrupt" ? "interrupted" : `<${leader.id}>`)
    try {
      return this.withResource(
        leader,
        Effect.as(
          this.run(leader),
          batch.map(({ id }) => id)
        )
      )
    } finally {
      for (const entry of others) this.markStarted(entry)
    }
  }

  private readonly waitAll = Effect.suspend(() =>
    Effect.map(this.batcher.wait, () => {
      this.checkAllDone("wait returns after every accepted input")
      this.check(this.failures.size === 1, "wait fails if an input from call did", [...this.failures])
    })
  )

  protected perform(op: Op, _: Input | undefined, offers: Array<Input>): Effect.Effect<unknown> {
    const { batcher } = this
    const { epoch } = this.world
    const closed = () => this.closing
    const offer = (task: Plan<Op>) => {
      const entry = this.offer(task, undefined, offers, epoch)
      this.offerTimes.set(entry, this.world.now)
      return entry
    }
    const accept = (entry: Input) => this.accept(entry)
    function* inputs(tasks: ReadonlyArray<Plan<Op>>) {
      for (const entry of tasks.values()) {
        const input = offer(entry)
        yield input
        accept(input)
      }
    }
    switch (op.op) {
      case "submit": {
        const entry = offer(op.task)
        return this.request(entry, batcher.submit(entry), { closed })
      }
      case "call": {
        const entry = offer(op.task)
        return this.submit(
          undefined,
          offers,
          Effect.map(batcher.call(entry), () => accept(entry)),
          closed
        )
      }
      case "callAll":
        return this.submit(undefined, offers, batcher.callAll(inputs(op.tasks)), closed)
      case "wait":
        return this.wait(this.waitAll)
      case "close":
        return this.close()
    }
  }

  private atRest(stats: Worker.Stats) {
    const { capacity = Infinity, concurrency, size, within = 0 } = this.scenario
    this.checkRest()
    const waiting = this.entries.filter((entry) => !entry.started && !this.isDoomed(entry))
    const queued = waiting.filter(
      ({ status }) => status === "accepted" || (status === "offered" && capacity === Infinity)
    )
    for (const entry of queued) if (!this.acceptTimes.has(entry)) this.acceptTimes.set(entry, this.world.now)
    const running = this.entries.filter((entry) => this.leaderOf(entry).live > 0)
    this.check(stats.running === running.length, "stats count the inputs that run", stats, running)
    this.check(stats.queued >= queued.length && stats.queued <= capacity, "stats count the queued", stats, queued)
    if (waiting.some(({ hasCaller, status }) => status === "offered" && !hasCaller)) {
      this.world.saw("a caller waiting for room")
      this.check(stats.queued === capacity, "a caller waits only for room", stats)
    }
    if (new Set(running.map(this.leaderOf)).size === concurrency) return false
    const isDue = (entry: Input) => this.closedAt < Infinity || this.world.now >= this.acceptTimes.get(entry)! + within
    this.check(stats.queued < size && !queued.some(isDue), "a batch that can go does", stats, queued)
    return false
  }

  private atEnd() {
    this.checkAll()
    for (const entry of this.withdrawn)
      if (!entry.started && entry.status !== "refused") this.world.saw("a submit withdrawn")
    for (const [entry, leader] of this.leaders) {
      if (entry.hasCaller || leader.plan.ending !== "throw") continue
      this.world.saw("a failure that nobody received")
      this.check(this.isLogged(leader), "a failure that nobody receives is logged", entry)
    }
  }
}

it("a Batcher keeps its guarantees", { timeout }, async () => {
  const seen = await verify({ scenario, share: 0.13, play: (world, given) => new BatcherModel(world, given).play() })
  expect(seen).toEqual(
    expect.arrayContaining([
      "a refusal",
      "a full batch",
      "a batch that is not full",
      "a caller waiting for room",
      "a submit withdrawn",
      "a submit cancelled",
      "a failure that nobody received"
    ])
  )
})
