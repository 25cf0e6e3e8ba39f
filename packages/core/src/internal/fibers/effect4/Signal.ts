import * as Effect from "effect/Effect"
import type * as Fiber from "effect/Fiber"
import { deferrerOf } from "./deferral.js"

type Resume<A, E = never> = (effect: Effect.Effect<A, E>) => void

type Register<A, E> = (resume: Resume<A, E>) => void | Effect.Effect<void>

const suspendOn = <A, E>(fiber: Fiber.Fiber<unknown, unknown>, register: Register<A, E>): Effect.Effect<A, E> =>
  Effect.callback<A, E>((resume) => register((effect) => deferrerOf(fiber).defer(() => resume(effect))))

/** Suspends a fiber until `register` resumes it. Whoever resumes it goes on first. It may give a canceller. */
export const suspendUntil = <A, E = never>(register: Register<A, E>): Effect.Effect<A, E> =>
  Effect.withFiber((fiber) => suspendOn(fiber, register))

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
    return Effect.withFiber((fiber) => (this.value === undefined ? this.awaitOn(fiber) : Effect.succeed(this.value)))
  }

  /** `await`, for the fiber that will run it. That is cheaper if the signal is new, and dearer if it is done. */
  awaitOn(fiber: Fiber.Fiber<unknown, unknown>): Effect.Effect<A> {
    return suspendOn<A, never>(fiber, (resume) => this.add(resume))
  }

  private add(resume: Resume<A>): void | Effect.Effect<void> {
    // Other fibers may have run since `await` looked.
    if (this.value !== undefined) return resume(Effect.succeed(this.value))
    if (this.first === undefined) return void (this.first = resume)
    this.others = (this.others ?? new Set()).add(resume)
    return Effect.sync(() => void this.others?.delete(resume))
  }
}
