import * as Effect from "effect/Effect"
import { deferrerOf } from "./deferral.js"

type Resume<A, E = never> = (effect: Effect.Effect<A, E>) => void

/** Suspends a fiber until `register` resumes it. Whoever resumes it goes on first. It may give a canceller. */
export const suspendUntil = <A, E = never>(
  register: (resume: Resume<A, E>) => void | Effect.Effect<void>
): Effect.Effect<A, E> =>
  Effect.withFiber((fiber) =>
    Effect.callback<A, E>((resume) => register((effect) => deferrerOf(fiber).defer(() => resume(effect))))
  )

/** A value that fibers wait for. Most signals are done before anyone looks, or have one waiter. */
export class Signal<A extends {}> {
  /** Undefined until the signal is done. */
  value: A | undefined = undefined
  // Stays set if its fiber is interrupted: resuming it is then harmless.
  private first: Resume<A> | undefined = undefined
  private others: Set<Resume<A>> | undefined = undefined

  /** Releases the waiters, none of which runs before this returns. Only the first call counts. */
  done(value: A): void {
    if (this.value !== undefined) return
    this.value = value
    if (this.first === undefined) return
    const effect = Effect.succeed(value)
    this.first(effect)
    this.others?.forEach((resume) => resume(effect))
    this.first = this.others = undefined
  }

  /** Waits for the value. Interruption ends this wait alone. */
  await(): Effect.Effect<A> {
    return Effect.suspend(() =>
      this.value === undefined ? suspendUntil<A>((resume) => this.add(resume)) : Effect.succeed(this.value)
    )
  }

  private add(resume: Resume<A>): void | Effect.Effect<void> {
    // Other fibers may have run since `await` looked.
    if (this.value !== undefined) return resume(Effect.succeed(this.value))
    if (this.first === undefined) return void (this.first = resume)
    this.others = (this.others ?? new Set()).add(resume)
    return Effect.sync(() => void this.others?.delete(resume))
  }
}
