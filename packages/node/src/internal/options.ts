/** Checks of options. Each throws an `InvalidOptionError`, which becomes a defect in the function that calls it. */
import { type DurationInput, millisOf } from "#effect/names"
import { InvalidOptionError } from "@parallelizer/core/Errors"

export const refuse = (option: string, allowed: string, given: unknown): never => {
  throw new InvalidOptionError({ option, allowed, given })
}

/** Refuses `given` unless `valid`. */
export const check = (valid: boolean, option: string, allowed: string, given: unknown): void => {
  if (!valid) refuse(option, allowed, given)
}

export const checkInteger = (option: string, least: number, given: number): void =>
  check(Number.isSafeInteger(given) && given >= least, option, `an integer of ${least} or more`, given)

export const toMillis = (option: string, given: DurationInput): number => {
  // Duration reads NaN as zero, and on Effect 3 a negative amount too, which would hide the mistake.
  const millis = typeof given === "object" || parseFloat(String(given)) >= 0 ? millisOf(given) : undefined
  return millis !== undefined && millis >= 0
    ? millis
    : refuse(option, 'a duration of zero or more, such as "5 seconds"', given)
}

/** The `killAfter` of a thread or a command, in milliseconds. */
export const toKillAfter = (given: DurationInput = "1 second"): number => toMillis("killAfter", given)
