// Plays seeded random programs on a real Worker and on the slow scheduler of reference.ts, in step.
import { assert, expect, it } from "@effect/vitest"
import { ClosedError, type Result, Worker } from "@parallelizer/core"
import { Cause, Effect, Exit, Fiber, Queue, Schedule } from "effect"
import { type Caller, type Input, type Rate, Reference, type Rules } from "./reference.js"
import { logsOf, range } from "./support.js"
import { dice, inTime, rest, seeds, type Time } from "./virtual.js"

type Dice = ReturnType<typeof dice>
type Failure = { readonly after: number }
/** What a running task is told to do. It ends once that gives true. */
type Order = Effect.Effect<boolean, Failure>

const tokens = (input: Input) => input.tokens
const rateLimitOf = ({ interval, limit, of }: Rate) => ({ limit, interval, cost: of === "tokens" ? tokens : undefined })

const someRates = ({ below, pick }: Dice, count: number): Array<Rate> =>
  range(count).map(() => {
    const of = pick(["starts", "tokens"])
    return { of, limit: of === "tokens" ? 3 + below(5) : 1 + below(4), interval: 2 + below(12) }
  })

const someRules = (random: Dice): Rules => {
  const { below, chance, pick } = random
  const perKey = {
    concurrency: pick([1, 1, 2, Infinity]),
    capacity: pick([0, 1, 2, Infinity, Infinity]),
    rates: someRates(random, below(2)),
    fair: chance(50)
  }
  const isKeyed = chance(70)
  const holds = isKeyed && chance(50) ? "key" : "worker"
  return {
    concurrency: pick([1, 2, 3, 5]),
    capacity: pick([0, 1, 3, Infinity, Infinity]),
    rates: someRates(random, pick([0, 0, 1, 2])),
    perKey: isKeyed ? perKey : undefined,
    retry: chance(60) ? { times: below(3), pause: pick([0, 0, 2, 5]), holds } : undefined,
    dedupe: chance(40) ? { remember: chance(40) } : undefined,
    integrates: chance(40)
  }
}

const optionsOf = ({ capacity, concurrency, dedupe, perKey, rates, retry }: Rules) => ({
  concurrency,
  capacity,
  rateLimits: rates.map(rateLimitOf),
  key: perKey && ((input: Input) => input.key),
  fair: perKey?.fair,
  perKey: perKey && {
    concurrency: perKey.concurrency === Infinity ? ("unbounded" as const) : perKey.concurrency,
    capacity: perKey.capacity,
    rateLimit: perKey.rates.map(rateLimitOf)[0]
  },
  retry: retry && {
    times: retry.times,
    schedule: retry.pause === 0 ? undefined : Schedule.spaced(retry.pause),
    after: (failure: Failure) => failure.after,
    holds: retry.holds
  },
  dedupe: dedupe && { id: (input: Input) => input.id, remember: dedupe.remember }
})

const outcomeOf = (exit: Exit.Exit<unknown, unknown>, awaits: boolean): Caller["outcome"] => {
  if (Exit.isSuccess(exit)) return awaits ? "succeeded" : "accepted"
  if (Cause.isInterruptedOnly(exit.cause)) return "left"
  if (Cause.isDie(exit.cause)) return "panicked"
  const error = Cause.squash(exit.cause)
  return error instanceof ClosedError ? (error.reason === "closed" ? "closed" : "interrupted") : "failed"
}

const play = (seed: number, time: Time, played: Set<string>) =>
  Effect.gen(function* () {
    const random = dice(seed)
    const { below, chance, pick } = random
    const rules = someRules(random)
    const model = new Reference({ ...rules })
    const story = [`SEED=${seed} ${JSON.stringify(rules)}`]
    const started: Array<string> = []
    const orders = new Map<string, Queue.Queue<Order>>()
    const children = new Map<string, Array<Input>>()
    const callers: Array<{ caller: Caller; fiber: Fiber.Fiber<unknown, unknown>; outcome?: Caller["outcome"] }> = []

    const run = (input: Input) =>
      Effect.gen(function* () {
        started.push(`${input.name} at ${time.now}`)
        const queue = yield* Queue.unbounded<Order>()
        orders.set(input.name, queue)
        while (!(yield* Effect.flatten(Queue.take(queue))));
      })
    const integrate = (_: Result.Result<void, Failure>, { name }: Input, inner: Worker.Inner<Input>) =>
      Effect.forEach(children.get(name) ?? [], (child) => Effect.ignore(inner.call(child, child)))
    const worker = yield* rules.integrates
      ? Worker.make({ run, integrate, result: Effect.void }, optionsOf(rules))
      : Worker.make(run, optionsOf(rules))

    let count = 0
    const someInput = (): Input => {
      const input = {
        name: `#${count++}`,
        key: pick(["a", "a", "b", "c"]),
        id: `id ${below(12)}`,
        tokens: pick([0, 1, 1, 2, 2, 3, 3, 3, 3, 9]),
        priority: pick([0, 0, 0, 0, 1, -1]),
        delay: pick([0, 0, 0, 0, 1, 6])
      }
      story.push(JSON.stringify(input))
      return input
    }
    const call = (inputs: Array<Input>, form: "submit" | "call" | "callAll") => {
      const [first] = inputs as [Input]
      // With no options at all, a call takes a shorter way.
      const options = first.priority === 0 && first.delay === 0 ? undefined : first
      const caller: Caller = { inputs: [...inputs], awaits: form === "submit", isShown: form !== "callAll" }
      model.call(caller)
      const effect = form === "callAll" ? worker.callAll(inputs, options) : worker[form](first, options)
      return Effect.map(Effect.fork(effect), (fiber) => {
        const entry: (typeof callers)[number] = { caller, fiber }
        callers.push(entry)
        fiber.addObserver((exit) => (entry.outcome = outcomeOf(exit, caller.awaits)))
      })
    }
    const tell = (act: (task: (typeof model.tasks)[number]) => Order | undefined) => () => {
      const task = pick(model.tasks.filter(({ state }) => state === "running"))
      const order = task && act(task)
      story.push(task?.name)
      return order && Queue.offer(orders.get(task.name)!, order)
    }
    const both = (onModel: unknown, onWorker: Effect.Effect<unknown, unknown>) => (
      story.push(String(onModel)),
      onWorker
    )

    const moves = {
      submit: () => call([someInput()], "submit"),
      call: () => call([someInput()], "call"),
      callAll: () => {
        const { delay, priority } = someInput()
        const inputs = range(3).map(() => ({ ...someInput(), delay, priority }))
        return call(inputs, "callAll")
      },
      succeed: tell((task) => {
        if (rules.integrates && chance(30)) children.set(task.name, (task.children = [someInput(), someInput()]))
        model.end(task, "succeeded")
        return Effect.succeed(true)
      }),
      fail: tell((task) => {
        const after = pick([0, 0, 3, 9])
        model.fail(task, after)
        return Effect.fail({ after })
      }),
      die: tell((task) => (model.end(task, "panicked"), Effect.die("bug"))),
      recurse: tell(() => {
        const child = someInput()
        model.callInside({ inputs: [child], awaits: false, isShown: true })
        return Effect.as(Effect.ignore(worker.call(child, child)), false)
      }),
      join: tell((lender) => {
        if (rules.integrates) return undefined
        // A key and an id of its own, so that the wait cannot be a deadlock.
        const child = { ...someInput(), key: `key ${count}`, id: `child ${count}` }
        model.callInside({ inputs: [child], awaits: true, isShown: true, lender })
        return Effect.as(Effect.exit(worker.submit(child, child)), false)
      }),
      cancel: () => {
        const entry = pick(callers.filter(({ caller }) => caller.outcome === undefined))
        return entry && both((model.leave(entry.caller), callers.indexOf(entry)), Fiber.interrupt(entry.fiber))
      },
      pass: () => {
        const millis = 1 + below(8)
        return both((model.pass(millis), millis), time.pass(millis))
      },
      pause: () => both((model.paused = true), worker.pause),
      resume: () => both((model.paused = false), worker.resume),
      resize: () => both((model.rules.concurrency = 1 + below(4)), worker.resize(model.rules.concurrency)),
      setRateLimit: () => {
        // A caller who waits was checked against the old rates, and the rule does not say when it meets the new.
        const inputs = model.waiting.flatMap((caller) => caller.inputs)
        if (inputs.some((input) => input.tokens > 3)) return undefined
        const rates = someRates(random, below(3))
        model.setRates(rates)
        return both(JSON.stringify(rates), worker.setRateLimit(rates.map(rateLimitOf)))
      },
      clear: () => both(model.clear(), worker.clear),
      drain: () => both(model.close("draining"), Effect.fork(worker.wait)),
      stop: () => both(model.close("stopped"), worker.stop)
    }

    const agree = (seen: unknown, due: unknown) => {
      if (JSON.stringify(seen) !== JSON.stringify(due)) assert.deepEqual(seen, due, story.join(" "))
    }
    const make = (move: keyof typeof moves) =>
      Effect.gen(function* () {
        story.push(`\n${time.now}: ${move}`)
        const effect: Effect.Effect<unknown, unknown> | undefined = moves[move]()
        if (effect === undefined) return
        played.add(move)
        model.settle()
        yield* effect
        yield* rest
        // Asking for stats moves the worker on, and would hide a timer that it had failed to set.
        const seen = { started, outcomes: callers.map(({ outcome }) => outcome) }
        const due = { started: model.started, outcomes: callers.map(({ caller }) => caller.outcome) }
        agree(seen, due)
        const mostTimers = model.count("queued", "delayed") + model.waiting.length === 0 ? 0 : 1
        agree({ timers: time.timers.size }, { timers: Math.min(time.timers.size, mostTimers) })
      })
    const compareStats = Effect.map(worker.stats, (stats) => {
      const states = ["running", "lending", "succeeded", "failed", "panicked", "interrupted"] as const
      agree(
        [stats.queued, ...states.map((state) => stats[state])],
        [model.count("queued", "delayed"), ...states.map((state) => model.count(state))]
      )
    })

    const usual = ["submit", "submit", "call", "succeed", "fail", "pass", "pass"] as const
    const rare = ["callAll", "die", "recurse", "join", "cancel", "cancel", "resume", "resume"] as const
    const rarest = ["pause", "resize", "setRateLimit", "setRateLimit", "clear"] as const
    for (const step of range(60)) {
      yield* make(chance(65) ? pick(usual) : chance(70) ? pick(rare) : pick(rarest))
      if (step === 45 && chance(50)) yield* make(pick(["drain", "drain", "stop"]))
      if (step % 20 === 19) yield* compareStats
    }
    yield* make("resume")
    while (model.count("queued", "delayed", "running", "lending") + model.waiting.length > 0) {
      yield* make(model.count("running") > 0 ? "succeed" : "pass")
    }
    yield* compareStats
    yield* worker.wait
    expect(time.timers.size).toBe(0)
  })

it.live(
  "starts the same tasks at the same instants as the one rule, and answers every caller as it does",
  () =>
    Effect.gen(function* () {
      const played = new Set<string>()
      for (const seed of seeds(100)) yield* logsOf(inTime((time) => play(seed, time, played)))
      if (process.env["SEED"] === undefined) expect(played.size).toBe(17)
    }),
  3_600_000
)
