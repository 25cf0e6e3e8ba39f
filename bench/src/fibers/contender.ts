import { measure } from "../measure.js"
import type { Contender } from "../Suite.js"
import type * as ours from "./ours.js"
import { expected } from "./work.js"

export type Ours = typeof ours

/** A contender of ours, whose work gives the sum of `count` tasks. */
export const withOurs =
  (count: number, work: (library: Ours) => Promise<number>, warmups?: number): Contender =>
  async () => {
    const library = await import("./ours.js")
    return { ...(await measure(() => work(library), expected(count), warmups)), tasks: count }
  }
