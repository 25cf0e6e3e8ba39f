// Every kind of source through every module that takes many inputs, and the one order of ending.
import { describe, expect, it } from "@effect/vitest"
import { Batcher, InvalidOptionError, Output, Parallel, Pipeline, Runner, Stdio, Worker } from "@parallelizer/core"
import type { Source } from "@parallelizer/core/Source"
import { Effect, Exit, Fiber, Mailbox, Queue, Scope, Stream } from "effect"
import { defectOf, gates, range } from "./support.js"
import { begin, finish, inTime, rest } from "./virtual.js"

type Task = (input: number) => Effect.Effect<unknown, never, Scope.Scope>
type Consumer = (source: Source<number, string>, task: Task) => Effect.Effect<unknown, unknown, Scope.Scope>

const options = { concurrency: 2 }
const silent = { write: () => Effect.void }

/** These end with their source, and what their tasks acquire outlasts it. */
const loops: Record<string, Consumer> = {
  "Worker.run": (source, task) => Worker.run(Runner.collect(task), source, options),
  "Parallel.forAll": (source, task) => Parallel.forAll(source as Stream.Stream<number, string>, task, options),
  "Parallel.settle": (source, task) => Parallel.settle(source as Stream.Stream<number, string>, task, options),
  "Output.forEach": (source, task) =>
    Effect.provideService(Output.forEach(source as Stream.Stream<number, string>, task, options), Stdio.Stdio, {
      stdout: silent,
      stderr: silent
    })
}

const services: Record<string, Consumer> = {
  "Worker's callAll": (source, task) =>
    Effect.flatMap(Worker.make(Runner.collect(task), { ...options, capacity: 0 }), (worker) =>
      Effect.zipRight(worker.callAll(source), worker.wait)
    ),
  "Batcher's callAll": (source, task) =>
    Effect.flatMap(
      Batcher.make(([input]: ReadonlyArray<number>) => Effect.asVoid(task(input!)), {
        ...options,
        size: 1,
        capacity: 1
      }),
      (batcher) => Effect.zipRight(batcher.callAll(source), batcher.wait)
    )
}

const ofStreams: Record<string, Consumer> = {
  "Parallel.stream": (source, task) =>
    Stream.runDrain(Parallel.stream(source as Stream.Stream<number, string>, task, options)),
  "Pipeline.workerPool": (source, task) =>
    Pipeline.run(
      Pipeline.make().pipe(
        Pipeline.workerPool("pool", 2, () => Stream.map(source as Stream.Stream<number, string>, task))
      ),
      undefined,
      { wrapErrors: false }
    )
}

/** A source of the inputs, and what ends it once they are read. */
type Kind = <I>(inputs: Array<I>) => Effect.Effect<readonly [Source<I>, Effect.Effect<unknown>?]>

const kinds: Record<string, Kind> = {
  "an array": (inputs) => Effect.succeed([inputs]),
  "an iterator": (inputs) => Effect.succeed([inputs.values()]),
  "a plain object with Symbol.asyncIterator": (inputs) =>
    Effect.succeed([
      {
        async *[Symbol.asyncIterator]() {
          for (const input of inputs) yield await Promise.resolve(input)
        }
      }
    ]),
  "a Stream": (inputs) => Effect.succeed([Stream.rechunk(Stream.fromIterable(inputs), 2)]),
  "a Queue": <I>(inputs: Array<I>) =>
    Effect.flatMap(Queue.unbounded<I>(), (queue) => Effect.as(queue.offerAll(inputs), [queue, queue.shutdown])),
  "a Mailbox that has ended": <I>(inputs: Array<I>) =>
    Effect.flatMap(Mailbox.make<I>(), (box) => Effect.as(Effect.zipRight(box.offerAll(inputs), box.end), [box]))
}

describe.each(Object.entries(kinds))("%s", (_, kind) => {
  it.scoped.each(Object.keys({ ...loops, ...services }))("is read whole and in order by %s", (name) =>
    Effect.gen(function* () {
      const tasks = gates<number>()
      const [source, end = Effect.void] = yield* kind(range(5))
      const all = yield* begin({ ...loops, ...services }[name]!(source, tasks.run))
      for (const input of range(5)) yield* Effect.zipRight(tasks.open(input), rest)
      yield* Effect.zipRight(end, Fiber.join(all.fiber))
      expect([tasks.started, tasks.peak]).toEqual([range(5), 2])
    })
  )

  it.effect("supplies the children of a Pipeline", () =>
    Effect.gen(function* () {
      const [children, end = Effect.void] = yield* kind(range(3).map(Effect.succeed))
      const step = Pipeline.fanOut(
        "all",
        () => children,
        (_: void, results) => Effect.succeed(results)
      )
      const all = yield* begin(Pipeline.run(Pipeline.make().pipe(step)))
      expect(yield* Effect.zipRight(end, Fiber.join(all.fiber))).toMatchObject(range(3).map((value) => ({ value })))
    })
  )
})

describe.each(Object.entries({ ...loops, ...services }))("%s", (_, consume) => {
  it.scoped("reads an endless source only as there is room, and closes it when interrupted", () =>
    Effect.gen(function* () {
      const seen = { read: 0, closed: 0 }
      function* endless() {
        try {
          for (;;) yield seen.read++
        } finally {
          seen.closed++
        }
      }
      async function* endlessAsync() {
        for (const input of endless()) yield await Promise.resolve(input)
      }
      for (const source of [endless(), endlessAsync()]) {
        Object.assign(seen, { read: 0, closed: 0 })
        yield* Fiber.interrupt((yield* begin(Effect.scoped(consume(source, () => Effect.never)))).fiber)
        // Two run. A Batcher queues one more, and one may be held by the source, which waits there for room.
        expect(seen).toEqual({ read: expect.toSatisfy((count: number) => count >= 2 && count <= 4), closed: 1 })
      }
    })
  )

  it.scoped("leaves in a Queue what it has no room for", () =>
    Effect.gen(function* () {
      const [queue, tasks] = [yield* Queue.unbounded<number>(), gates<number>()]
      yield* queue.offerAll(range(9))
      yield* Fiber.interrupt((yield* begin(Effect.scoped(consume(queue, tasks.run)))).fiber)
      const left = [...(yield* queue.takeAll)]
      expect([tasks.started, left]).toEqual([[0, 1], range(9).slice(_.startsWith("Batcher") ? 3 : 2)])
    })
  )

  it.scoped("dies with an AsyncIterable that rejects", () =>
    Effect.gen(function* () {
      const source = { [Symbol.asyncIterator]: () => ({ next: () => Promise.reject("rejected") }) }
      expect(yield* defectOf(consume(source, Effect.succeed))).toBe("rejected")
    })
  )

  it.scoped.each([undefined, null, true, new Date(0), Promise.resolve([1]), () => [1]])("refuses %s", (source) =>
    Effect.gen(function* () {
      expect(yield* defectOf(consume(source as never, Effect.succeed))).toBeInstanceOf(InvalidOptionError)
    })
  )
})

describe.each(Object.entries({ ...loops, ...services, ...ofStreams }))("the end of %s", (name, consume) => {
  it.effect("comes after every task has used what its Stream holds", () =>
    inTime((time) =>
      Effect.gen(function* () {
        const file = { isOpen: false, reads: 0 }
        const open = (isOpen: boolean) => Effect.sync(() => (file.isOpen = isOpen))
        const offsets = Effect.as(
          Effect.acquireRelease(open(true), () => open(false)),
          Stream.fromIterable(range(40))
        )
        const read = Effect.sync(() => file.isOpen && file.reads++)
        yield* finish(time, Effect.scoped(consume(Stream.unwrapScoped(offsets), () => Effect.delay(read, 20))))
        expect(file).toEqual({ isOpen: false, reads: 40 })
      })
    )
  )

  it.effect.each(["ends", "fails", "is interrupted"])("is the tasks, the source, what they acquired, if it %s", (how) =>
    inTime((time) =>
      Effect.gen(function* () {
        const events: Array<string> = []
        // Each takes longer than the next, so that an order by chance would be the wrong one.
        const note = (event: string, millis: number) =>
          Effect.delay(
            Effect.sync(() => events.push(event)),
            millis
          )
        const tail = how === "ends" ? Effect.void : how === "fails" ? Effect.delay(Effect.fail("e"), 5) : Effect.never
        const source = Stream.unwrapScoped(
          Effect.as(
            Effect.addFinalizer(() => note("source", 20)),
            Stream.concat(Stream.make(1), Stream.drain(Stream.fromEffect(tail)))
          )
        )
        const task = () =>
          Effect.zipRight(
            Effect.addFinalizer(() => note("acquired", 10)),
            Effect.ensuring(Effect.sleep(100), note("task", 30))
          )
        const { fiber } = yield* begin(Effect.scoped(consume(source, task)))
        const exit = yield* finish(time, how === "is interrupted" ? Fiber.interrupt(fiber) : Fiber.await(fiber))
        if (how === "is interrupted") expect(Exit.isInterrupted(exit)).toBe(true)
        else expect(yield* Effect.merge(Effect.as(exit, "done"))).toBe(how === "ends" ? "done" : "e")
        // A batch has a Scope of its own.
        expect(events.join(" ")).toBe(name.startsWith("Batcher") ? "task acquired source" : "task source acquired")
      })
    )
  )
})

describe("callAll", () => {
  it.scoped("returns with its last input, and leaves its Stream open until the tasks have ended", () =>
    Effect.gen(function* () {
      const [tasks, closed] = [gates<number>(), [] as Array<number>]
      const held = Effect.addFinalizer(() => Effect.sync(() => closed.push(tasks.running)))
      const worker = yield* Worker.make(tasks.run, { concurrency: 2 })
      yield* worker.callAll(Stream.unwrapScoped(Effect.as(held, Stream.make(1, 2))))
      expect([yield* Effect.zipRight(tasks.open(1), rest), closed]).toEqual([undefined, []])
      yield* Effect.all([tasks.open(2), rest])
      expect(closed).toEqual([0])
    })
  )

  it.scoped("fails with a Mailbox after its inputs, whose tasks go on in a worker that stays open", () =>
    Effect.gen(function* () {
      const [tasks, box] = [gates<number>(), yield* Mailbox.make<number, string>()]
      const worker = yield* Worker.make(tasks.run, { concurrency: 2 })
      yield* Effect.all([box.offerAll([1, 2]), box.fail("broken")])
      expect(yield* Effect.flip(worker.callAll(box))).toBe("broken")
      yield* Effect.all([tasks.open(1, 2), worker.idle])
      expect(yield* worker.stats).toMatchObject({ state: "open", succeeded: 2 })
    })
  )

  it.scoped("of a silent Queue is refused when the worker closes, and takes nothing later", () =>
    Effect.gen(function* () {
      const [queue, worker] = [yield* Queue.unbounded<number>(), yield* Worker.make(Effect.succeed<number>)]
      const caller = yield* begin(Effect.flip(worker.callAll(queue)))
      yield* worker.wait
      expect(yield* Fiber.join(caller.fiber)).toMatchObject({ _tag: "ClosedError" })
      expect([...(yield* Effect.zipRight(queue.offer(1), Effect.zipRight(rest, queue.takeAll)))]).toEqual([1])
    })
  )

  it.scoped("puts back an input that it took from a Queue, and that its key had no room for", () =>
    Effect.gen(function* () {
      const [queue, tasks] = [yield* Queue.unbounded<number>(), gates<number>()]
      const worker = yield* Worker.make(tasks.run, { concurrency: 2, key: () => 0, perKey: { capacity: 0 } })
      yield* queue.offerAll([1, 2, 3])
      yield* Fiber.interrupt((yield* begin(worker.callAll(queue))).fiber)
      expect([tasks.started, [...(yield* queue.takeAll)]]).toEqual([[1], [3, 2]])
    })
  )

  it.scoped("refuses an Effect of inputs", () =>
    Effect.gen(function* () {
      const worker = yield* Worker.make(Effect.succeed)
      expect(yield* defectOf(worker.callAll(Effect.succeed([1])))).toMatchObject({ option: "inputs" })
    })
  )
})
