import { type Ours, withOurs } from "../fibers/contender.js"
import { CONCURRENCY as concurrency } from "../fibers/work.js"
import type { Contender, Suite } from "../Suite.js"

const MILLION = 1_000_000

const worker = (count: number) =>
  withOurs(count, ({ callEach }) => callEach(count, { concurrency, capacity: 1000 }), "once")

const serializer = (count: number) =>
  withOurs(
    count,
    ({ Effect, run, Serializer }) =>
      Effect.gen(function* () {
        let total = 0
        const doer = {
          do: (n: number) => Effect.map(run(n), (value) => (total += value)),
          finish: Effect.sync(() => total)
        }
        const serializer = yield* Serializer.make(doer, { capacity: 1000 })
        for (let n = 0; n < count; n++) yield* serializer.callOnly(n)
        return yield* serializer.wait
      }).pipe(Effect.scoped, Effect.runPromise),
    "once"
  )

const heapUsed = () => {
  globalThis.gc!()
  return process.memoryUsage().heapUsed
}

/** Holds `count` tasks back at once, weighs them, and lets them go. */
const held =
  (count: number, where: "queued" | "running"): Contender =>
  async () => {
    let bytes = 0
    const work = ({ Effect, run, summing, Worker }: Ours) =>
      Effect.gen(function* () {
        const [allStarted, gate] = [yield* Effect.makeLatch(), yield* Effect.makeLatch(where === "queued")]
        let started = 0
        const gated = (n: number) => {
          if (++started === count) allStarted.unsafeOpen()
          return gate.whenOpen(run(n))
        }
        const worker = yield* Worker.make(summing(gated), {
          concurrency: where === "queued" ? concurrency : "unbounded"
        })
        const before = heapUsed()
        if (where === "queued") yield* worker.pause
        for (let n = 0; n < count; n++) yield* worker.call(n)
        if (where === "running") yield* allStarted.await
        bytes = heapUsed() - before
        yield* Effect.zipRight(gate.open, worker.resume)
        return yield* worker.wait
      }).pipe(Effect.scoped, Effect.runPromise)
    return { ...(await withOurs(count, work, "once")()), extra: { "heap bytes a task": bytes / count } }
  }

/** Runs a 1 ms timer beside the work, and reports the longest that it was kept waiting. */
const besideTimer =
  (work: (library: Ours) => Promise<number>): Contender =>
  async () => {
    let longest = 0
    const timed = async (library: Ours) => {
      let last = performance.now()
      const tick = () => {
        longest = Math.max(longest, performance.now() - last)
        last = performance.now()
      }
      const timer = setInterval(tick, 1)
      const total = await work(library)
      tick()
      clearInterval(timer)
      return total
    }
    return { ...(await withOurs(MILLION, timed, "once")()), extra: { "longest delay ms": longest } }
  }

function* million(): Iterable<number> {
  for (let n = 0; n < MILLION; n++) yield n
}

const suite: Suite = {
  title: "Scale",
  method: "The Worker suite's task, with no untimed run first, three rounds.",
  scenarios: [
    {
      name: "Long runs with `capacity: 1000`, in a 96 MB heap",
      tasks: MILLION,
      rounds: 3,
      nodeOptions: ["--max-old-space-size=96"],
      contenders: {
        "Worker, 1 million": worker(MILLION),
        "Worker, 10 million": worker(10 * MILLION),
        "Serializer, 1 million": serializer(MILLION),
        "Serializer, 10 million": serializer(10 * MILLION)
      }
    },
    {
      name: "Many tasks at once",
      tasks: MILLION,
      rounds: 3,
      nodeOptions: ["--expose-gc"],
      contenders: {
        "100,000 queued": held(100_000, "queued"),
        "1 million queued": held(MILLION, "queued"),
        "100,000 running": held(100_000, "running")
      }
    },
    {
      name: "The event loop, beside a million tasks that never wait for it",
      tasks: MILLION,
      rounds: 3,
      contenders: {
        "Worker.run, promise tasks": besideTimer(({ Effect, summing, Worker }) =>
          Effect.runPromise(Worker.run(summing(), million(), { concurrency }))
        ),
        "Worker.run, synchronous tasks": besideTimer(({ Effect, summing, Worker }) =>
          Effect.runPromise(
            Worker.run(
              summing((n) => Effect.sync(() => n * 2)),
              million(),
              { concurrency }
            )
          )
        ),
        "Worker, a loop of calls": besideTimer(({ callEach }) => callEach(MILLION, { concurrency })),
        "Effect.forEach, promise tasks": besideTimer(async ({ Effect, run }) => {
          let total = 0
          const add = (n: number) => Effect.map(run(n), (value) => (total += value))
          await Effect.runPromise(Effect.forEach(million(), add, { concurrency, discard: true }))
          return total
        })
      }
    }
  ]
}

export default suite
