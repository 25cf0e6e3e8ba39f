// The task. It is the same module on fibers, on threads and on other machines.
import * as Effect from "effect/Effect"

/** The integers from `from` up to, and not including, `to`. */
export interface Range {
  readonly from: number
  readonly to: number
}

/** Names a range, for a journal and for its job. */
export const idOf = ({ from, to }: Range): string => `${from}-${to}`

/** The typed error of a range that is too much for one task. */
export interface TooWide {
  readonly _tag: "TooWide"
  readonly splitAt: number
}

const maxWidth = 100_000

const isPrime = (n: number): boolean => {
  if (n % 2 === 0) return n === 2
  for (let divisor = 3; divisor * divisor <= n; divisor += 2) if (n % divisor === 0) return false
  return n > 1
}

/** Counts the primes in a range. */
export default ({ from, to }: Range): Effect.Effect<number, TooWide> =>
  to - from > maxWidth
    ? Effect.fail({ _tag: "TooWide", splitAt: Math.floor((from + to) / 2) })
    : Effect.sync(() => {
        let count = 0
        for (let n = from; n < to; n++) if (isPrime(n)) count++
        return count
      })
