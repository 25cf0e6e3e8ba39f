import * as Utils from "effect/Utils"

/** Random draws from one seed. */
export class Dice {
  private readonly random: Utils.PCGRandom

  constructor(seed: number) {
    this.random = new Utils.PCGRandom(Math.floor(seed / 2 ** 32) >>> 0, seed >>> 0)
  }

  chance(probability: number): boolean {
    return probability === 1 || (probability > 0 && this.random.number() < probability)
  }

  below(bound: number): number {
    return Math.floor(this.random.number() * bound)
  }

  pick<A>(choices: ReadonlyArray<A>): A {
    return choices[this.below(choices.length)]!
  }

  /** A count from zero up. It is geometric, so each step is as likely as any other to be the last. */
  count(mean: number): number {
    return Math.floor(Math.log(1 - this.random.number()) / Math.log(mean / (mean + 1)))
  }
}
