import { measureWarm } from "../measure.js"
import type { Contender } from "../Suite.js"
import { CONCURRENCY, expected, range, sum, task } from "./work.js"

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
