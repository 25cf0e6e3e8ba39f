import * as Cause from "effect/Cause"
import type * as Exit from "effect/Exit"
import { Signal } from "#fibers/Signal"
import { defectsOf, errorsOf, hasInterruptsOnly } from "#effect/names"
import { ClosedError, FullError } from "../../Errors.js"
import { Failures } from "./Failures.js"

/** The lifecycle, which only moves down this list. */
export type State =
  | { readonly _tag: "Open" }
  /** Takes inner calls only. */
  | { readonly _tag: "Draining" }
  /** Takes no calls; every task was cancelled, and is still integrated. */
  | { readonly _tag: "Stopping" }
  /** Every task is integrated, and `result` is due or running. */
  | { readonly _tag: "Finishing"; taken: boolean }
  /** Something failed or the scope closed: everything was interrupted, and nothing more is integrated. */
  | { readonly _tag: "Aborting" }
  /** No user code runs. The outcome is given out once the fibers have ended. */
  | { readonly _tag: "Closed" }

/** How far an engine is from its end, what it ends with, and what it tells callers about that. */
export class Ending {
  state: State = { _tag: "Open" }
  /** If anything is here, it is the outcome. */
  readonly failures = new Failures<unknown>()
  readonly outcome = new Signal<Exit.Exit<unknown, unknown>>()
  /** How many wait for the outcome. */
  waiters = 0
  /** Whether anyone was given the outcome, or it was logged. */
  delivered = false
  /** Called whenever it begins to refuse more calls than before. */
  readonly onRefusing = new Set<() => void>()

  constructor(
    private readonly subject: string,
    private readonly workerName: string | undefined
  ) {}

  /** How logs name the engine. */
  get label(): string {
    return this.workerName === undefined ? this.subject : `${this.subject} "${this.workerName}"`
  }

  /** Whether tasks still go on as usual. */
  get isRunning(): boolean {
    return this.state._tag === "Open" || this.state._tag === "Draining"
  }

  moveTo(state: State): void {
    this.state = state
    for (const callback of this.onRefusing) callback()
  }

  refusal(inner: boolean): ClosedError | undefined {
    const { _tag } = this.state
    return _tag === "Open" || (inner && _tag === "Draining") ? undefined : this.closedError("closed")
  }

  closedError(reason: ClosedError["reason"]): ClosedError {
    const { cause } = this.failures
    const failure = cause === undefined || hasInterruptsOnly(cause) ? undefined : Cause.squash(cause)
    return new ClosedError({ subject: this.subject, workerName: this.workerName, reason, cause: failure })
  }

  /** An `integrate` may pass on the interruption of a cancelled task, or submit more work after a `stop`. */
  isHarmless(cause: Cause.Cause<unknown>, wasCancelled: boolean): boolean {
    const errors = [...errorsOf(cause), ...defectsOf(cause)]
    if (errors.length === 0) return wasCancelled
    return this.state._tag === "Stopping" && errors.every((error) => error instanceof ClosedError)
  }

  fullError(): FullError {
    return new FullError({ subject: this.subject, workerName: this.workerName })
  }
}
