import { type Ours, withOurs } from "../fibers/contender.js"
import { CONCURRENCY as concurrency, inCrowds, numbers, task } from "../fibers/work.js"
import { heapUsed } from "../measure.js"
import type { Contender, Suite } from "../Suite.js"

const MILLION = 1_000_000
const GROWTH = "heap growth, MB"
const DELAY = "longest delay ms"
const STARTED = "most tasks under way"

/** Does the work once, and reports the figure that it noted last under `column`. */
const noting =
  (
    column: string,
    count: number,
    work: (library: Ours, note: (figure: number) => void) => Promise<number>
  ): Contender =>
  async () => {
    let noted = NaN
    const sample = await withOurs(count, (library) => work(library, (figure) => (noted = figure)), "once")()
    return { ...sample, extra: { [column]: noted } }
  }

/** Weighs the heap a tenth of the way in, and again near the end, while the queue is still in use. */
const longRun = (count: number, work: (library: Ours, count: number, each: typeof task) => Promise<number>) =>
  noting(GROWTH, count, (library, note) => {
    let early = NaN
    return work(library, count, (n) => {
      if (n === count / 10) early = heapUsed()
      else if (n === count - 5000) note((heapUsed() - early) / 2 ** 20)
      return task(n)
    })
  })

const queued = (count: number) =>
  noting("heap bytes a task", count, ({ fromBacklog }, note) => {
    let before = NaN
    const moments = { empty: () => void (before = heapUsed()), full: () => note((heapUsed() - before) / count) }
    return fromBacklog(count, { concurrency }, moments)
  })

const running = (count: number) =>
  noting("heap bytes a task", count, ({ callEach }, note) => {
    const [before, waitForAll] = [heapUsed(), inCrowds(count)]
    let started = 0
    const each = (n: number) => {
      if (++started === count) note((heapUsed() - before) / count)
      return waitForAll(n)
    }
    return callEach(count, { concurrency: "unbounded" }, { each })
  })

/** Runs a 1 ms timer beside the work, and reports the longest that it was kept waiting. */
const besideTimer = (work: (library: Ours) => Promise<number>) =>
  noting(DELAY, MILLION, async (library, note) => {
    let [last, longest] = [performance.now(), 0]
    const tick = () => {
      note((longest = Math.max(longest, performance.now() - last)))
      last = performance.now()
    }
    const timer = setInterval(tick, 1)
    const total = await work(library)
    tick()
    clearInterval(timer)
    return total
  })

const paced = {
  "Worker.run, promise tasks": besideTimer(({ runAll }) => runAll(numbers(MILLION))),
  "Worker.run, synchronous tasks": besideTimer(({ runAll }) => runAll(numbers(MILLION), "synchronous")),
  "a loop of `call`": besideTimer(({ callEach }) => callEach(MILLION, { concurrency })),
  "a loop of `callAsync`, then of `wait`": besideTimer(({ workerFutures }) => workerFutures(MILLION)),
  "`stop`, with all of them queued": besideTimer(({ stopBacklog }) => stopBacklog(MILLION))
}

const tree =
  (depth: number, byDepth: boolean): Contender =>
  async () => {
    const leaves = 2 ** depth
    let [now, most] = [0, 0]
    const contender = noting(STARTED, leaves, ({ forkAndJoin }, note) =>
      forkAndJoin(leaves, byDepth, (change) => note((most = Math.max(most, (now += change)))))
    )
    return { ...(await contender()), tasks: 2 * leaves - 1 }
  }

const longRuns = {
  "10 million `submit`s": longRun(10 * MILLION, ({ submitEach }, count, each) =>
    submitEach(count, 64, { concurrency }, each)
  ),
  "2 million `call`s": longRun(2 * MILLION, ({ callEach }, count, each) =>
    callEach(count, { concurrency, capacity: 1000 }, { each })
  ),
  "2 million calls of a Serializer": longRun(2 * MILLION, ({ serializerCalls }, count, each) =>
    serializerCalls(count, 1000, each)
  )
}

const suite: Suite = {
  title: "Scale",
  method:
    "No warm-up. In long runs 64 callers submit, or one calls with `capacity: 1000`; growth counts from a tenth of " +
    "the way, after a collection. In fork and join each task submits its two halves.",
  scenarios: [
    {
      name: "Long runs in a 96 MB heap",
      tasks: MILLION,
      rounds: 1,
      nodeOptions: ["--max-old-space-size=96", "--expose-gc"],
      columns: ["µs a task", GROWTH],
      contenders: longRuns,
      targets: Object.keys(longRuns).map((contender) => ({ contender, column: GROWTH, atMost: 1 }))
    },
    {
      name: "Many tasks at once",
      tasks: MILLION,
      rounds: 1,
      nodeOptions: ["--expose-gc"],
      columns: ["heap bytes a task"],
      contenders: { "1 million queued": queued(MILLION), "100,000 running": running(100_000) }
    },
    {
      name: "The event loop, beside a million tasks that never wait for it",
      tasks: MILLION,
      rounds: 1,
      columns: [DELAY],
      contenders: {
        ...paced,
        "Effect.forEach, promise tasks": besideTimer(({ effectForEach }) => effectForEach(numbers(MILLION)))
      },
      targets: Object.keys(paced).map((contender) => ({ contender, column: DELAY, atMost: 100 }))
    },
    {
      name: "Fork and join",
      tasks: 2 ** 16,
      columns: [STARTED],
      rounds: 1,
      contenders: {
        "`priority: depth`, 15 deep": tree(15, true),
        "`priority: depth`, 13 deep": tree(13, true),
        "no priority, 13 deep": tree(13, false)
      },
      // Each slot may hold a path from the root, and the other half of each step on it.
      targets: [{ column: STARTED, atMost: 2 * 15 * concurrency }]
    }
  ]
}

export default suite
