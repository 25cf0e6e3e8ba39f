// Each limit by itself, with its instants written out. Worker.rule.soak.test.ts mixes them.
import { describe, expect, it } from "@effect/vitest"
import { InvalidOptionError, Metrics, Runner, Worker, WouldDeadlockError } from "@parallelizer/core"
import { Clock, Data, Duration, Effect, Exit, Fiber, Metric, Schedule, TestClock } from "effect"
import { setFlagsFromString } from "node:v8"
import { runInNewContext } from "node:vm"
import { brief, defectOf, gates, logsOf, range, recording } from "./support.js"
import { begin, dice, finish, inTime, rest, type Time } from "./virtual.js"

const DAY = 86_400_000

/** A task that notes when it starts, takes `millis`, and fails with the next of its input's `errors` if one is left. */
const noting = <E = never>(time: Time, millis = 0, errors: Record<string, Array<E>> = {}) => {
  const starts: Array<string> = []
  const run = (input: string) =>
    Effect.suspend(() => {
      starts.push(`${input}@${time.now}`)
      const error = errors[input]?.shift()
      return Effect.delay(error === undefined ? Effect.succeed(input) : Effect.fail(error), millis)
    })
  return { run, starts: () => starts.join(" ") }
}

const words = (text: string) => text.split(" ")
const key = (input: string) => input[0]
const length = (input: string) => input.length
const id = <I>(input: I) => input

/** Calls all the inputs at once, and tells when each try started. */
const startsOf = <E = never>(
  inputs: string,
  options: Worker.Options<string, string, E>,
  millis = 0,
  errors: Record<string, Array<E>> = {}
) =>
  inTime((time) =>
    Effect.gen(function* () {
      const { run, starts } = noting(time, millis, errors)
      const worker = yield* Worker.make(Runner.collect(run), { concurrency: 8, ...options })
      yield* Effect.all([worker.pause, worker.callAll(words(inputs)), worker.resume])
      yield* finish(time, worker.wait)
      expect(time.timers.size).toBe(0)
      return starts()
    })
  )

describe("rates", () => {
  it.effect("charge each start its cost, and let no cheap input pass a dear one", () =>
    Effect.gen(function* () {
      const rateLimit = { limit: 5, interval: 100, cost: length }
      expect(yield* startsOf("aaa bbb c dd", { rateLimit })).toBe("aaa@0 bbb@100 c@100 dd@200")
    })
  )

  it.effect("all hold at once, and none is charged while another holds the start back", () =>
    Effect.gen(function* () {
      const options = { rateLimit: { limit: 2, interval: 10 }, rateLimits: [{ limit: 4, interval: 100, cost: length }] }
      expect(yield* startsOf("a b c dd e f g", options)).toBe("a@0 b@0 c@10 dd@100 e@100 f@110 g@200")
    })
  )

  it.effect("let costs in tenths fill the limit exactly, window after window", () =>
    Effect.gen(function* () {
      const inputs = range(90).map(() => "a")
      const starts = yield* startsOf(inputs.join(" "), { rateLimit: { limit: 3, interval: 10, cost: () => 0.1 } })
      expect(words(starts)).toEqual(inputs.map((_, index) => `a@${10 * Math.floor(index / 30)}`))
    })
  )

  it.effect.each([6, -1, NaN, Infinity, "1", undefined])("make a Panic of a cost of %s, and go on", (bad) =>
    Effect.gen(function* () {
      const rateLimit = { limit: 5, interval: "1 hour", cost: (cost: unknown) => cost as number } as const
      const seen = yield* Worker.run(recording(Effect.succeed<unknown>), [bad, 2, 3], { rateLimit, concurrency: 1 })
      expect(seen).toEqual([
        [bad, { defect: expect.any(InvalidOptionError) }],
        [2, 2],
        [3, 3]
      ])
    })
  )

  it.effect("can be tightened, loosened and removed, and the earlier starts still count", () =>
    inTime((time) =>
      Effect.gen(function* () {
        const { run, starts } = noting(time)
        const worker = yield* Worker.make(run, { concurrency: 8, rateLimit: { limit: 2, interval: 100 } })
        yield* worker.callAll(words("a b c d e f g"))
        yield* Effect.all([time.pass(50), worker.setRateLimit({ limit: 1, interval: 200 }), time.pass(200)])
        yield* Effect.all([worker.setRateLimit([{ limit: 3, interval: 200 }]), time.pass(10), worker.setRateLimit([])])
        yield* rest
        expect([starts(), time.timers.size]).toEqual(["a@0 b@0 c@200 d@250 e@250 f@260 g@260", 0])
      })
    )
  )

  it.effect("stay as they were when new ones are refused, and end a queued input that no longer fits", () =>
    inTime((time) =>
      Effect.gen(function* () {
        const { run, starts } = noting(time)
        const worker = yield* Worker.make(run, { rateLimit: { limit: 3, interval: 100, cost: length } })
        const dear = yield* begin(Effect.zipRight(worker.call("aaa"), defectOf(worker.submit("bbb"))))
        yield* worker.call("c")
        const refused = worker.setRateLimit([
          { limit: 9, interval: 1 },
          { limit: 0, interval: 1 }
        ])
        expect(yield* defectOf(refused)).toMatchObject({ option: "rateLimit[1].limit" })
        yield* worker.setRateLimit({ limit: 2, interval: 100, cost: length })
        yield* finish(time, worker.wait)
        expect([starts(), yield* Fiber.join(dear.fiber)]).toEqual(["aaa@0 c@100", expect.any(InvalidOptionError)])
      })
    )
  )
})

it.live.each(["the worker", "a key"])("the rate of %s holds for the times that tasks see, though they compute", (of) =>
  inTime((time) =>
    Effect.gen(function* () {
      const [{ below }, seen] = [dice(1), [] as Array<number>]
      const compute = () =>
        Effect.sync(() => {
          seen.push(time.now)
          time.now += below(4) === 0 ? below(25) : 0
        })
      const rateLimit = { limit: 5, interval: 30 }
      const limits = of === "a key" ? { key: () => 0, perKey: { concurrency: 8, rateLimit } } : { rateLimit }
      yield* finish(time, Worker.run(compute, range(400), { concurrency: 8, ...limits }))
      expect([seen.length, Math.min(...seen.slice(5).map((at, index) => at - seen[index]!))]).toEqual([400, 30])
    })
  )
)

describe("perKey", () => {
  it.effect("limits each key by itself, in order", () =>
    Effect.gen(function* () {
      const of = (perKey: Worker.PerKey<string>) => startsOf("a1 a2 a3 b1 a4", { key, perKey }, 10)
      expect(yield* of({})).toBe("a1@0 b1@0 a2@10 a3@20 a4@30")
      expect(yield* of({ concurrency: 2 })).toBe("a1@0 a2@0 b1@0 a3@10 a4@10")
      expect(yield* of({ concurrency: "unbounded", rateLimit: { limit: 3, interval: 5 } })).toBe(
        "a1@0 a2@0 a3@0 b1@0 a4@5"
      )
    })
  )

  it.effect("keeps the window of a key that has gone idle", () =>
    inTime((time) =>
      Effect.gen(function* () {
        const { run, starts } = noting(time)
        const worker = yield* Worker.make(run, { key, perKey: { rateLimit: { limit: 1, interval: 100 } } })
        yield* Effect.all([worker.submit("a1"), time.pass(60)])
        expect(time.timers.size).toBe(0)
        yield* finish(time, Effect.zipRight(worker.submit("b1"), worker.submit("a2")))
        expect(starts()).toBe("a1@0 b1@60 a2@100")
      })
    )
  )

  it.scoped("lets a caller who waits for room in a key hold up no other", () =>
    Effect.gen(function* () {
      const tasks = gates<string>()
      const worker = yield* Worker.make(tasks.run, { concurrency: 4, key, perKey: { capacity: 1 } })
      yield* worker.callAll(["a1", "a2"])
      const third = yield* begin(worker.call("a3"))
      expect([yield* worker.tryCall("a4"), yield* worker.tryCall("b1"), third.exit]).toEqual([false, true, undefined])
      expect(yield* Effect.flip(worker.trySubmit("a5"))).toMatchObject({ _tag: "FullError" })
      yield* tasks.open("a1")
      expect([tasks.started, third.exit]).toEqual([["a1", "b1", "a2"], Exit.void])
    })
  )

  it.scoped("takes equal Dates, URLs and Data for one key", () =>
    Effect.gen(function* () {
      for (const make of [() => new Date(5), () => new URL("http://localhost/a"), () => Data.struct({ host: "a" })]) {
        const tasks = gates<number>()
        const worker = yield* Worker.make(tasks.run, { concurrency: 4, key: make })
        yield* Effect.all([worker.callAll([1, 2, 3]), rest, tasks.open(1)])
        expect([tasks.started, tasks.peak]).toEqual([[1, 2], 1])
      }
    })
  )
})

describe("fair", () => {
  it.effect("lets keys take turns, where otherwise acceptance decides", () =>
    Effect.gen(function* () {
      const of = (fair: boolean) => startsOf("a1 a2 a3 b1 b2 c1", { concurrency: 1, key, fair }, 1)
      expect(yield* of(false)).toBe("a1@0 a2@1 a3@2 b1@3 b2@4 c1@5")
      expect(yield* of(true)).toBe("a1@0 b1@1 c1@2 a2@3 b2@4 a3@5")
    })
  )

  it.effect("shares a rate too, and gives way to priority", () =>
    inTime((time) =>
      Effect.gen(function* () {
        const { run, starts } = noting(time)
        const worker = yield* Worker.make(run, { key, fair: true, rateLimit: { limit: 1, interval: 10 } })
        yield* Effect.all([worker.callAll(words("a1 a2 a3 a4")), time.pass(5), worker.call("b1")])
        yield* Effect.all([worker.callAll(words("c1 c2"), { priority: 1 }), finish(time, worker.wait)])
        expect(starts()).toBe("a1@0 c1@10 c2@20 a2@30 b1@40 a3@50 a4@60")
      })
    )
  )
})

describe("delay", () => {
  it.effect.each(["call", "callAll", "tryCall", "callAsync", "submit", "trySubmit"] as const)(
    "of %s counts as queued, holds up nothing of its key, and is waited for",
    (form) =>
      inTime((time) =>
        Effect.gen(function* () {
          const { run, starts } = noting(time)
          const worker = yield* Worker.make(run, { concurrency: 1, key })
          const options = { delay: "1 second" } as const
          yield* begin<unknown, unknown, never>(
            form === "callAll" ? worker.callAll(["a1"], options) : worker[form]("a1", options)
          )
          yield* worker.submit("a2")
          expect(yield* worker.stats).toMatchObject({ queued: 1, running: 0 })
          yield* finish(time, worker.idle)
          expect(starts()).toBe("a2@0 a1@1000")
        })
      )
  )

  it.effect("begins when there is room", () =>
    inTime((time) =>
      Effect.gen(function* () {
        const { run, starts } = noting(time)
        const worker = yield* Worker.make(run, { capacity: 1 })
        yield* finish(time, Effect.zipRight(worker.callAll(["a", "b"], { delay: 100 }), worker.wait))
        expect(starts()).toBe("a@100 b@200")
      })
    )
  )

  it.scoped.each([-1, NaN, Infinity, "soon"])("of %s is refused at the call, which spoils nothing else", (delay) =>
    Effect.gen(function* () {
      const worker = yield* Worker.make(Effect.succeed<number>)
      expect(yield* defectOf(worker.call(1, { delay: delay as number }))).toMatchObject({ option: "delay" })
      expect([yield* worker.submit(2), (yield* worker.stats).succeeded]).toEqual([2, 1])
    })
  )
})

describe("retry", () => {
  const policies: Record<string, Worker.Retry<number>> = {
    times: { times: 2 },
    "no times": { times: 0 },
    "a schedule that ends": { schedule: Schedule.recurs(3) },
    "a schedule that waits": { schedule: Schedule.exponential(10) },
    "times and a schedule": { times: 2, schedule: Schedule.exponential(10) },
    "a schedule that keeps time": { times: 3, schedule: Schedule.fixed(50) },
    while: { times: 9, while: (error) => error < 3 },
    "an effectful while": { schedule: Schedule.spaced(7), while: (error) => Effect.succeed(error < 2) }
  }

  it.effect.each(Object.keys(policies))("with %s does what Effect.retry does", (name) =>
    Effect.gen(function* () {
      const retry = policies[name]!
      const play = (how: (run: (input: string) => Effect.Effect<string, number>) => Effect.Effect<unknown, unknown>) =>
        inTime((time) => {
          const { run, starts } = noting(time, 3, { a: [1, 2, 3, 4, 5] })
          return Effect.map(Effect.either(finish(time, how(run))), (outcome) => [starts(), outcome])
        })
      const ours = yield* play((run) =>
        Effect.scoped(Effect.flatMap(Worker.make(run, { retry }), (worker) => worker.submit("a")))
      )
      expect(ours).toEqual(yield* play((run) => Effect.retry(run("a"), retry)))
    })
  )

  it.effect("gives up the slot between tries, keeps the key, and counts each try against the rate", () =>
    Effect.gen(function* () {
      const retry = { schedule: Schedule.spaced(50) }
      expect(yield* startsOf("a1 a2 b1", { concurrency: 1, key, retry }, 10, { a1: ["e"] })).toBe(
        "a1@0 b1@10 a1@60 a2@70"
      )
      const rateLimit = { limit: 1, interval: 100 }
      expect(yield* startsOf("a b", { rateLimit, retry: { times: 5 } }, 0, { a: ["e", "e"] })).toBe(
        "a@0 a@100 a@200 b@300"
      )
    })
  )

  it.scoped("integrates and counts only the last try, and repeats no panic or interruption", () =>
    Effect.gen(function* () {
      const tries: Array<string> = []
      const tasks = { fail: Effect.fail("e"), die: Effect.die("d"), interrupt: Effect.interrupt }
      const run = (name: keyof typeof tasks) => (tries.push(name), tasks[name])
      const worker = yield* Worker.make(recording(run), { concurrency: 1, capacity: 0, retry: { times: 2 } })
      yield* worker.callAll(["fail", "die", "interrupt"])
      expect((yield* worker.wait).map(([, result]) => result)).toEqual([{ error: "e" }, { defect: "d" }, "interrupted"])
      expect(tries).toEqual(["fail", "fail", "fail", "die", "interrupt"])
      expect(yield* worker.stats).toMatchObject({ failed: 1, panicked: 1, interrupted: 1, queued: 0 })
    })
  )

  it.scoped("closes the Scope of a function's try before the next", () =>
    Effect.gen(function* () {
      const events: Array<string> = []
      const note = (event: string) => Effect.sync(() => events.push(event))
      const run = () =>
        Effect.zipRight(
          Effect.acquireRelease(note("open"), () => note("close")),
          Effect.fail("e")
        )
      const worker = yield* Worker.make(run, { retry: { times: 1 } })
      expect([yield* Effect.flip(worker.submit(1)), events]).toEqual(["e", ["open", "close", "open", "close"]])
    })
  )

  it.effect("after holds the worker or the key until the furthest deadline, even after a last try", () =>
    Effect.gen(function* () {
      const of = (retry: Worker.Retry<number>, errors: Record<string, Array<number>>) =>
        startsOf("a1 b1 a2 c1", { concurrency: 2, key, retry: { ...retry, after: id } }, 10, errors)
      expect(yield* of({ times: 0 }, { a1: [500], b1: [20] })).toBe("a1@0 b1@0 a2@510 c1@510")
      expect(yield* of({ times: 1, holds: "key" }, { a1: [500] })).toBe("a1@0 b1@0 c1@10 a1@510 a2@520")
      expect(yield* of({ times: 0, holds: "key" }, { a1: [500] })).toBe("a1@0 b1@0 c1@10 a2@510")
      expect(yield* of({ times: 1, while: () => false }, { a1: [500] })).toBe("a1@0 b1@0 a2@510 c1@510")
    })
  )

  it.effect("waits for the longer of after and the schedule, and takes a date that has passed for none", () =>
    Effect.gen(function* () {
      const retry = {
        schedule: Schedule.spaced(100),
        after: (error: Duration.DurationInput | null) => error ?? undefined
      }
      expect(yield* startsOf("a", { retry }, 0, { a: [30, "300 millis", null] })).toBe("a@0 a@100 a@400 a@500")
      for (const passed of [-5, -5n, "-5 millis", Duration.millis(-5)] as const) {
        expect(yield* startsOf("a", { retry }, 0, { a: [passed] })).toBe("a@0 a@100")
      }
    })
  )

  it.effect("ends between tries at clear, which leaves a running task all its tries", () =>
    inTime((time) =>
      Effect.gen(function* () {
        const { run, starts } = noting(time, 10, { a: ["e"], b: ["e"] })
        const worker = yield* Worker.make(recording(run), { concurrency: 1, retry: { schedule: Schedule.spaced(50) } })
        yield* Effect.all([worker.callAll(["a", "b"]), time.pass(15), worker.clear])
        expect(Object.fromEntries(yield* finish(time, worker.wait))).toEqual({ a: "interrupted", b: "b" })
        expect(starts()).toBe("a@0 b@10 b@70")
      })
    )
  )

  it.scopedLive("lets the event loop turn between tries that never wait", () =>
    Effect.gen(function* () {
      let turned = false
      setImmediate(() => (turned = true))
      const run = () => (turned ? Effect.succeed("turned") : Effect.fail("starved"))
      const worker = yield* Worker.make(run, { retry: { times: 200_000 } })
      expect(yield* worker.submit(1)).toBe("turned")
    })
  )
})

describe("dedupe", () => {
  it.scoped("gives all callers one run, which alone needs room, is integrated and is counted", () =>
    Effect.gen(function* () {
      const tasks = gates<string>()
      const worker = yield* Worker.make(recording(tasks.run), { concurrency: 1, capacity: 1, dedupe: { id: key } })
      const all = yield* begin(Effect.forEach(words("a1 b1 a2 b2"), worker.trySubmit, { concurrency: "unbounded" }))
      expect(yield* worker.stats).toMatchObject({ running: 1, queued: 1 })
      yield* tasks.open("a1", "b1", "a3")
      expect([all.exit, yield* worker.submit("a3")]).toEqual([Exit.succeed(words("a1 b1 a1 b1")), "a3"])
      expect((yield* worker.wait).map(([input]) => input)).toEqual(words("a1 b1 a3"))
    })
  )

  it.scoped("cancels a task only when every caller has, which a plain call never does", () =>
    Effect.gen(function* () {
      const tasks = gates<string>()
      const worker = yield* Worker.make(tasks.run, { concurrency: 2, dedupe: { id } })
      const [first, second] = [yield* begin(worker.submit("a")), yield* worker.callAsync("a")]
      const third = yield* begin(worker.submit("b"))
      yield* Effect.all([worker.call("b"), Fiber.interrupt(first.fiber), Fiber.interrupt(third.fiber), rest])
      expect(tasks.interrupted).toEqual([])
      yield* second.cancel
      expect([tasks.interrupted, brief(yield* second.wait)]).toEqual([["a"], "interrupted"])
      yield* Effect.all([tasks.open("b"), worker.wait])
    })
  )

  it.scoped("remembers every Result but Interrupted", () =>
    Effect.gen(function* () {
      const tasks: Array<Effect.Effect<number, string>> = [Effect.succeed(1), Effect.fail("e"), Effect.die("d")]
      const ran: Array<number> = []
      const run = (index: number) => (ran.push(index), tasks[index] ?? Effect.interrupt)
      const worker = yield* Worker.make(run, { dedupe: { id, remember: true } })
      const round = Effect.forEach(range(4), (index) => Effect.flatMap(worker.callAsync(index), (call) => call.wait))
      for (const results of [yield* round, yield* round]) {
        expect(results.map(brief)).toEqual([1, { error: "e" }, { defect: "d" }, "interrupted"])
      }
      expect(ran).toEqual([0, 1, 2, 3, 3])
    })
  )

  const build = (graph: Record<string, Array<string>>, concurrency: number, ran: Array<string> = []) =>
    Effect.gen(function* () {
      const run = (node: string): Effect.Effect<string, unknown> =>
        Effect.map(Effect.forEach(graph[node] ?? [], worker.submit, { concurrency: "unbounded" }), (parts) => {
          ran.push(node)
          return `${node}(${parts.join()})`
        })
      const worker: Worker.Worker<string, string, unknown> = yield* Worker.make(run, {
        concurrency,
        dedupe: { id, remember: true }
      })
      return yield* worker.submit("app")
    })

  it.scoped.each([1, 2, 8])("builds each node of a graph once, and names a cycle, %i at a time", (concurrency) =>
    Effect.gen(function* () {
      const ran: Array<string> = []
      const built = yield* build({ app: ["ui", "db"], ui: ["util"], db: ["util", "ui"] }, concurrency, ran)
      expect([built, ran]).toEqual(["app(ui(util()),db(util(),ui(util())))", words("util ui db app")])

      const defect = yield* defectOf(build({ app: ["ui"], ui: ["db"], db: ["log"], log: ["ui"] }, concurrency))
      expect(defect).toBeInstanceOf(WouldDeadlockError)
      expect(String(defect)).toContain("log -> ui -> db -> log")
      expect(String(yield* defectOf(build({ app: ["app"] }, concurrency)))).toContain("app -> app")
    })
  )
})

describe("the timer", () => {
  const month = 31 * DAY
  const waits: Record<string, Worker.Options<string, string, number>> = {
    "a rate": { rateLimit: { limit: 1, interval: month } },
    "a key's rate": { key, perKey: { rateLimit: { limit: 1, interval: month } } },
    "a Retry-After": { retry: { times: 0, after: id } },
    "a key's Retry-After": { key, retry: { times: 0, after: id, holds: "key" } }
  }

  it.effect.each(Object.keys(waits))("of %s is there only while something waits, even for a month", (name) =>
    inTime((time) =>
      Effect.gen(function* () {
        const { run, starts } = noting(time, 0, { a1: [month] })
        const worker = yield* Worker.make(run, waits[name])
        const timers = Effect.map(rest, () => time.timers.size)
        yield* Effect.flip(worker.submit("a1"))
        expect(yield* timers).toBe(0)
        const [second, third] = [yield* worker.callAsync("a2"), yield* worker.callAsync("a3", { delay: DAY })]
        expect(yield* timers).toBe(1)
        yield* Effect.all([second.cancel, third.cancel])
        expect(yield* timers).toBe(0)
        yield* finish(time, worker.submit("a4"))
        expect(starts()).toBe(`a1@0 a4@${month}`)
        // Node's timers fire at once when they are set for longer.
        expect(time.longest).toBeLessThan(2 ** 31)
      })
    )
  )

  it.effect("is one for any number of delays and retries", () =>
    inTime((time) =>
      Effect.gen(function* () {
        const run = (delay: number) => (time.now === delay ? Effect.fail("first") : Clock.currentTimeMillis)
        const worker = yield* Worker.make(run, { retry: { schedule: Schedule.spaced(month) } })
        const delays = [month, 30, 10, 20]
        const all = yield* begin(Effect.forEach(delays, (delay) => worker.submit(delay, { delay }), { concurrency: 4 }))
        expect([time.timers.size, yield* time.pass(25), time.timers.size]).toEqual([1, undefined, 1])
        expect(yield* finish(time, Fiber.join(all.fiber))).toEqual(delays.map((delay) => delay + month))
      })
    )
  )
})

it.scoped("TestClock drives delays, retries and rates", () =>
  Effect.gen(function* () {
    const seen: Array<number> = []
    const run = () => Effect.flatMap(Clock.currentTimeMillis, (now) => Effect.fail(seen.push(now)))
    const retry = { times: 2, schedule: Schedule.spaced(DAY), after: (tries: number) => (tries - 1) * 3 * DAY }
    const worker = yield* Worker.make(run, { retry, rateLimit: { limit: 1, interval: 2 * DAY } })
    const caller = yield* begin(Effect.flip(worker.submit(0, { delay: DAY })))
    yield* TestClock.adjust(9 * DAY)
    expect([yield* Fiber.join(caller.fiber), seen]).toEqual([3, [DAY, 3 * DAY, 6 * DAY]])
  })
)

it.effect("a worker lets go of ids, and of idle keys once their window has passed", () =>
  inTime((time) =>
    Effect.gen(function* () {
      setFlagsFromString("--expose-gc")
      const references: Array<WeakRef<object>> = []
      const tracked = () => {
        const date = new Date(references.length)
        references.push(new WeakRef(date))
        return date
      }
      const worker = yield* Worker.make((n: number) => (n % 2 === 0 ? Effect.void : Effect.fail(50)), {
        key: tracked,
        fair: true,
        perKey: { capacity: 1, rateLimit: { limit: 1, interval: 100 } },
        dedupe: { id: tracked },
        retry: { times: 0, after: id, holds: "key" }
      })
      yield* Effect.all([worker.callAll(range(200)), worker.idle, time.pass(100), worker.stats])
      // A WeakRef keeps its target until the event loop turns, and V8 keeps a few objects while it compiles.
      const survivors = Effect.map(rest, () => {
        runInNewContext("gc")()
        return references.filter((reference) => reference.deref() !== undefined).length
      })
      const left = yield* Effect.repeat(survivors, { until: (count) => count === 0, times: 50 })
      expect([references.length, left]).toEqual([400, 0])
    })
  )
)

describe("a callback that throws", () => {
  const unlessBad =
    <X>(value: (input: string) => X) =>
    (input: string) => {
      if (input === "bad") throw "thrown"
      return value(input)
    }
  const rateLimit = { limit: 9, interval: 1, cost: unlessBad(() => 1) }
  const callbacks: Record<string, Worker.Options<string, string, string>> = {
    key: { key: unlessBad(id), fair: true },
    cost: { rateLimit },
    "a further cost": { rateLimits: [rateLimit] },
    "a key's cost": { key: id, perKey: { rateLimit } },
    id: { dedupe: { id: unlessBad(id) } },
    while: { retry: { times: 1, while: unlessBad(() => true) } },
    after: { retry: { times: 1, after: unlessBad(() => undefined) } }
  }
  const run = (input: string) => (input === "bad" ? Effect.fail(input) : Effect.succeed(input))

  it.scoped.each(Object.keys(callbacks))("is a Panic of its input alone: %s", (name) =>
    Effect.gen(function* () {
      const options = { ...callbacks[name], concurrency: 1 }
      const seen = yield* Worker.run(recording(run), words("a bad b"), options)
      expect(Object.fromEntries(seen)).toEqual({ a: "a", bad: { defect: "thrown" }, b: "b" })

      const logs = yield* logsOf(
        Effect.gen(function* () {
          const worker = yield* Worker.make(run, options)
          expect([yield* defectOf(worker.submit("bad")), yield* worker.submit("a")]).toEqual(["thrown", "a"])
          yield* Effect.all([worker.call("bad"), worker.wait])
          expect(yield* worker.stats).toMatchObject({ succeeded: 1, panicked: 2 })
        })
      )
      expect(logs).toEqual([expect.stringContaining("thrown")])
    })
  )
})

it.effect("metrics count retries, joined calls and the time held by a limit", () =>
  Effect.gen(function* () {
    const options = { name: "limited", dedupe: { id }, retry: { times: 2 }, rateLimit: { limit: 1, interval: 100 } }
    expect(yield* startsOf("a a b a", options, 0, { b: ["e", "e"] })).toBe("a@0 b@100 b@200 b@300")
    const { joined, queued, results, retries, running, timeHeld } = Metrics.named("limited")
    const counts = yield* Effect.forEach([retries, joined, timeHeld, results.Success, results.Failure], Metric.value)
    const gauges = yield* Effect.forEach([queued, running], Metric.value)
    expect([...counts.map(({ count }) => count), ...gauges.map(({ value }) => value)]).toEqual([2, 2, 300, 2, 0, 0, 0])
  })
)

it.scoped.each<[string, object]>([
  ["rateLimit.cost", { rateLimit: { limit: 1, interval: 1, cost: 1 } }],
  ["rateLimit", { rateLimit: [{ limit: 1, interval: 1 }] }],
  ["rateLimits", { rateLimits: { limit: 1, interval: 1 } }],
  ["rateLimits[0].interval", { rateLimits: [{ limit: 1, interval: 0 }] }],
  ["perKey", { perKey: {} }],
  ["perKey", { key, perKey: { concurency: 2 } }],
  ["perKey.concurrency", { key, perKey: { concurrency: 0 } }],
  ["perKey.capacity", { key, perKey: { capacity: -1 } }],
  ["perKey.rateLimit.limit", { key, perKey: { rateLimit: { limit: 1.5, interval: 1 } } }],
  ["fair", { fair: true }],
  ["fair", { key, fair: "yes" }],
  ["retry", { retry: 3 }],
  ["retry", { retry: { after: id } }],
  ["retry", { retry: Schedule.forever }],
  ["retry.times", { retry: { times: -1 } }],
  ["retry.schedule", { retry: { schedule: "1 second" } }],
  ["retry.while", { retry: { times: 1, while: true } }],
  ["retry.after", { retry: { times: 1, after: 5 } }],
  ["retry.holds", { retry: { times: 1, holds: "key" } }],
  ["retry.holds", { key, retry: { times: 1, holds: "host" } }],
  ["dedupe", { dedupe: id }],
  ["dedupe.id", { dedupe: { remember: true } }],
  ["dedupe.remember", { dedupe: { id, remember: 1 } }],
  ["drain", { drain: "queued" }]
])("a bad option is refused by name: %j", ([option, options]) =>
  Effect.gen(function* () {
    expect(yield* defectOf(Worker.make(Effect.succeed, options))).toMatchObject({ _tag: "InvalidOptionError", option })
  })
)
