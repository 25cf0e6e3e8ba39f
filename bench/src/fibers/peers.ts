// What the suites on fibers compare us with. Each contender imports its own library, and only that.
import type * as EffectModule from "effect/Effect"
import { measureWarm } from "../measure.js"
import type { Contender } from "../Suite.js"
import { type Batch, CONCURRENCY, expected, range, sum, task } from "./work.js"

/** Submits every number, then reads every answer. */
export const throughPromises = (count: number, make: () => (n: number) => Promise<number>): ReturnType<Contender> =>
  measureWarm(async () => sum(await Promise.all(range(count).map(make()))), expected(count))

export const fastq =
  (count: number, concurrency: number): Contender =>
  async () => {
    const { promise } = await import("fastq").then((module) => module.default)
    return throughPromises(count, () => {
      const queue = promise(task, concurrency)
      return (n) => queue.push(n)
    })
  }

export const fastqCallbacks =
  (count: number): Contender =>
  async () => {
    const { default: fastq } = await import("fastq")
    const work = () =>
      new Promise<number>((resolve) => {
        let total = 0
        const queue = fastq<unknown, number, number>(
          (n, done) => void task(n).then((value) => done(null, value)),
          CONCURRENCY
        )
        queue.drain = () => resolve(total)
        for (let n = 0; n < count; n++) queue.push(n, (_, value) => (total += value!))
      })
    return measureWarm(work, expected(count))
  }

export const pLimit =
  (count: number, concurrency: number): Contender =>
  async () => {
    const { default: pLimit } = await import("p-limit")
    return throughPromises(count, () => {
      const limit = pLimit(concurrency)
      return (n) => limit(task, n)
    })
  }

export const pQueue =
  (count: number, options?: (n: number) => { priority: number }): Contender =>
  async () => {
    const { default: PQueue } = await import("p-queue")
    return throughPromises(count, () => {
      const queue = new PQueue({ concurrency: CONCURRENCY })
      return (n) => queue.add(() => task(n), options?.(n))
    })
  }

export const pMap =
  (count: number): Contender =>
  async () => {
    const { default: pMap } = await import("p-map")
    const inputs = range(count)
    return measureWarm(async () => sum(await pMap(inputs, task, { concurrency: CONCURRENCY })), expected(count))
  }

export const effectForEach =
  (count: number): Contender =>
  async () => {
    const Effect = await import("effect/Effect")
    const all = Effect.forEach(range(count), (n) => Effect.promise(() => task(n)), { concurrency: CONCURRENCY })
    return measureWarm(async () => sum(await Effect.runPromise(all)), expected(count))
  }

/** Shares the numbers below `count` among `loops` fibers, each of which waits for one value before it asks for the next. */
export const inFiberLoops = <E>(
  Effect: typeof EffectModule,
  { batching = false, count, loops }: { count: number; loops: number; batching?: boolean },
  each: (n: number) => EffectModule.Effect<number, E>
): EffectModule.Effect<number, E> =>
  Effect.suspend(() => {
    let [next, total] = [0, 0]
    const loop = Effect.whileLoop({
      while: () => next < count,
      body: () => each(next++),
      step: (value) => void (total += value)
    })
    const all = Effect.forEach(range(loops), () => loop, { concurrency: "unbounded", batching })
    return Effect.map(all, () => total)
  })

/** `inFiberLoops`, with async functions. */
const inPromiseLoops = async (count: number, loops: number, each: (n: number) => Promise<number>): Promise<number> => {
  let [next, total] = [0, 0]
  const loop = async () => {
    while (next < count) {
      const value = await each(next++)
      total += value
    }
  }
  await Promise.all(range(loops).map(loop))
  return total
}

/** The least that Effect's runtime can do for these tasks: no queue, no isolation, and nothing that can be steered. */
export const bareFibers =
  (count: number, loops = CONCURRENCY, each = task): Contender =>
  async () => {
    const Effect = await import("effect/Effect")
    const all = inFiberLoops(Effect, { count, loops }, (n) => Effect.promise(() => each(n)))
    return measureWarm(() => Effect.runPromise(all), expected(count))
  }

export const semaphoreCallers =
  (count: number, loops: number): Contender =>
  async () => {
    const Effect = await import("effect/Effect")
    const all = Effect.flatMap(Effect.makeSemaphore(CONCURRENCY), (semaphore) =>
      inFiberLoops(Effect, { count, loops }, (n) => semaphore.withPermits(1)(Effect.promise(() => task(n))))
    )
    return measureWarm(() => Effect.runPromise(all), expected(count))
  }

export const pLimitCallers =
  (count: number, loops: number): Contender =>
  async () => {
    const { default: pLimit } = await import("p-limit")
    const work = () => {
      const limit = pLimit(CONCURRENCY)
      return inPromiseLoops(count, loops, (n) => limit(task, n))
    }
    return measureWarm(work, expected(count))
  }

/** Maps `size` numbers at a time, one list after another. */
export const effectForEachOfFew =
  (count: number, size: number): Contender =>
  async () => {
    const Effect = await import("effect/Effect")
    const run = (n: number) => Effect.promise(() => task(n))
    const all = inFiberLoops(Effect, { count: count / size, loops: 1 }, (list) =>
      Effect.map(Effect.forEach(range(size, list * size), run, { concurrency: CONCURRENCY }), sum)
    )
    return measureWarm(() => Effect.runPromise(all), expected(count))
  }

/** `count` inputs from `loops` callers, in batches of `size` at most. */
export interface Batching {
  readonly count: number
  readonly loops: number
  readonly size: number
}

export const dataLoader = async ({ count, loops, size }: Batching, batch: Batch): ReturnType<Contender> => {
  const { default: DataLoader } = await import("dataloader")
  const work = () => {
    const loader = new DataLoader(batch, { maxBatchSize: size, cache: false })
    return inPromiseLoops(count, loops, (n) => loader.load(n))
  }
  return measureWarm(work, expected(count))
}

export const requestResolver = async ({ count, loops, size }: Batching, batch: Batch): ReturnType<Contender> => {
  const [Effect, Request, RequestResolver] = await Promise.all([
    import("effect/Effect"),
    import("effect/Request"),
    import("effect/RequestResolver")
  ])
  type Double = import("effect/Request").Request<number> & { readonly n: number }
  const double = Request.of<Double>()
  const resolver = RequestResolver.makeBatched((requests: Array<Double>) =>
    Effect.flatMap(
      Effect.promise(() => batch(requests.map(({ n }) => n))),
      (values) => Effect.forEach(requests, (request, at) => Request.succeed(request, values[at]!), { discard: true })
    )
  ).pipe(RequestResolver.batchN(size))
  const all = inFiberLoops(Effect, { count, loops, batching: true }, (n) => Effect.request(double({ n }), resolver))
  return measureWarm(() => Effect.runPromise(all), expected(count))
}

/** At most `rate` starts a second, and with `keys`, two at once for each key. */
export const bottleneck =
  (count: number, rate: number, keys?: number): Contender =>
  async () => {
    const { default: Bottleneck } = await import("bottleneck")
    return throughPromises(count, () => {
      const all = new Bottleneck({
        maxConcurrent: CONCURRENCY,
        reservoir: rate,
        reservoirRefreshAmount: rate,
        reservoirRefreshInterval: 1000
      })
      if (keys === undefined) return (n) => all.schedule(task, n)
      const group = new Bottleneck.Group({ maxConcurrent: 2 })
      group.on("created", (limiter) => limiter.chain(all))
      return (n) => group.key(String(n % keys)).schedule(task, n)
    })
  }
