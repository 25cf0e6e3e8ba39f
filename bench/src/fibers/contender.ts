import { measure, measureWarm } from "../measure.js"
import type { Contender } from "../Suite.js"
import type * as ours from "./ours.js"
import { expected } from "./work.js"

export type Ours = typeof ours

/** A contender of ours, whose work gives the sum of `count` tasks. */
export const withOurs =
  (count: number, work: (library: Ours) => Promise<number>, runs: "warm" | "once" = "warm"): Contender =>
  async () => {
    const library = await import("./ours.js")
    const run = () => work(library)
    const sample = runs === "warm" ? measureWarm(run, expected(count)) : measure(run, expected(count), 0)
    return { ...(await sample), tasks: count }
  }
