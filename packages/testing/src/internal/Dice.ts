import { randomFrom } from "#effect/names"

/** Random draws from one seed. */
export class Dice {
  private readonly random: () => number

  constructor(seed: number) {
    this.random = randomFrom(seed)
  }

  chance(probability: number): boolean {
    return probability === 1 || (probability > 0 && this.random() < probability)
  }

  below(bound: number): number {
    return Math.floor(this.random() * bound)
  }

  pick<A>(choices: ReadonlyArray<A>): A {
    return choices[this.below(choices.length)]!
  }

  /** A count from zero up. It is geometric, so each step is as likely as any other to be the last. */
  count(mean: number): number {
    return Math.floor(Math.log(1 - this.random()) / Math.log(mean / (mean + 1)))
  }
}
