import { expect, it } from "@effect/vitest"
import { Parallel, type Result } from "@parallelizer/core"
import { Cause, Effect, Exit, FastCheck as fc, Fiber, Stream } from "effect"
import { Book, type Entry } from "./model/Book.js"
import { delay, mostly, type Plan, plan, sometimes } from "./model/plans.js"
import { type Delay, timeout, verify, type World } from "./model/World.js"

type Input = Entry<Plan<never>>

interface Scenario {
  readonly kind: "map" | "forAll" | "parForAll" | "settle" | "stream in order" | "stream as completed"
  readonly concurrency: number
  readonly tasks: ReadonlyArray<Plan<never>>
  readonly sourceThrows: boolean
  /** When the whole call is interrupted. */
  readonly cut: Delay | undefined
  /** For streams: the read-ahead, how slow the consumer is, and how many values it wants. */
  readonly buffer: number
  readonly consumer: Delay | undefined
  readonly take: number | undefined
}

const scenario: fc.Arbitrary<Scenario> = fc.record({
  kind: fc.constantFrom("map", "forAll", "parForAll", "settle", "settle", "stream in order", "stream as completed"),
  concurrency: fc.integer({ min: 1, max: 3 }),
  tasks: fc.oneof(fc.array(plan(undefined, 12), { maxLength: 8 }), fc.array(plan(undefined, 2), { maxLength: 8 })),
  sourceThrows: mostly(false, 5, true),
  cut: sometimes(3, delay),
  buffer: fc.integer({ min: 1, max: 5 }),
  consumer: sometimes(2, delay),
  take: sometimes(4, fc.integer({ min: 1, max: 3 }))
})

class ParallelModel extends Book<never> {
  private readonly values: Array<number> = []
  private readonly isStream: boolean
  private readonly limit: number
  private source: "unopened" | "open" | "closed" = "unopened"
  private threw = false
  private interrupted = false
  private over = false
  /** The first epoch in which anything may have been interrupted. */
  private endedIn = Infinity

  constructor(
    world: World,
    private readonly scenario: Scenario
  ) {
    super(world)
    this.isStream = scenario.kind.startsWith("stream")
    this.limit = scenario.kind === "parForAll" ? Infinity : scenario.concurrency
  }

  play() {
    const { cut } = this.scenario
    const program = Effect.gen(this, function* () {
      const fiber = yield* Effect.fork(this.loop())
      if (cut !== undefined) {
        yield* this.world.delay(cut)
        this.interrupted = true
        this.endedIn = Math.min(this.endedIn, this.world.epoch)
        yield* Fiber.interruptFork(fiber)
      }
      this.checkExit(yield* Fiber.await(fiber))
    })
    this.world.atRest = Effect.sync(() => this.atRest())
    return this.world.run(program, () => this.checkAll((first, second) => first.id < second.id))
  }

  protected isDoomed = () => this.interrupted
  protected perform = () => Effect.void

  /** The tasks that have ended badly, and so end the loop. */
  private get failed(): Array<Input> {
    if (this.scenario.kind === "settle") return []
    return this.entries.filter(({ completed, live, plan }) => completed && live === 0 && plan.ending !== "succeed")
  }

  private get running(): Array<Input> {
    return this.entries.filter(({ completed, live, started }) => live > 0 || (started && !completed))
  }

  protected onStart(entry: Input) {
    const failedEarlier = this.failed.filter(({ endedIn }) => endedIn < this.world.epoch)
    this.check(this.running.length <= this.limit, "concurrency holds", this.running)
    this.check(!this.over && failedEarlier.length === 0, "nothing starts after a failure or the end", entry)
    if (this.isStream) this.check(entry.id <= this.values.length + this.scenario.buffer, "buffer holds", entry)
  }

  private *inputs(): Generator<Input> {
    this.source = "open"
    try {
      for (const task of this.scenario.tasks) yield this.offer(task, undefined, [])
      if (!this.scenario.sourceThrows) return
      this.threw = true
      this.endedIn = Math.min(this.endedIn, this.world.epoch)
      throw "source"
    } finally {
      this.source = "closed"
    }
  }

  loop(): Effect.Effect<unknown, string> {
    const { buffer, concurrency, consumer, kind, take } = this.scenario
    if (kind === "parForAll") return Parallel.parForAll(this.inputs(), this.run)
    if (kind === "forAll") return Parallel.forAll(this.inputs(), this.run, { concurrency })
    if (kind === "map")
      return Effect.map(Parallel.map(this.inputs(), this.run, { concurrency }), (all) => this.values.push(...all))
    if (kind === "settle") {
      const observe = (result: Result.Result<number, string>, at: number) => {
        this.observe(this.entries[at]!, result)
        this.values.push(at)
      }
      return Effect.map(Parallel.settle(this.inputs(), this.run, { concurrency }), (all) => all.forEach(observe))
    }
    const order = kind === "stream in order" ? "input" : "completed"
    return Stream.fromIteratorSucceed(this.inputs(), 1).pipe(
      Parallel.stream(this.run, { buffer, concurrency, order }),
      Stream.take(take ?? 100),
      Stream.runForEach((value) => {
        this.values.push(value)
        return consumer === undefined ? Effect.void : this.world.delay(consumer)
      })
    )
  }

  private atRest() {
    if (this.over || this.interrupted || this.isStream || this.threw || this.failed.length > 0) return false
    const unstarted = this.scenario.tasks.length - this.entries.filter(({ started }) => started).length
    this.check(unstarted === 0 || this.running.length === this.limit, "a task that can start does", this.running)
    this.check(
      this.entries.every(({ started }) => started),
      "items are pulled only as slots come free"
    )
    return false
  }

  checkExit(exit: Exit.Exit<unknown, string>) {
    const { kind, sourceThrows, take = Infinity, tasks } = this.scenario
    const { entries, values } = this
    this.over = true
    this.check(
      entries.every(({ live }) => live === 0),
      "it returns after every finalizer"
    )
    this.check(this.isStream || this.source !== "open", "an iterator that is left early is closed")
    if (entries.some(({ completed, started }) => started && !completed)) this.world.saw("a running task interrupted")

    const succeeded = (id: number) => entries[id]?.completed === true && entries[id].plan.ending === "succeed"
    const sorted = kind === "stream as completed" ? values : values.map((_, at) => at)
    this.check(
      values.join() === sorted.join() && new Set(values).size === values.length,
      "values keep their order",
      values
    )
    this.check(kind === "settle" || values.every(succeeded), "every value comes from a task", values)

    if (Exit.isSuccess(exit)) {
      if (this.isStream && values.length === take) return this.world.saw("a stream left early")
      const allRan = entries.length === tasks.length && entries.every(({ completed }) => completed)
      this.check(allRan && !sourceThrows && this.failed.length === 0, "it succeeds only if everything did")
      return this.check(kind.endsWith("orAll") || values.length === tasks.length, "no value is lost", values)
    }
    const reasons = [...Cause.failures(exit.cause), ...Cause.defects(exit.cause)]
    const real = [
      ...entries.filter(({ completed, id }) => completed && !succeeded(id)).map(({ id }) => `<${id}>`),
      ...(this.threw ? ["source"] : [])
    ]
    const selfInterrupted = this.failed.some(({ plan }) => plan.ending === "interrupt")
    this.check(
      reasons.every((reason) => real.includes(String(reason))),
      "it fails as a task or the source did",
      reasons
    )
    this.check(reasons.length > 0 || this.interrupted || selfInterrupted, "it is not interrupted without a reason")
    if (kind !== "settle") return
    // An interruption takes the place of a defect that is still on its way out of a task, so only earlier ones count.
    for (const entry of entries.filter(
      ({ endedIn, plan }) => ["die", "throw"].includes(plan.ending) && endedIn < this.endedIn
    )) {
      if (!entry.completed) continue
      this.world.saw("a panic")
      this.check(reasons.includes(`<${entry.id}>`) || this.isLogged(entry), "no panic vanishes", entry)
    }
  }
}

it("Parallel keeps its guarantees", { timeout }, async () => {
  const seen = await verify({
    scenario,
    share: 0.1,
    play: (world, scenario) => new ParallelModel(world, scenario).play()
  })
  expect(seen).toEqual(expect.arrayContaining(["a running task interrupted", "a stream left early", "a panic"]))
})
