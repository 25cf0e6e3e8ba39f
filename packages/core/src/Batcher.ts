/** Gathers many callers into one call for many inputs: group commit, bulk APIs. */
import type * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import type * as Scope from "effect/Scope"
import type { Concurrency } from "effect/Types"
import { type DurationInput, scopedLayer, type Tag } from "#effect/names"
import type { ClosedError } from "./Errors.js"
import * as checked from "./internal/checks/options.js"
import { Engine } from "./internal/engine/index.js"
import * as service from "./internal/service/service.js"
import { callAll } from "./internal/sources/feed.js"
import type { Source } from "./Source.js"
import type { Stats } from "./Worker.js"

/**
 * `I` is the input, `A` the value for one input, and `E` the error of a batch, which all its inputs get. With a
 * `capacity`, callers wait for room in turn, and one that is interrupted there is not accepted.
 */
export interface Batcher<in I, out A = void, out E = never> {
  /**
   * Waits until the input's batch has ended. Interrupting the caller takes the input out of a batch that has not started.
   * An input that is cancelled in any other way gives a `ClosedError` whose `reason` is `"cancelled"`.
   */
  readonly submit: (input: I) => Effect.Effect<A, E | ClosedError>
  /** Returns once the input is accepted. If its batch fails, that is logged. */
  readonly call: (input: I) => Effect.Effect<void, ClosedError>
  /** `call` for each input of a source. After an interruption the rest are not accepted. */
  readonly callAll: <ES = never, RS = never>(inputs: Source<I, ES, RS>) => Effect.Effect<void, ES | ClosedError, RS>
  /**
   * Closes, sends what is left at once, and fails with the first failure of an input from `call` or `callAll`.
   * Interrupting a waiter disturbs nothing else.
   */
  readonly wait: Effect.Effect<void, E>
  /** A snapshot, as of a Worker. All but `concurrency` count inputs. */
  readonly stats: Effect.Effect<Stats>
}

/** Options of a Batcher. A bad one is an `InvalidOptionError` defect at construction. */
export interface Options {
  /** The most inputs in a batch. A full batch goes as soon as a slot is free. */
  readonly size: number
  /** How long the oldest input waits for company. Default: no time, so a batch takes what gathered while the last ran. */
  readonly within?: DurationInput | undefined
  /** How many batches run at once. Default: 1, so they run in order. */
  readonly concurrency?: Concurrency | undefined
  /** How many inputs may wait before callers do: `size` or more. Default: no limit. */
  readonly capacity?: number | undefined
  /** At the end of the scope, do what `wait` does for up to this long before interrupting. Default: none. */
  readonly gracePeriod?: DurationInput | undefined
  /** Turns on metrics, which count inputs, tagged with this. */
  readonly name?: string | undefined
}

/** What a batch may give: one value for each input, in order, or nothing. */
export type Values = ReadonlyArray<unknown> | void

/** What each caller gets of that. */
export type Value<X> = X extends ReadonlyArray<infer A> ? A : X

const forEachInput =
  <I, A, E>(run: (batch: ReadonlyArray<I>) => Effect.Effect<Values, E>) =>
  (batch: Array<I>): Effect.Effect<ReadonlyArray<A>, E> => {
    const { length } = batch
    const effect = run(batch)
    checked.checkEffect("a batch", effect)
    return Effect.map(effect, (values) => {
      if (values === undefined) return Array.from<A>({ length })
      if (Array.isArray(values) && values.length === length) return values as Array<A>
      const given = Array.isArray(values) ? values.length : values
      return checked.refuse("the values of a batch", `${length}, one for each input, in an array`, given)
    })
  }

/**
 * Makes a Batcher. Each batch has a Scope of its own. The end of this one interrupts the batches that run, and waits for
 * their finalizers.
 *
 * @example
 * ```ts
 * import { Batcher } from "@parallelizer/core"
 * import { Effect } from "effect"
 *
 * const insert = (rows: ReadonlyArray<string>) => Effect.succeed(rows.map((row) => `${row} of ${rows.length}`))
 * const program = Effect.gen(function* () {
 *   const rows = yield* Batcher.make(insert, { size: 2, within: "5 seconds" })
 *   return yield* Effect.forEach(["a", "b"], rows.submit, { concurrency: "unbounded" })
 * })
 * console.log(await Effect.runPromise(Effect.scoped(program))) // Output: [ 'a of 2', 'b of 2' ]
 * ```
 */
export const make = <I, X extends Values, E = never, R = never>(
  run: (batch: ReadonlyArray<I>) => Effect.Effect<X, E, R>,
  options: Options
): Effect.Effect<Batcher<I, Value<X>, E>, never, R | Scope.Scope> =>
  Effect.gen(function* () {
    checked.checkFunction("run", run)
    const size = checked.integer("size", 1, options?.size)
    const { capacity, concurrency = 1, gracePeriod, name, within = 0 } = options
    checked.bound("capacity", size, capacity)
    let failure: Cause.Cause<E> | undefined
    let interruption: Cause.Cause<E> | undefined

    const engine = yield* Engine.make<I, Value<X>, E>((fiber) => ({
      ...service.configure("Batcher", { capacity, gracePeriod, name }),
      concurrency: checked.concurrency(concurrency, fiber),
      batching: { size, within: checked.millis("within", within) },
      // Batches inherit the services of this fiber, so their needs have moved to the constructor.
      body: { _tag: "Batch", run: forEachInput(run as (batch: ReadonlyArray<I>) => Effect.Effect<X, E>) },
      ownScope: true,
      onFailure: "log",
      onResult: (result, _, hasCaller) => {
        if (result._tag === "Success" || hasCaller) return
        if (result._tag === "Interrupted") interruption ??= result.cause
        else failure ??= result.cause
      }
    }))
    const submit = engine.submitter("withdraw")
    return {
      submit: (input) => submit(input),
      call: (input) => engine.call(input),
      callAll: (inputs: unknown) => callAll<I, Value<X>, E, void, never, never>(engine, inputs, undefined),
      wait: Effect.flatMap(engine.wait(), () => {
        const cause = failure ?? interruption
        return cause === undefined ? Effect.void : Effect.failCause(cause)
      }),
      stats: Effect.sync(() => engine.stats())
    }
  })

/** `make`, as a service under your own Tag. */
export const layer = <Id, I, A, E, R = never>(
  tag: Tag<Id, Batcher<I, A, E>>,
  run: (
    batch: ReadonlyArray<NoInfer<I>>
  ) => Effect.Effect<NoInfer<ReadonlyArray<A> | (undefined extends A ? void : never)>, NoInfer<E>, R>,
  options: Options
): Layer.Layer<Id, never, Exclude<R, Scope.Scope>> =>
  scopedLayer(tag, make(run, options) as Effect.Effect<Batcher<I, A, E>, never, R | Scope.Scope>)
