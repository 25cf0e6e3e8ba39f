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
