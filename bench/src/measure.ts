import { deepStrictEqual } from "node:assert"
import type { Sample } from "./Suite.js"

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
 * Times `work` once V8 has compiled it: after three runs, or as many as start within two seconds. The time of the
 * first run, which a short-lived program would see, is reported beside it.
 */
export const measureWarm = async <A>(work: () => A | Promise<A>, expected: A): Promise<Sample> => {
  const deadline = performance.now() + 2000
  const first = await measure(work, expected, 0)
  for (let run = 1; run < 3 && performance.now() < deadline; run++) await measure(work, expected, 0)
  return { ...(await measure(work, expected, 0)), extra: { "first run ms": first.ms } }
}
