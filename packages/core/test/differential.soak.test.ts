// Runs seeded random programs on our operators and on Effect's own, and compares all that the programs can see.
import { expect, it } from "@effect/vitest"
import { Parallel, Result, Runner, Worker } from "@parallelizer/core"
import { Cause, Effect, Exit, Fiber, identity, Logger, type Scope, Stream } from "effect"
import { range } from "./support.js"
import { begin, dice, finish, inTime, seeds, type Time } from "./virtual.js"

/** Its times are large random numbers, so that only cause and effect fall in one instant, and no tie needs breaking. */
const programOf = (seed: number, percentFailing = 30) => {
  const { below, chance, pick } = dice(seed)
  const millis = () => 1 + below(1_000_000)
  const isTroubled = chance(60)
  return {
    concurrency: pick([1, 2, 3, 16]),
    tasks: range(below(7)).map(() => ({
      arrives: chance(30) ? millis() : 0,
      takes: millis(),
      cleansUp: millis(),
      acquires: chance(40),
      ends: isTroubled && chance(percentFailing) ? pick(["fail", "fail", "die", "interrupt"]) : "succeed"
    })),
    source: { closes: millis(), failsAfter: chance(25) ? millis() : undefined },
    take: chance(30) ? 1 + below(3) : undefined,
    interruptAt: chance(25) ? 3 * millis() : undefined
  }
}

type Program = ReturnType<typeof programOf>
type Task = (index: number) => Effect.Effect<string, string, Scope.Scope>
type Parts = { program: Program; task: Task; source: Stream.Stream<number, string>; emit: (value: string) => unknown }
type Operator = (parts: Parts) => Effect.Effect<unknown, string, Scope.Scope>

const partsOf = (program: Program, note: (event: string) => void): Parts => {
  const noted = (event: string) => Effect.sync(() => note(event))
  const task: Task = (index) => {
    const { acquires, cleansUp, ends, takes } = program.tasks[index]!
    const end = {
      succeed: Effect.succeed(`value ${index}`),
      fail: Effect.fail(`error ${index}`),
      die: Effect.die(`defect ${index}`),
      interrupt: Effect.interrupt
    }[ends]!
    const acquire = acquires ? Effect.addFinalizer(() => noted(`release ${index}`)) : Effect.void
    return Effect.onExit(
      Effect.zipRight(Effect.all([noted(`start ${index}`), acquire]), Effect.delay(end, takes)),
      (exit) => Effect.delay(noted(`${Exit.isInterrupted(exit) ? "cut" : "end"} ${index}`), cleansUp)
    )
  }
  const { closes, failsAfter } = program.source
  const inputs = Stream.flatMap(Stream.fromIterable(program.tasks.entries()), ([index, { arrives }]) =>
    Stream.fromEffect(arrives === 0 ? Effect.succeed(index) : Effect.delay(Effect.succeed(index), arrives))
  )
  const tail =
    failsAfter === undefined ? Stream.empty : Stream.fromEffect(Effect.delay(Effect.fail("source"), failsAfter))
  const held = Effect.addFinalizer(() => Effect.delay(noted("close"), closes))
  const source = Stream.unwrapScoped(Effect.as(held, Stream.concat(inputs, tail)))
  return { program, task, source, emit: (value) => note(`emit ${value}`) }
}

const outcomeOf = (exit: Exit.Exit<unknown, unknown>) =>
  Exit.isSuccess(exit)
    ? { value: exit.value }
    : Cause.isInterruptedOnly(exit.cause)
      ? "interrupted"
      : { errors: [...Cause.failures(exit.cause)], defects: [...Cause.defects(exit.cause)] }

const play = (program: Program, operator: Operator) =>
  inTime((time: Time) =>
    Effect.gen(function* () {
      const events: Array<string> = []
      const parts = partsOf(program, (event) => events.push(`${event} at ${time.now}`))
      const logs: Array<string> = []
      const logger = Logger.make(({ cause }) => logs.push(Cause.pretty(cause)))
      const all = Effect.onExit(operator(parts), () => Effect.sync(() => events.push(`return at ${time.now}`)))
      const { fiber } = yield* begin(Effect.provide(Effect.scoped(all), Logger.replace(Logger.defaultLogger, logger)))
      if (program.interruptAt !== undefined)
        yield* Effect.all([time.pass(program.interruptAt), Fiber.interruptFork(fiber)])
      const outcome = outcomeOf(yield* finish(time, Fiber.await(fiber)))
      return { seen: { outcome, events, timers: time.timers.size }, logs }
    })
  )

type Seen = Effect.Effect.Success<ReturnType<typeof play>>["seen"]

interface Pair {
  readonly ours: Operator
  readonly theirs: Operator
  /** Takes out of a program what the two are meant to differ in. */
  readonly adapt?: (program: Program) => Program
  readonly view?: (seen: Seen) => unknown
}

const onEffect4 = "forkChild" in Effect
const indexesOf = ({ tasks }: Program) => range(tasks.length)

/**
 * Of two failures that overlap we keep the first, and of a failure and the caller's interruption the interruption. A panic
 * is kept or logged in any case. Effect keeps either, or both.
 */
const withOneFailure = (program: Program, kinds: ReadonlyArray<string>): Program => {
  const first = program.tasks.find(({ ends }) => kinds.includes(ends))
  const tasks = program.tasks.map((task) => (task === first ? task : { ...task, ends: "succeed" }))
  return { ...program, tasks, interruptAt: first === undefined ? program.interruptAt : undefined }
}

/** While items are left, Effect 3's bounded `forEach` fails before the other tasks have cleaned up. We wait for them. */
const forForEach = (given: Program, kinds = ["fail", "die", "interrupt"]) => {
  const program = withOneFailure(given, kinds)
  const isSafe = onEffect4 || program.concurrency === 1 || program.tasks.every(({ ends }) => ends === "succeed")
  return isSafe ? program : { ...program, concurrency: 16 }
}

/**
 * `mapEffect` cuts its tasks short when its source fails. It interrupts them one by one, where we do so all at once. On
 * Effect 3 it may skip a task that interrupts itself, and on Effect 4 it closes the source before the tasks.
 */
const forMapEffect = (given: Program): Program => {
  const { source, tasks, ...program } = withOneFailure(given, ["fail", "die"])
  return {
    ...program,
    concurrency: 16,
    tasks: tasks.map((task) => ({ ...task, cleansUp: 0 })),
    source: { closes: onEffect4 ? 0 : source.closes, failsAfter: undefined }
  }
}

const forEach: Operator = ({ program, task }) => Effect.forEach(indexesOf(program), task, program)

const consume = ({ emit, program: { take } }: Parts, values: Stream.Stream<string, string, Scope.Scope>) =>
  Stream.runForEach(take === undefined ? values : Stream.take(values, take), (value) => Effect.sync(() => emit(value)))

const streams = (order: "input" | "completed") => ({
  ours: (parts: Parts) => consume(parts, Parallel.stream(parts.source, parts.task, { ...parts.program, order })),
  theirs: (parts: Parts) => {
    const options = { concurrency: parts.program.concurrency, unordered: order === "completed" }
    return consume(parts, Stream.mapEffect(parts.source, parts.task, options))
  }
})

/** What happens in one instant may do so in any order, except for what comes out and what is released. */
const byInstants = (seen: Seen) => ({
  ...seen,
  events: [...seen.events].sort(),
  ordered: seen.events.filter((event) => /^(emit|return|release)/.test(event))
})

const emitsOf = ({ events, outcome }: Seen) => [outcome, events.flatMap((event) => event.match(/emit value \d+/) ?? [])]

const pairs: Record<string, Pair> = {
  "Parallel.map and Effect.forEach": {
    ours: ({ program, task }) => Parallel.map(indexesOf(program), task, program),
    theirs: forEach,
    adapt: forForEach
  },
  "Parallel.settle and Effect.forEach of Effect.exit": {
    ours: ({ program, task }) =>
      Effect.map(Parallel.settle(indexesOf(program), task, program), (all) => all.map(Result.toExit).map(outcomeOf)),
    theirs: ({ program, task }) =>
      Effect.forEach(indexesOf(program), (index) => Effect.map(Effect.exit(task(index)), outcomeOf), program)
  },
  "Worker.run that passes Results on, and Effect.forEach in a Scope": {
    ours: ({ program, task }) =>
      Worker.run(Runner.make({ run: task, integrate: Result.toEffect, result: Effect.void }), indexesOf(program), {
        concurrency: program.concurrency
      }),
    theirs: (parts) => Effect.asVoid(Effect.scoped(forEach(parts))),
    // A Worker goes on past a task that interrupts itself.
    adapt: (program) => forForEach(program, ["fail", "die"])
  },
  "submit and a Semaphore": {
    ours: ({ program, task }) =>
      Effect.flatMap(Worker.make(task, { concurrency: program.concurrency }), ({ submit }) => callers(program, submit)),
    theirs: ({ program, task }) =>
      Effect.flatMap(Effect.makeSemaphore(program.concurrency), (semaphore) =>
        callers(program, (index) => semaphore.withPermits(1)(Effect.scoped(task(index))))
      ),
    // `submit` makes a ClosedError of a task that interrupts itself.
    adapt: (program) => ({
      ...program,
      tasks: program.tasks.map((task) => (task.ends === "interrupt" ? { ...task, ends: "fail" } : task))
    })
  },
  "Parallel.stream and Stream.mapEffect, with a slot for every task": {
    ...streams("input"),
    adapt: forMapEffect,
    view: byInstants
  },
  "the same in the order of completion": {
    ...streams("completed"),
    adapt: forMapEffect,
    view: byInstants
  },
  // With fewer slots each reads ahead by its own measure, so only what comes out is alike.
  "Parallel.stream and a sequential Stream.mapEffect, over a source that may fail": {
    ours: streams("input").ours,
    theirs: (parts) => consume(parts, Stream.mapEffect(parts.source, parts.task)),
    adapt: (program) => ({ ...withOneFailure(program, []), interruptAt: undefined }),
    view: emitsOf
  }
}

/** Each comes at its own time, and every second one gives up after a while. */
const callers = (program: Program, call: (index: number) => Effect.Effect<string, unknown>) =>
  Effect.forEach(
    program.tasks,
    ({ arrives, takes }, index) => {
      const patient = index % 2 === 0 ? call(index) : Effect.raceFirst(call(index), Effect.sleep(takes + 333_333.5))
      return Effect.map(Effect.exit(Effect.delay(patient, arrives + index + 1)), outcomeOf)
    },
    { concurrency: "unbounded" }
  )

const timeout = 3_600_000

it.live.each(Object.keys(pairs))(
  "no program can tell apart: %s",
  (name) =>
    Effect.gen(function* () {
      const { adapt = identity, ours, theirs, view = identity } = pairs[name]!
      for (const SEED of seeds(50)) {
        const program = adapt(programOf(SEED))
        const [{ seen }, { seen: due }] = [yield* play(program, ours), yield* play(program, theirs)]
        expect({ SEED, seen: view(seen) }).toEqual({ SEED, seen: view(due) })
      }
    }),
  timeout
)

const unadapted: Record<string, Operator> = {
  "Parallel.map": ({ program, source, task }) => Parallel.map(source, task, program),
  "Parallel.settle": ({ program, source, task }) =>
    Effect.map(Parallel.settle(source, task, program), (all) => all.map(Result.toExit).map(outcomeOf)),
  "Parallel.stream": streams("input").ours,
  "Worker.run": ({ program: { concurrency }, source, task }) =>
    Worker.run(Runner.make({ run: task, integrate: Result.toEffect, result: Effect.void }), source, { concurrency })
}

it.live.each(Object.keys(unadapted))(
  "where they differ, %s ends its tasks, then its source, then what they acquired, and loses no panic",
  (name) =>
    Effect.gen(function* () {
      for (const SEED of seeds(50)) {
        const program = programOf(SEED, 80)
        const { logs, seen } = yield* play(program, unadapted[name]!)
        const kinds = seen.events
          .map((event) => event.split(" ")[0])
          .filter((kind) => kind !== "emit" && kind !== "return")
        const count = (...some: Array<string>) => kinds.filter((kind) => some.includes(kind!)).length
        const told = JSON.stringify([seen.outcome, logs])
        const lost = indexesOf(program).filter(
          (index) =>
            program.tasks[index]!.ends === "die" &&
            seen.events.some((event) => event.startsWith(`end ${index} `)) &&
            !told.includes(`defect ${index}`)
        )
        expect({ SEED, order: kinds.join(" "), ended: count("end", "cut"), lost, timers: seen.timers }).toEqual({
          SEED,
          order: expect.stringMatching(/^((start|end|cut) )*close( release)*$/),
          ended: count("start"),
          lost: [],
          timers: 0
        })
      }
    }),
  timeout
)
