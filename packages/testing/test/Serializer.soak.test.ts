import { expect, it } from "@effect/vitest"
import { Serializer, type Worker } from "@parallelizer/core"
import { Effect, FastCheck as fc, Scope } from "effect"
import { deadlocks, type Entry } from "./model/Book.js"
import { callers, cuttable, mostly, type Plan, plan, type Step, weighted } from "./model/plans.js"
import { Service, type Settings, settings } from "./model/Service.js"
import { timeout, verify, type World } from "./model/World.js"

type Op =
  | { readonly op: "submit" | "call" | "callAsync" | "callOnly"; readonly task: Plan<Op> }
  | { readonly op: "await" | "cancel"; readonly future: number }
  | { readonly op: "wait" | "close" }

type Input = Entry<Plan<Op>>

interface Scenario extends Settings {
  readonly callers: ReadonlyArray<ReadonlyArray<Step | Op>>
  readonly waits: boolean
}

const op = (task: fc.Arbitrary<Plan<Op>>) =>
  cuttable(
    weighted<Op>(
      [26, fc.record({ op: fc.constantFrom("submit", "call", "callAsync", "callOnly"), task })],
      [6, fc.record({ op: fc.constantFrom("await", "cancel"), future: fc.nat(5) })],
      [1, fc.record({ op: fc.constantFrom("wait", "wait", "close") })]
    )
  )

const scenario: fc.Arbitrary<Scenario> = fc.record({
  ...settings,
  callers: callers(op(fc.oneof(plan(), plan(op(plan()))))),
  waits: mostly(true, 3, false)
})

class SerializerModel extends Service<Op> {
  private serializer!: Serializer.Serializer<Input, number, string, string, string>
  private readonly forms = new Map<Input, string>()
  /** The inputs whose `call` was interrupted well before they ended. */
  private readonly abandoned = new Set<Input>()
  /** The inputs whose `submit` was interrupted. */
  private readonly withdrawn = new Set<Input>()

  constructor(
    world: World,
    private readonly scenario: Scenario
  ) {
    super(world, scenario)
  }

  play() {
    const { callers, capacity, drain, gracePeriod, waits } = this.scenario
    const make = Serializer.make({ do: this.run, finish: this.last }, { capacity, drain, gracePeriod })
    const program = Effect.flatMap(Scope.extend(make, this.scope), (serializer) => {
      this.serializer = serializer
      this.world.atRest = Effect.map(serializer.stats, (stats) => this.atRest(stats))
      return this.script(callers, serializer.wait, waits)
    })
    return this.world.run(program, () => this.atEnd())
  }

  protected isDoomed = (entry: Input) => entry.cancelled || this.aborting || this.mayBeDropped(entry)
  protected isDone = (entry: Input) =>
    entry.live === 0 && (entry.completed || entry.cancelled || this.mayBeDropped(entry))
  protected override onCut = (entry: Input) => void this.withdrawn.add(entry)
  private mayBeDropped = (entry: Input) => this.isCleared(entry) || (this.withdrawn.has(entry) && !entry.started)
  protected override waitsOnlyForRoom = (op: Op) => op.op !== "call"

  protected onStart(entry: Input) {
    const running = this.entries.filter((other) => other !== entry && other.started && !this.isDone(other))
    this.check(running.length === 0, "calls run one at a time", entry, running)
    this.check(!this.over && this.lastSteps === 0, "nothing starts after the end", entry)
  }

  protected perform(op: Op, from: Input | undefined, offers: Array<Input>): Effect.Effect<unknown> {
    switch (op.op) {
      case "submit":
      case "call":
      case "callAsync":
      case "callOnly":
        return this.call(op.op, this.offer(op.task, from, offers))
      case "await": {
        const entry = this.withFuture(op.future)
        if (entry === undefined) return Effect.void
        const wait = Effect.map(entry.future!.wait, (result) => this.observe(entry, result))
        const mayRefuse = from !== undefined && (entry === from || !entry.started)
        return Effect.map(deadlocks(wait), (refused) => this.check(!refused || mayRefuse, "it is no deadlock", entry))
      }
      case "cancel":
        return this.cancel(this.withFuture(op.future), from)
      case "wait":
        return this.wait(this.serializer.wait, from)
      case "close":
        return this.close(from)
    }
  }

  private call(form: string, entry: Input): Effect.Effect<unknown> {
    const { serializer } = this
    const { parent } = entry
    this.forms.set(entry, form)
    if ((form === "call" || form === "submit") && parent !== undefined) {
      entry.status = "refused"
      return this.refusedInside(parent, serializer[form](entry))
    }
    if (form === "submit") return this.request(entry, serializer.submit(entry), { closed: () => this.closing })
    const call =
      form === "call"
        ? Effect.map(serializer.call(entry), (result) => this.observe(entry, result))
        : form === "callOnly"
          ? serializer.callOnly(entry)
          : Effect.map(serializer.callAsync(entry), (future) => void (entry.future = future))
    const accepted = Effect.map(call, () => {
      const mayWait = parent === undefined && (form === "call" || this.scenario.capacity !== undefined)
      this.check(mayWait || entry.offeredIn === this.world.epoch, "this call never waits", entry)
      this.accept(entry)
    })
    return this.submit(entry, [entry], accepted, () => (parent === undefined ? this.closing : this.aborting))
  }

  private atRest(stats: Worker.Stats) {
    const { capacity = Infinity } = this.scenario
    this.checkRest()
    const waiting = this.entries.filter((entry) => !entry.started && !this.isDoomed(entry))
    const queued = waiting.filter(({ status }) => status === "accepted")
    const offered = waiting.filter(({ status }) => status === "offered")
    const isBusy = this.entries.some(({ live }) => live > 0)
    this.check(queued.filter(({ parent }) => parent === undefined).length <= capacity, "capacity holds", queued)
    this.check(isBusy || queued.length + offered.length === 0, "a call that can start does", queued, offered)
    const unstarted = this.entries.filter(({ started, status }) => !started && status !== "refused")
    const isCounted = stats.queued >= queued.length && stats.queued <= unstarted.length
    this.check(isCounted && stats.running === Number(isBusy), "stats count the queued and the running", stats)
    if (offered.some((entry) => this.forms.get(entry) !== "call" && !entry.hasCaller))
      this.world.saw("a caller waiting for room")
    for (const entry of this.entries) {
      if ((this.forms.get(entry) === "call" || entry.hasCaller) && entry.status === "unknown" && !entry.completed)
        this.abandoned.add(entry)
    }
    return false
  }

  private atEnd() {
    this.checkAll()
    for (const entry of this.withdrawn) {
      this.world.saw(entry.started ? "a started submit left" : "a submit withdrawn")
      this.check(!entry.started || entry.completed || this.lastSteps === 0, "a started call runs to its end", entry)
    }
    for (const entry of this.entries) {
      // The last checks read the futures only after the scope has ended, which is when an unread panic is logged.
      if (entry.result !== undefined && entry.result._tag !== "Panic")
        this.check(!this.isLogged(entry) || !entry.future, "a seen Result is not logged")
      // An interruption may take the place of a failure that is still on its way out of the task.
      if (!entry.completed || entry.cancelled || this.lastSteps === 0) continue
      if (["succeed", "interrupt"].includes(entry.plan.ending)) continue
      if (this.abandoned.has(entry)) this.world.saw("a failed call whose caller had left")
      const isUnseen = this.forms.get(entry) === "callOnly" || this.abandoned.has(entry)
      this.check(!isUnseen || this.isLogged(entry), "a failure that nobody receives is logged", entry)
    }
  }
}

it("a Serializer keeps its guarantees", { timeout }, async () => {
  const seen = await verify({
    scenario,
    share: 0.15,
    play: (world, scenario) => new SerializerModel(world, scenario).play()
  })
  expect(seen).toEqual(
    expect.arrayContaining([
      "a refusal",
      "a running task interrupted",
      "a queued task dropped",
      "a deadlock refused",
      "a submit withdrawn",
      "a started submit left",
      "a caller waiting for room",
      "a failed call whose caller had left"
    ])
  )
})
