// "Limits that come from Effect" in docs/guarantees.md. Each limit is shown beside its way round, so that a version of
// Effect that lifts one is noticed too.
import { AsyncLocalStorage, AsyncResource } from "node:async_hooks"
import { describe, expect, it } from "@effect/vitest"
import { Batcher, Runner, Serializer, Worker, WouldDeadlockError } from "@parallelizer/core"
import { Effect, Fiber, FiberRef, Pool, Runtime, TestClock } from "effect"
import { defectOf, isPending, range, settle, start } from "./support.js"

const all = { concurrency: "unbounded" } as const

describe("a timeout over a promise that ignores its signal", () => {
  const inFlightAfterTimeouts = (guard: (call: Effect.Effect<void>) => Effect.Effect<void>) =>
    Effect.gen(function* () {
      const answers: Array<() => void> = []
      let isOver = false
      const call = Effect.promise(() => new Promise<void>((resolve) => (isOver ? resolve() : answers.push(resolve))))
      const device = yield* Serializer.make((_: number) => Effect.timeout(guard(call), "1 second"))
      const callers = yield* start(Effect.forEach(range(5), device.call, all))
      yield* TestClock.adjust("1 minute")
      const inFlight = answers.length
      isOver = true
      for (const answer of answers) answer()
      expect(yield* Fiber.join(callers)).toHaveLength(5)
      return inFlight
    })

  it.scoped("frees the slot", () =>
    Effect.map(
      inFlightAfterTimeouts((call) => call),
      (count) => expect(count).toBe(5)
    )
  )

  it.scoped("keeps it if the promise is uninterruptible", () =>
    Effect.map(inFlightAfterTimeouts(Effect.uninterruptible), (count) => expect(count).toBe(1))
  )
})

describe("AsyncLocalStorage", () => {
  const storesSeen = (wrap: (read: () => Promise<unknown>) => () => Promise<unknown>) =>
    Effect.gen(function* () {
      const storage = new AsyncLocalStorage<number>()
      const worker = yield* Worker.make((read: () => Promise<unknown>) => Effect.promise(() => read()), {
        concurrency: 2
      })
      const read = () => Promise.resolve().then(() => storage.getStore())
      const request = (id: number) => storage.run(id, () => Effect.runPromise(worker.submit(wrap(read))))
      return yield* Effect.promise(() => Promise.all(range(20).map(request)))
    })

  it.scopedLive("does not follow a call", () =>
    Effect.map(
      storesSeen((read) => read),
      (stores) => expect(stores).not.toEqual(range(20))
    )
  )

  it.scopedLive("follows a bound function", () =>
    Effect.map(
      storesSeen((read) => AsyncResource.bind(read)),
      (stores) => expect(stores).toEqual(range(20))
    )
  )
})

describe("a call back into the Serializer through a promise", () => {
  type Back = (device: Serializer.Serializer<string, unknown, never>) => Effect.Effect<unknown>
  const calling = (back: Back) =>
    Effect.gen(function* () {
      const device: Serializer.Serializer<string, unknown, never> = yield* Serializer.make((input: string) =>
        input === "outer" ? back(device) : Effect.succeed(input)
      )
      return device
    })

  it.scopedLive("hangs under Effect.runPromise", () =>
    Effect.gen(function* () {
      const device = yield* calling((device) => Effect.promise(() => Effect.runPromiseExit(device.submit("inner"))))
      const outer = yield* start(device.submit("outer"))
      expect(yield* device.stats).toMatchObject({ running: 1, queued: 1 })
      expect(isPending(outer)).toBe(true)
    })
  )

  it.scopedLive("is a WouldDeadlockError on the task's own runtime", () =>
    Effect.gen(function* () {
      const device = yield* calling((device) =>
        Effect.flatMap(Effect.runtime(), (runtime) =>
          Effect.promise(() => Runtime.runPromise(runtime)(defectOf(device.submit("inner"))))
        )
      )
      expect(yield* device.submit("outer")).toBeInstanceOf(WouldDeadlockError)
    })
  )

  it.scopedLive("goes through with callOnly", () =>
    Effect.gen(function* () {
      const device = yield* calling((device) => Effect.promise(() => Effect.runPromise(device.callOnly("inner"))))
      yield* device.submit("outer")
      yield* device.wait
      expect(yield* device.stats).toMatchObject({ succeeded: 2 })
    })
  )
})

describe("a fiber that is to outlive its task", () => {
  type Fork = (effect: Effect.Effect<unknown>) => Effect.Effect<Fiber.Fiber<unknown>>
  /** The defect, if any, of a `submit` that such a fiber makes while its task still runs. */
  const defectOfItsCall = (fork: Fork) =>
    Effect.gen(function* () {
      const device: Serializer.Serializer<string, Fiber.Fiber<unknown> | void, never> = yield* Serializer.make(
        (input: string) =>
          input === "outer" ? Effect.zipLeft(fork(defectOf(device.submit("inner"))), settle) : Effect.void
      )
      return yield* Fiber.join((yield* device.submit("outer"))!)
    })

  it.scoped("counts as that task if it is a daemon", () =>
    Effect.map(defectOfItsCall(Effect.forkDaemon), (defect) => expect(defect).toBeInstanceOf(WouldDeadlockError))
  )

  it.scoped("is on its own if it comes from an outside runtime", () =>
    Effect.gen(function* () {
      const outside = yield* Effect.runtime()
      expect(yield* defectOfItsCall((effect) => Effect.sync(() => Runtime.runFork(outside)(effect)))).toBeUndefined()
    })
  )
})

describe("an item of a Pool", () => {
  const makePool = Pool.make({ acquire: Effect.succeed("connection"), size: 1 })
  const options = { concurrency: 1 }

  it.scoped("is held for the life of a Runner's worker", () =>
    Effect.gen(function* () {
      const pool = yield* makePool
      const worker = yield* Worker.make(
        Runner.collect((_: number) => Pool.get(pool)),
        options
      )
      yield* worker.callAll([1, 2])
      yield* TestClock.adjust("1 hour")
      expect(yield* worker.stats).toMatchObject({ succeeded: 1, running: 1 })
    })
  )

  it.scoped("goes back after each task under Effect.scoped, or with a plain function", () =>
    Effect.gen(function* () {
      const pool = yield* makePool
      const scoped = Runner.collect((_: number) => Effect.scoped(Pool.get(pool)))
      expect(yield* Worker.run(scoped, [1, 2, 3], options)).toHaveLength(3)
      const worker = yield* Worker.make((_: number) => Pool.get(pool), options)
      expect(yield* Effect.forEach([1, 2, 3], worker.submit)).toEqual(["connection", "connection", "connection"])
    })
  )
})

describe("lookups from several tasks", () => {
  it.scoped("are batched by a Batcher", () =>
    Effect.gen(function* () {
      const sizes: Array<number> = []
      const lookups = yield* Batcher.make(
        (ids: ReadonlyArray<number>) => Effect.sync(() => void sizes.push(ids.length)),
        {
          size: 4,
          within: "1 second"
        }
      )
      yield* Worker.run(lookups.submit, range(4), all)
      expect(sizes).toEqual([4])
    })
  )
})

it.scoped("a task's FiberRef change reaches its caller only as its value", () =>
  Effect.gen(function* () {
    const user = yield* FiberRef.make("nobody")
    const worker = yield* Worker.make((name: string) => Effect.andThen(FiberRef.set(user, name), FiberRef.get(user)))
    expect(yield* worker.submit("root")).toBe("root")
    expect(yield* FiberRef.get(user)).toBe("nobody")
  })
)
