/** The options of Output, checked. */
import * as Predicate from "effect/Predicate"
import type { StreamName } from "../../Stdio.js"
import * as options from "../checks/options.js"

export type Text = string | { readonly [K in StreamName]?: string | undefined }

export interface Given {
  readonly order?: Settings["order"] | undefined
  readonly stderr?: "interleaved" | "last" | undefined
  readonly tag?: Text | ((item: never, index: never) => Text | undefined) | undefined
  readonly separator?: Text | undefined
  readonly memoryLimit?: number | undefined
}

export interface Settings {
  readonly order: "input" | "completed" | "live"
  readonly stderrLast: boolean
  readonly separator: Exclude<Text, string>
  readonly memoryLimit: number
}

const isText = (given: unknown): boolean =>
  typeof given === "string" ||
  (options.isRecord(given) &&
    Object.entries(given).every(
      ([name, value]) => (name === "stdout" || name === "stderr") && (value === undefined || Predicate.isString(value))
    ))

export const text = (option: string, given: Text | undefined): Text | undefined => {
  options.check(given === undefined || isText(given), option, "a string, or { stdout, stderr } with strings", given)
  return given
}

/** The tag of one task, for each stream. */
export const tagFor = <A, K>(
  tag: Text | ((item: A, index: K) => Text | undefined) | undefined,
  item: A,
  index: K
): Exclude<Text, string> => {
  const given = typeof tag === "function" ? text("tag", tag(item, index)) : tag
  return typeof given === "string" ? { stdout: given, stderr: given } : (given ?? {})
}

export const check = (given: Given): Settings => {
  const { order = "input", stderr = "interleaved" } = given
  options.check(["input", "completed", "live"].includes(order), "order", '"input", "completed" or "live"', order)
  options.check(stderr === "interleaved" || stderr === "last", "stderr", '"interleaved" or "last"', stderr)
  if (typeof given.tag !== "function") text("tag", given.tag)
  const separator = text("separator", given.separator)
  const memoryLimit = options.bound("memoryLimit", 0, given.memoryLimit)

  const noFront = `left out with order "${order}", which has no front task to make room for the writes that wait`
  options.check(order === "input" || memoryLimit === Infinity, "memoryLimit", noFront, memoryLimit)
  if (order === "live") {
    const noBlocks = 'left out with order "live", which mixes the lines of tasks and has no place between them'
    options.check(separator === undefined, "separator", noBlocks, separator)
    options.check(stderr !== "last", "stderr", '"interleaved" with order "live", which holds no line back', stderr)
  }
  return {
    order,
    stderrLast: stderr === "last",
    separator: typeof separator === "string" ? { stdout: separator } : (separator ?? {}),
    memoryLimit
  }
}
