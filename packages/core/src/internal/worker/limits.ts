/** A Worker's limits, checked, and in the terms of the engine. */
import type { Dedupe, PerKey, RateLimit } from "../../Limits.js"
import * as options from "../checks/options.js"
import type * as engine from "../engine/index.js"

export interface Options<I> {
  readonly key?: ((input: I) => unknown) | undefined
  readonly rateLimit?: RateLimit<I> | undefined
  readonly rateLimits?: ReadonlyArray<RateLimit<I>> | undefined
  readonly perKey?: PerKey<I> | undefined
  readonly fair?: boolean | undefined
  readonly dedupe?: Dedupe<I> | undefined
}

const rateOf = <I>(option: string, given: RateLimit<I>): engine.Rate => {
  options.check(
    typeof given === "object" && given !== null && !Array.isArray(given),
    option,
    "{ limit, interval }",
    given
  )
  const { cost, interval } = given
  const millis = options.millis(`${option}.interval`, interval)
  options.check(millis > 0, `${option}.interval`, "a duration above zero", interval)
  const limit = options.integer(`${option}.limit`, 1, given.limit)
  options.checkType(`${option}.cost`, "function", cost)
  const costOf = (input: unknown) => {
    const amount = cost === undefined ? 1 : cost(input as I)
    if (typeof amount === "number" && amount >= 0 && amount <= limit) return amount
    return options.refuse(`${option}.cost(…)`, `a number from 0 to the limit of ${limit}`, amount)
  }
  return { limit, millis, cost, costOf }
}

/** One rate limit, or an array of them. */
export const ratesOf = <I>(option: string, given: RateLimit<I> | ReadonlyArray<RateLimit<I>>): Array<engine.Rate> =>
  Array.isArray(given)
    ? (given as Array<RateLimit<I>>).map((rate, index) => rateOf(`${option}[${index}]`, rate))
    : [rateOf(option, given as RateLimit<I>)]

const perKeyOf = <I>({ fair = false, perKey = {} }: Options<I>): engine.PerKey => {
  options.checkFields("perKey", ["concurrency", "rateLimit", "capacity"], perKey)
  const { capacity, concurrency = 1, rateLimit } = perKey
  const isValid = concurrency === "unbounded" || (Number.isSafeInteger(concurrency) && concurrency >= 1)
  options.check(isValid, "perKey.concurrency", 'an integer of 1 or more, or "unbounded"', concurrency)
  return {
    concurrency: concurrency === "unbounded" ? Infinity : concurrency,
    capacity: options.bound("perKey.capacity", 0, capacity),
    rates: rateLimit === undefined ? [] : [rateOf("perKey.rateLimit", rateLimit)],
    fair
  }
}

const dedupeOf = <I>(given: Dedupe<I>) => {
  options.checkFields("dedupe", ["id", "remember"], given)
  options.checkFunction("dedupe.id", given.id)
  options.checkType("dedupe.remember", "boolean", given.remember)
  return { id: given.id, remember: given.remember ?? false }
}

export const limitsOf = <I>(given: Options<I>): Pick<engine.Config<I, never, never>, "rates" | "perKey" | "dedupe"> => {
  const { dedupe, fair, key, perKey, rateLimit, rateLimits = [] } = given
  options.checkType("key", "function", key)
  options.checkType("fair", "boolean", fair)
  options.check(key !== undefined || perKey === undefined, "perKey", "left out unless there is a key", perKey)
  options.check(key !== undefined || !fair, "fair", "left out unless there is a key", fair)
  options.check(Array.isArray(rateLimits), "rateLimits", "an array of { limit, interval }", rateLimits)
  return {
    rates: [...(rateLimit === undefined ? [] : [rateOf("rateLimit", rateLimit)]), ...ratesOf("rateLimits", rateLimits)],
    perKey: key && perKeyOf(given),
    dedupe: dedupe === undefined ? undefined : dedupeOf(dedupe)
  }
}
