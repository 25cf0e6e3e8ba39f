import { deepStrictEqual } from "node:assert"
import type { Sample } from "./Suite.js"

export const median = (values: ReadonlyArray<number>): number => {
  const sorted = values.toSorted((a, b) => a - b)
  return (sorted[Math.floor((sorted.length - 1) / 2)]! + sorted[Math.floor(sorted.length / 2)]!) / 2
}

/** Times `work` after `warmups` untimed runs of it, and checks the answer of every run. */
export const measure = async <A>(work: () => A | Promise<A>, expected: A, warmups = 1): Promise<Sample> => {
  for (let run = 0; run < warmups; run++) deepStrictEqual(await work(), expected)
  const start = performance.now()
  const answer = await work()
  const ms = performance.now() - start
  deepStrictEqual(answer, expected)
  return { ms }
}

/**
 * Times `work` as a long-lived program would see it: the median of five runs after the first, or of as many as start
 * within a second. V8 recompiles now and then, which one run alone may or may not meet. The first run, which a
 * short-lived program would see, is reported beside it.
 */
export const measureWarm = async <A>(work: () => A | Promise<A>, expected: A): Promise<Sample> => {
  const first = await measure(work, expected, 0)
  const deadline = performance.now() + 1000
  const times: Array<number> = []
  while (times.length < 5 && performance.now() < deadline) times.push((await measure(work, expected, 0)).ms)
  return { ms: median(times), extra: { "first run ms": first.ms } }
}

/** The bytes of heap that survive a collection. The process needs `--expose-gc`. */
export const heapUsed = (): number => {
  globalThis.gc!()
  return process.memoryUsage().heapUsed
}
