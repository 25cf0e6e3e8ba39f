import * as Cause from "effect/Cause"
import * as Data from "effect/Data"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Result from "effect/Result"
import { threadId } from "node:worker_threads"
import { blockUntil, count } from "../threads/tasks/gates.js"

class Refused extends Data.TaggedError("Refused") {}

export default (input) => input
export const where = () => threadId
export const refuse = (n) => new Refused({ n })
export const failWith = (reasons) =>
  Effect.failCause(
    Cause.fromReasons(reasons.map(([tag, value]) => (tag === "Fail" ? Cause.fail : Cause.die)(value).reasons[0]))
  )
export const failThenDie = () => Effect.ensuring(Effect.fail("first"), Effect.die("second"))
export const done = () => Cause.done()
export const option = (n) => Option.some(n)
export const result = (n) => Result.fail(n)
export const unwrap = (n) => Effect.fromOption(Option.some(n))

/** Throws once two tasks have come this far. */
export const panic = (cells) => {
  count(cells, 0)
  blockUntil(cells, 0, 2)
  throw "alike"
}
