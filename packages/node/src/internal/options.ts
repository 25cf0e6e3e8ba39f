/** Checks of options. Each throws an `InvalidOptionError`, which becomes a defect in the function that calls it. */
import { InvalidOptionError } from "@parallelizer/core/Errors"
import * as Duration from "effect/Duration"
import * as Option from "effect/Option"

export const refuse = (option: string, allowed: string, given: unknown): never => {
  throw new InvalidOptionError({ option, allowed, given })
}

/** Refuses `given` unless `valid`. */
export const check = (valid: boolean, option: string, allowed: string, given: unknown): void => {
  if (!valid) refuse(option, allowed, given)
}

export const checkInteger = (option: string, least: number, given: number): void =>
  check(Number.isSafeInteger(given) && given >= least, option, `an integer of ${least} or more`, given)

export const toDuration = (option: string, given: Duration.DurationInput): Duration.Duration =>
  Duration.decodeUnknown(given).pipe(
    // Duration reads NaN and negative amounts as zero, which would hide the mistake.
    Option.filter(() => typeof given === "object" || parseFloat(String(given)) >= 0),
    Option.getOrElse(() => refuse(option, 'a duration of zero or more, such as "5 seconds"', given))
  )

/** The `killAfter` of a thread or a command. */
export const toKillAfter = (given: Duration.DurationInput = "1 second"): Duration.Duration =>
  toDuration("killAfter", given)
