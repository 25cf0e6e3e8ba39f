/** Checks of options. Each gives the value in the form that the rest uses, or throws an `InvalidOptionError`. */
import { InvalidOptionError } from "@parallelizer/core/Errors"
import * as Duration from "effect/Duration"
import * as Schema from "effect/Schema"
import { type DurationInput, toMillis } from "#effect/names"
import type { Codec } from "#effect/schemas"

/** A duration in milliseconds, from `min` to `max`. */
export const millis = (option: string, given: DurationInput, min = 0, max = Infinity): number => {
  const value = toMillis(given)
  if (value >= min && value <= max) return value
  const least = min === 0 ? "zero" : Duration.format(Duration.millis(min))
  const range = max === Infinity ? `of ${least} or more` : `from ${least} to ${Duration.format(Duration.millis(max))}`
  throw new InvalidOptionError({ option, allowed: `a duration ${range}, such as "5 seconds"`, given })
}

/** An integer of at least `min`. */
export const integer = (option: string, given: number, min: number): number => {
  if (Number.isSafeInteger(given) && given >= min) return given
  throw new InvalidOptionError({ option, allowed: `an integer of ${min} or more`, given })
}

/** A name that BullMQ takes for a queue on both back ends. */
export const queueName = (given: string): string => {
  if (typeof given === "string" && /^[^:\p{Cc}\p{Cs}]{1,200}$/u.test(given)) return given
  const allowed = "1 to 200 characters, with no colon or control character"
  throw new InvalidOptionError({ option: "name", allowed, given })
}

/** A function. */
export const callable = <F>(option: string, given: F): F => {
  if (typeof given === "function") return given
  throw new InvalidOptionError({ option, allowed: "a function", given })
}

/** An object of further options. */
export const group = <O extends object>(option: string, given: O): O => {
  if (typeof given === "object" && given !== null) return given
  throw new InvalidOptionError({ option, allowed: "an object", given })
}

const maxPriority = 2 ** 21 - 1

/** A priority in the range that BullMQ can store. */
export const priority = (given: number): number => {
  if (Number.isInteger(given) && Math.abs(given) <= maxPriority) return given
  const allowed = `an integer from -${maxPriority} to ${maxPriority}`
  throw new InvalidOptionError({ option: "priority", allowed, given })
}

/** A Schema, with its encoded type forgotten: nothing but the Schema itself reads what it encodes. */
export const schema = <A>(option: string, given: unknown): Codec<A, unknown> => {
  if (Schema.isSchema(given)) return given as Codec<A, unknown>
  throw new InvalidOptionError({ option, allowed: "a Schema", given })
}
