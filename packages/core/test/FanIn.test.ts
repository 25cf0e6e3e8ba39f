import { describe, expect, it } from "@effect/vitest"
import { FanIn } from "@parallelizer/core"
import { Chunk, Deferred, Effect, Exit, Fiber, Mailbox, Queue, Scheduler, Stream, TestClock } from "effect"
import { defectOf, isPending, logsOf, onEffect4, range, settle, slowCleanup, start } from "./support.js"

type Buffer = Queue.Queue<number> | Mailbox.Mailbox<number>

const kinds = {
  Queue: (capacity = 1000): Effect.Effect<Buffer> => Queue.bounded<number>(capacity),
  Mailbox: (capacity = 1000): Effect.Effect<Buffer> => Mailbox.make<number>(capacity)
}
const pairs = (["Queue", "Mailbox"] as const).flatMap((from) =>
  (["Queue", "Mailbox"] as const).map((to) => ({ from, to }))
)
const close = (buffer: Buffer) => ("end" in buffer ? buffer.end : buffer.shutdown)
const take = (buffer: Buffer) => Effect.orDie<number, unknown, never>(buffer.take)

/** Takes all that is there, and all that comes in as room is made. */
const drain = (buffer: Buffer) =>
  Effect.gen(function* () {
    const all: Array<number> = []
    while (true) {
      const some = yield* "clear" in buffer ? buffer.clear : buffer.takeAll
      if (some.length === 0) return all
      all.push(...some)
    }
  })

/** Yields at random points, and runs fibers in a random order. */
const shuffled = (seed: number) => {
  const random = () => (seed = (seed * 48271 + 11) % 2147483647) / 2147483647
  const tasks: Array<Scheduler.Task> = []
  const runOne = () => tasks.splice(Math.floor(random() * tasks.length), 1)[0]!()
  return Effect.withScheduler(
    Scheduler.make(
      (task) => Scheduler.defaultScheduler.scheduleTask(runOne, tasks.push(task) && 0),
      // A yield takes a dozen steps itself, so a much higher rate would never end.
      () => random() < 0.03 && 0
    )
  )
}

describe.each(pairs)("from a $from to a $to", (kind) => {
  it.effect("copies in order as there is room, until the source ends, and leaves the target open", () =>
    Effect.gen(function* () {
      const [from, to] = [yield* kinds[kind.from](), yield* kinds[kind.to](2)]
      yield* from.offerAll(range(600))
      const fiber = yield* start(FanIn.forward(from, to))
      expect(from.unsafeSize()).toMatchObject({ value: 597 })
      expect(yield* Effect.replicateEffect(take(to), 600)).toEqual(range(600))
      expect(isPending(fiber)).toBe(true)
      yield* close(from)
      yield* Fiber.join(fiber)
      expect(to.unsafeOffer(1)).toBe(true)
    })
  )

  it.effect("returns at done though the target is full, and a later call goes on in order", () =>
    Effect.gen(function* () {
      const [from, to, done] = [yield* kinds[kind.from](), yield* kinds[kind.to](1), yield* Deferred.make<void>()]
      yield* from.offerAll(range(5))
      const fiber = yield* start(FanIn.forward(from, to, { done }))
      yield* Deferred.succeed(done, undefined)
      yield* Fiber.join(fiber)
      yield* start(FanIn.forward(from, to))
      expect(yield* Effect.replicateEffect(take(to), 5)).toEqual(range(5))
    })
  )

  it.effect("takes nothing if done is complete already", () =>
    Effect.gen(function* () {
      const [from, to, done] = [yield* kinds[kind.from](), yield* kinds[kind.to](), yield* Deferred.make<void>()]
      yield* from.offer(1)
      yield* Deferred.succeed(done, undefined)
      yield* FanIn.forward(from, to, { done })
      yield* FanIn.merge([from], to, { done })
      expect([yield* drain(from), yield* drain(to)]).toEqual([[1], []])
    })
  )

  it.effect.each(["done", "interruption"])("loses nothing and leaves no fiber, at whatever step %s comes", (how) =>
    Effect.gen(function* () {
      const roots = Fiber.unsafeRoots(undefined).length
      const splits = new Set<number>()
      for (const seed of range(240)) {
        const trial = Effect.gen(function* () {
          const [from, to] = [yield* kinds[kind.from](), yield* kinds[kind.to](seed % 3 === 0 ? 2 : 1000)]
          const done = yield* Deferred.make<void>()
          const copy = seed % 2 === 0 ? FanIn.forward(from, to, { done }) : FanIn.merge([from], to, { done })
          const fiber = yield* Effect.fork(copy)
          const producer = yield* Effect.fork(
            Effect.forEach(range(40), (n) => Effect.tap(from.offer(n), Effect.yieldNow()))
          )
          yield* Effect.repeatN(Effect.yieldNow(), seed % 60)
          if (how === "interruption") yield* Fiber.interrupt(fiber)
          else yield* Effect.zipRight(Deferred.succeed(done, undefined), Fiber.join(fiber))
          yield* Fiber.join(producer)
          return [from, to] as const
        })
        const [from, to] = yield* trial.pipe(shuffled(seed + 1))
        const copied = yield* drain(to)
        yield* settle
        expect([...copied, ...(yield* drain(from))], `seed ${seed}`).toEqual(range(40))
        splits.add(copied.length)
      }
      expect(splits.size).toBeGreaterThan(10)
      expect(Fiber.unsafeRoots(undefined).length).toBeLessThanOrEqual(roots)
    })
  )

  it.effect("returns when the target closes, and gives back what that refused", () =>
    Effect.gen(function* () {
      const [from, to] = [yield* kinds[kind.from](), yield* kinds[kind.to](1)]
      yield* from.offerAll([1, 2])
      const fiber = yield* start(FanIn.forward(from, to))
      yield* to.shutdown
      yield* Fiber.join(fiber)
      expect(yield* drain(from)).toEqual([2])
    })
  )

  it.effect("returns when the target closes while the source is silent", () =>
    Effect.gen(function* () {
      const [from, to] = [yield* kinds[kind.from](), yield* kinds[kind.to]()]
      const fiber = yield* start(FanIn.forward(from, to))
      yield* close(to)
      expect(yield* Fiber.await(fiber)).toEqual(Exit.void)
    })
  )
})

describe("forward", () => {
  it.effect("copies a Stream's elements, whatever they are, and then fails as it does", () =>
    Effect.gen(function* () {
      const to = yield* Queue.unbounded<unknown>()
      const elements = [undefined, Effect.void, [1]]
      const from = Stream.concat(Stream.fromIterable(elements), Stream.fail("bad"))
      expect(yield* Effect.flip(from.pipe(FanIn.forward(to)))).toBe("bad")
      expect([...(yield* to.takeAll)]).toEqual(elements)
    })
  )

  it.effect("fails with a Mailbox's error, or with that of done", () =>
    Effect.gen(function* () {
      const [from, to] = [yield* Mailbox.make<number, string>(), yield* kinds.Queue()]
      yield* Effect.zipRight(from.offer(1), from.fail("bad"))
      expect([yield* Effect.flip(FanIn.forward(from, to)), yield* drain(to)]).toEqual(["bad", [1]])
      expect(yield* Effect.flip(FanIn.forward(Stream.never, to, { done: Effect.fail("late") }))).toBe("late")
    })
  )

  it.effect("waits at done for a Stream's finalizers, and shows their panic", () =>
    Effect.gen(function* () {
      const [to, done] = [yield* kinds.Queue(1), yield* Effect.makeLatch()]
      const from = Stream.ensuring(Stream.range(1, 9), Effect.delay(Effect.die("cleanup"), "1 second"))
      const fiber = yield* start(defectOf(FanIn.forward(from, to, { done })))
      yield* Effect.zipRight(done.open, settle)
      expect(isPending(fiber)).toBe(true)
      yield* TestClock.adjust("1 second")
      expect([yield* Fiber.join(fiber), yield* drain(to)]).toEqual(["cleanup", [1]])
    })
  )

  it.effect("lets a Mailbox that is ended after done deliver the element that waited for room", () =>
    Effect.gen(function* () {
      const [from, to] = [yield* kinds.Queue(), yield* Mailbox.make<number>(1)]
      yield* from.offerAll([1, 2, 3])
      yield* FanIn.forward(from, to, { done: settle }).pipe(Mailbox.into(to))
      expect([...(yield* Stream.runCollect(Mailbox.toStream(to)))]).toEqual([1, 2])
    })
  )

  it.effect("goes on past a full dropping target, but stops at a Mailbox that has ended with elements in it", () =>
    Effect.gen(function* () {
      for (const to of [
        yield* Queue.dropping<number>(1),
        yield* Mailbox.make<number>({ capacity: 1, strategy: "dropping" })
      ]) {
        const from = yield* kinds.Mailbox()
        yield* Effect.zipRight(from.offerAll([1, 2, 3]), close(from))
        yield* FanIn.forward(from, to)
        expect([yield* drain(from), yield* drain(to)]).toEqual([[], [1]])
      }
      const [from, to] = [yield* kinds.Queue(), yield* kinds.Mailbox()]
      yield* Effect.all([from.offerAll([1, 2]), to.offer(0), close(to)])
      yield* FanIn.forward(from, to)
      // On Effect 3 only an offer tells that a Mailbox has ended, so the first element is taken and given back.
      expect(yield* drain(from)).toEqual(onEffect4 ? [1, 2] : [2, 1])
    })
  )

  it.scoped("logs an element that neither end can take", () =>
    Effect.gen(function* () {
      const [from, to] = [yield* kinds.Mailbox(), yield* kinds.Queue(1)]
      yield* Effect.zipRight(from.offerAll([1, 42]), close(from))
      const fiber = yield* start(logsOf(FanIn.forward(from, to)))
      yield* to.shutdown
      expect(yield* Fiber.join(fiber)).toEqual([expect.stringMatching(/^WARN FanIn: the target closed.*42/)])
    })
  )

  it.effect("lets done in while a Stream never waits", () =>
    Effect.gen(function* () {
      const [to, done] = [yield* Queue.unbounded<number>(), yield* Effect.makeLatch()]
      const from = Stream.tap(Stream.range(1, 20_000, 1), () => done.open)
      yield* FanIn.forward(from, to, { done })
      expect(yield* to.size).toBeLessThan(20_000)
    })
  )

  it.effect("joins two Mailboxes that hold nothing", () =>
    Effect.gen(function* () {
      const [from, to] = [yield* Mailbox.make<number>(0), yield* Mailbox.make<number>(0)]
      yield* Effect.fork(Effect.forEach(range(20), (n) => from.offer(n)).pipe(Mailbox.into(from)))
      yield* Effect.fork(FanIn.forward(from, to).pipe(Mailbox.into(to)))
      expect([...(yield* Stream.runCollect(Mailbox.toStream(to)))]).toEqual(range(20))
    })
  )

  it.effect("refuses what is no source, target or Effect", () =>
    Effect.gen(function* () {
      const to = yield* kinds.Queue()
      const calls = [
        FanIn.forward([1] as never, to),
        FanIn.forward(to, to),
        FanIn.forward(to, [] as never),
        FanIn.forward(Stream.empty, to, { done: Promise.resolve() as never }),
        FanIn.merge(1 as never, to)
      ]
      expect(yield* Effect.forEach(calls, defectOf)).toMatchObject(
        ["source", "source", "to", "done", "sources"].map((option) => ({ _tag: "InvalidOptionError", option }))
      )
    })
  )
})

describe("merge", () => {
  it.effect.each(["Queue", "Mailbox"])(
    "takes sources as they arrive in a %s, and returns when all have ended",
    (kind) =>
      Effect.gen(function* () {
        const sources = kind === "Queue" ? yield* Queue.unbounded<Buffer>() : yield* Mailbox.make<Buffer>()
        const [a, b, to] = [yield* kinds.Queue(), yield* kinds.Mailbox(), yield* kinds.Queue()]
        const fiber = yield* start(FanIn.merge(sources, to))
        const end = "end" in sources ? sources.end : sources.shutdown
        for (const step of [sources.offer(a), a.offer(1), sources.offer(b), b.offer(2), end, a.offer(3), close(a)]) {
          yield* Effect.zipRight(step, settle)
        }
        expect([isPending(fiber), yield* drain(to)]).toEqual([true, [1, 2, 3]])
        yield* close(b)
        yield* Fiber.join(fiber)
      })
  )

  it.effect("keeps each source's order through a small target", () =>
    Effect.gen(function* () {
      const to = yield* Mailbox.make<number>(3)
      const sources = Stream.map(Stream.range(0, 49), (n) => Stream.range(n * 100, n * 100 + 99, 7))
      yield* Effect.fork(FanIn.merge(sources, to).pipe(Mailbox.into(to)))
      const all = Chunk.toArray(yield* Stream.runCollect(Mailbox.toStream(to)))
      expect(all).not.toEqual(range(5000))
      expect(all.sort((a, b) => Math.floor(a / 100) - Math.floor(b / 100))).toEqual(range(5000))
    })
  )

  it.effect("stops and awaits the others when one fails", () =>
    Effect.gen(function* () {
      let cleaned = false
      const sources = [
        Stream.fromEffect(slowCleanup(() => (cleaned = true))),
        Stream.fromEffect(Effect.delay(Effect.fail("bad"), 1))
      ]
      const fiber = yield* start(Effect.flip(FanIn.merge(sources, yield* kinds.Queue())))
      yield* TestClock.adjust("2 seconds")
      expect([yield* Fiber.join(fiber), cleaned]).toEqual(["bad", true])
    })
  )
})
