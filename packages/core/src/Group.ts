/** A reusable set of unrelated jobs: add some, wait for them, add more. */
import * as Effect from "effect/Effect"
import { identity } from "effect/Function"
import type * as Scope from "effect/Scope"
import type { Concurrency } from "effect/Types"
import { type DurationInput, type Timeout, withFallback } from "#effect/names"
import type { ClosedError } from "./Errors.js"
import * as checked from "./internal/checks/options.js"
import { Engine, servicesOf, withFiber } from "./internal/engine/index.js"
import { Rounds } from "./internal/group/Rounds.js"

/** `E` is what its jobs may fail with. */
export interface Group<in out E = unknown> {
  /**
   * Starts a job, or queues it. While the backlog is full, callers wait in turn, and one that is interrupted there adds
   * nothing; a job that adds to its own group never waits. The job has the services of the place where the group was
   * made, and from this call those that are missing there.
   */
  readonly add: <R>(job: Effect.Effect<unknown, E, R>) => Effect.Effect<void, ClosedError, R>
  /**
   * Returns when no job is left. If one has failed since the last `wait`, or at the timeout, it interrupts and awaits
   * the others, then fails. The group can then be used again. Interrupting a waiter leaves the jobs alone.
   */
  readonly wait: (options?: WaitOptions) => Effect.Effect<void, E | Timeout>
  /** Refuses further jobs, interrupts the present ones and waits for them, uninterruptibly. May be repeated. */
  readonly close: Effect.Effect<void>
}

/** Options of a Group. A bad one is an `InvalidOptionError` defect at construction. */
export interface Options {
  /** How many jobs run at once. Left out, or 0 and below: the number of CPU cores. */
  readonly concurrency?: Concurrency | undefined
  /** How many jobs may wait before `add` does. Default: no limit. */
  readonly capacity?: number | undefined
}

/** Options of one `wait`. */
export interface WaitOptions {
  readonly timeout?: DurationInput | undefined
}

/**
 * Makes a Group. The end of the scope closes it. A failure that no `wait` has reported by then is logged.
 *
 * @example
 * ```ts
 * import { Group } from "@parallelizer/core"
 * import { Console, Effect } from "effect"
 *
 * const program = Effect.gen(function* () {
 *   const group = yield* Group.make({ concurrency: 4 })
 *   yield* group.add(Console.log("done")) // Output: done
 *   yield* group.wait({ timeout: "5 seconds" })
 * })
 * await Effect.runPromise(Effect.scoped(program))
 * ```
 */
export const make = <E = unknown>(options: Options = {}): Effect.Effect<Group<E>, never, Scope.Scope> =>
  Effect.gen(function* () {
    const services = yield* Effect.context<never>()
    const rounds: Rounds<E> = new Rounds(() => engine)
    yield* Effect.addFinalizer(() => rounds.logRest())
    const engine = yield* Engine.make<Effect.Effect<unknown, E>, unknown, E>((fiber) => ({
      subject: "Group",
      concurrency: checked.concurrency(options.concurrency, fiber),
      capacity: checked.bound("capacity", 0, options.capacity),
      body: { _tag: "Once", run: identity },
      onFailure: "pass",
      onResult: (result, _, watched) => rounds.onResult(result, watched)
    }))

    return {
      add: <R>(job: Effect.Effect<unknown, E, R>) =>
        withFiber<void, ClosedError, R>((fiber) => {
          checked.checkEffect("job", job)
          const [task, ofCaller] = [job as Effect.Effect<unknown, E>, servicesOf(fiber)]
          return engine.call(ofCaller === services ? task : withFallback(task, ofCaller))
        }),
      wait: (given) => Effect.suspend(() => engine.awaiting("wait", rounds.wait(given?.timeout))),
      close: engine.close()
    }
  })
