import { InvalidOptionError } from "@parallelizer/core/Errors"

/** Refuses `given` unless `valid`, by a throw that becomes a defect in the Effect that calls this. */
export const check = (valid: boolean, option: string, allowed: string, given: unknown): void => {
  if (!valid) throw new InvalidOptionError({ option, allowed, given })
}
