import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import type * as Result from "../Result.js"

/** The first failure among some tasks, with the panics that came after it, so that none of those vanishes. */
export class Failures<E> {
  private cause: Cause.Cause<E> | undefined = undefined

  get isEmpty(): boolean {
    return this.cause === undefined
  }

  add(result: Exclude<Result.Result<unknown, E>, { readonly _tag: "Success" }>): void {
    if (this.cause === undefined) this.cause = result.cause
    else if (result._tag === "Panic") this.cause = Cause.parallel(this.cause, result.cause)
  }

  /** Hands the cause over to someone who receives it. */
  take(): Cause.Cause<E> | undefined {
    const { cause } = this
    this.cause = undefined
    return cause
  }

  /** Logs what was never taken, if `matters` says so. */
  logRest(subject: string, matters: (cause: Cause.Cause<E>) => boolean = Cause.isDie): Effect.Effect<void> {
    return Effect.suspend(() => {
      const cause = this.take()
      const message = `${subject}: a task failed, and nobody waits for it`
      return cause !== undefined && matters(cause) ? Effect.logError(message, cause) : Effect.void
    })
  }
}
