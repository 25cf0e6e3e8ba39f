import * as Cause from "effect/Cause"
import * as Option from "effect/Option"

export * from "effect/Cause"
export {
  hasDies as isDie,
  hasFails as isFailure,
  hasInterrupts as isInterrupted,
  hasInterruptsOnly as isInterruptedOnly,
  isTimeoutError as isTimeoutException,
  findErrorOption as failureOption
} from "effect/Cause"

export const defects = ({ reasons }) => reasons.filter(Cause.isDieReason).map(({ defect }) => defect)
export const failures = ({ reasons }) => reasons.filter(Cause.isFailReason).map(({ error }) => error)
export const dieOption = (cause) => Option.fromIterable(defects(cause))
export const isEmpty = ({ reasons }) => reasons.length === 0
export const parallel = (first, second) => Cause.fromReasons([...first.reasons, ...second.reasons])
export const sequential = parallel
