/** Checks of options. Each throws an `InvalidOptionError`, which becomes a defect in the constructor that calls it. */
import * as Effect from "effect/Effect"
import type { Concurrency } from "effect/Types"
import { CONCURRENCIES, concurrencyOn, type DurationInput, millisOf } from "#effect/names"
import { InvalidOptionError } from "../../Errors.js"

export const refuse = (option: string, allowed: string, given: unknown): never => {
  throw new InvalidOptionError({ option, allowed, given })
}

/** Refuses `given` unless `valid`. */
export const check = (valid: boolean, option: string, allowed: string, given: unknown): void => {
  if (!valid) refuse(option, allowed, given)
}

/** Refuses what is given and has another `typeof`. */
export const checkType = (option: string, type: "boolean" | "function" | "string", given: unknown): void =>
  check(given === undefined || typeof given === type, option, `a ${type}`, given)

export const checkFunction = (option: string, given: unknown): void =>
  check(typeof given === "function", option, "a function", given)

/** Refuses what is no object, or has a field that is not among `fields`, which is usually a misspelt one. */
export const checkFields = (option: string, fields: ReadonlyArray<string>, given: unknown): void => {
  const isValid = typeof given === "object" && given !== null && Object.keys(given).every((key) => fields.includes(key))
  check(isValid && !Array.isArray(given), option, `{ ${fields.join(", ")} }`, given)
}

/** Refuses what is no Effect. A Promise is the usual mistake, and would be shown as `{}`. */
export const checkEffect = (option: string, given: unknown): void => {
  if (Effect.isEffect(given)) return
  if (given instanceof Promise) refuse(option, "an Effect (wrap a Promise in Effect.promise)", "a Promise")
  refuse(option, "an Effect", given)
}

/** Whether it is a plain object of fields, and no kind of source besides. */
export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" &&
  value !== null &&
  !(Symbol.iterator in value || Symbol.asyncIterator in value) &&
  [Object.prototype, null].includes(Object.getPrototypeOf(value) as object | null)

/** An integer of at least `least`. */
export const integer = (option: string, least: number, given: number): number => {
  check(Number.isSafeInteger(given) && given >= least, option, `an integer of ${least} or more`, given)
  return given
}

/** An integer of at least `least`, or Infinity, which is also what leaving it out means. */
export const bound = (option: string, least: number, given: number | undefined): number =>
  given === undefined || given === Infinity ? Infinity : integer(option, least, given)

/** A duration, in milliseconds. */
export const millis = (option: string, given: DurationInput): number => {
  return millisOf(given) ?? refuse(option, 'a duration of zero or more, such as "5 seconds"', given)
}

/** A duration that comes to an end, in milliseconds. */
export const finiteMillis = (option: string, given: DurationInput): number => {
  const amount = millis(option, given)
  check(amount < Infinity, option, "a finite duration", given)
  return amount
}

interface Host {
  readonly process?: { getBuiltinModule?(name: "os"): { availableParallelism(): number } }
  readonly navigator?: { readonly hardwareConcurrency?: number }
}

let coreCount: number | undefined

// Asked of the host without an import, so that this package bundles for a browser.
const cores = (host: Host = globalThis): number =>
  (coreCount ??=
    host.process?.getBuiltinModule?.("os").availableParallelism() ?? host.navigator?.hardwareConcurrency ?? 1)

/** How many tasks may run at once. `"inherit"` is read from `fiber`. */
export const concurrency = (given: Concurrency | undefined, fiber: Parameters<typeof concurrencyOn>[0]): number => {
  const value = concurrencyOn(fiber, given) as number | "unbounded" | undefined
  if (value === "unbounded") return Infinity
  check(value === undefined || Number.isInteger(value), "concurrency", CONCURRENCIES, value)
  return value === undefined || value <= 0 ? cores() : value
}
