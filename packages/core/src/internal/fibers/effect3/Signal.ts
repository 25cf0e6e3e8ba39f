import * as Deferred from "effect/Deferred"
import * as Effect from "effect/Effect"
import * as FiberId from "effect/FiberId"

/**
 * A Deferred that is made only when it is needed, since making one costs several times what running a task does. Most
 * signals are done before anyone looks, or have one waiter, and that one is resumed directly.
 */
export class Signal<A extends {}> {
  /** Undefined until the signal is done. */
  value: A | undefined = undefined
  // Stays set if its fiber is interrupted: resuming it is then harmless, and later waiters use the Deferred.
  private first: ((value: Effect.Effect<A>) => void) | undefined = undefined
  private others: Deferred.Deferred<A> | undefined = undefined

  /** Releases the waiters, none of which runs before this returns. Only the first call counts. */
  done(value: A): void {
    if (this.value !== undefined) return
    this.value = value
    if (this.first === undefined) return
    const effect = Effect.succeed(value)
    this.first(effect)
    if (this.others !== undefined) Deferred.unsafeDone(this.others, effect)
    this.first = this.others = undefined
  }

  /** Waits for the value. Interruption ends this wait alone. */
  await(): Effect.Effect<A> {
    return Effect.suspend(() => {
      if (this.value !== undefined) return Effect.succeed(this.value)
      if (this.first !== undefined) return Deferred.await((this.others ??= Deferred.unsafeMake(FiberId.none)))
      return this.awaitOn()
    })
  }

  /** `await`, which is cheaper if the signal is new, and dearer if it is done. */
  awaitOn(_fiber?: unknown): Effect.Effect<A> {
    return Effect.async<A>((resume) => {
      if (this.value === undefined && this.first === undefined) this.first = resume
      else resume(this.await())
    })
  }
}

/** Suspends a fiber until `register` resumes it. Whoever resumes it goes on first. */
export const suspendUntil: <A, E = never>(
  register: (resume: (effect: Effect.Effect<A, E>) => void) => void
) => Effect.Effect<A, E> = Effect.async
