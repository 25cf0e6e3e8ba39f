/** Lets any number of fibers share something that must be used one call at a time. */
import * as Config from "effect/Config"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import type * as Scope from "effect/Scope"
import type * as Types from "effect/Types"
import { type ConfigError, type DurationInput, scopedLayer, type Tag, type Wrap } from "#effect/names"
import type { CallResult } from "./CallResult.js"
import type { Doer } from "./Doer.js"
import type { ClosedError } from "./Errors.js"
import { Engine } from "./internal/engine/index.js"
import * as service from "./internal/service/service.js"
import type * as Result from "./Result.js"
import type { Run, Stats } from "./Worker.js"

/**
 * `I` is the input, `A` and `E` are the value and error of one call, and `B` and `EB` those of `wait`.
 *
 * All forms of call share one strict order. With a `capacity` they wait for room in turn, and a caller that is
 * interrupted there is not accepted. From inside `do`, `callAsync` and `callOnly` never wait and are accepted while the
 * serializer drains, and `submit`, `call` and `wait` die with `WouldDeadlockError`.
 */
export interface Serializer<in I, out A, out E, out B = void, out EB = never> {
  /**
   * Waits for the call, and ends as it does. Interrupting the caller withdraws a call that has not started; one that has
   * runs to its end. A call that is cancelled in any other way gives a `ClosedError` whose `reason` is `"cancelled"`.
   */
  readonly submit: (input: I) => Effect.Effect<A, E | ClosedError>
  /** Waits for the Result. Once accepted, the call runs on if its caller is interrupted, and then is like `callOnly`. */
  readonly call: (input: I) => Effect.Effect<Result.Result<A, E>, ClosedError>
  /** Gives a future as soon as the input is accepted. A panic that nobody reads from it is logged in the end. */
  readonly callAsync: (input: I) => Effect.Effect<CallResult<A, E>, ClosedError>
  /** Returns as soon as the input is accepted. The value is discarded, and a failure or panic is logged. */
  readonly callOnly: (input: I) => Effect.Effect<void, ClosedError>
  /**
   * Closes to outside calls, drains, and runs `finish` once. Every waiter, now or later, gets the same outcome, which
   * is an interruption if the scope closed first. Interrupting a waiter disturbs nothing else.
   */
  readonly wait: Effect.Effect<B, EB>
  /** A snapshot, as of a Worker. */
  readonly stats: Effect.Effect<Stats>
}

/** Options of a Serializer. A bad one is an `InvalidOptionError` defect at construction. */
export interface Options {
  /** How many calls may wait, beside the one that runs, before callers do. Default: no limit. */
  readonly capacity?: number | undefined
  /** At the end of the scope, do what `wait` does for up to this long before interrupting. Default: none. */
  readonly gracePeriod?: DurationInput | undefined
  /** What `gracePeriod` lets finish. `"running"` cancels the calls that wait first. Default: `"all"`. */
  readonly drain?: "all" | "running" | undefined
  /** Turns on metrics, tagged with this. */
  readonly name?: string | undefined
  /** Gives each call a span, called `name`, under its caller's. */
  readonly spans?: boolean | undefined
}

/** A Doer, or an Effect of one. */
export type Given<I, A, E, B, EB, R, RB, EM, RM> =
  Doer<I, A, E, B, EB, R, RB> | Effect.Effect<Doer<I, A, E, B, EB, R, RB>, EM, RM>

const fromEngine = <I, A, E, B, EB>(engine: Engine<I, A, E, B, EB>): Serializer<I, A, E, B, EB> => {
  const submit = engine.submitter("withdraw")
  const call = engine.resulter()
  return {
    submit: (input) => submit(input),
    call: (input) => call(input),
    callAsync: (input) => engine.callAsync(input),
    callOnly: (input) => engine.call(input),
    wait: engine.wait(),
    stats: Effect.sync(() => engine.stats())
  }
}

/**
 * Makes a Serializer. The end of the scope interrupts the running call, and waits for its finalizers.
 *
 * @example
 * ```ts
 * import { Serializer } from "@parallelizer/core"
 * import { Effect } from "effect"
 *
 * let total = 0
 * const program = Effect.gen(function* () {
 *   const add = yield* Serializer.make((n: number) => Effect.promise(async () => (total += n)))
 *   return yield* Effect.forEach([1, 2, 3], add.submit, { concurrency: "unbounded" })
 * })
 * console.log(await Effect.runPromise(Effect.scoped(program))) // Output: [ 1, 3, 6 ]
 * ```
 */
export const make = <I, A, E, B = void, EB = never, R = never, RB = never, EM = never, RM = never>(
  doer: Given<I, A, E, B, EB, R, RB, EM, RM> | Run<I, A, E, R, B>,
  options: Options = {}
): Effect.Effect<Serializer<I, A, E, B, EB>, Types.NoInfer<EM>, Types.NoInfer<R | RB | RM> | Scope.Scope> =>
  // Calls inherit the services of the fiber that makes the serializer, so their needs move to the constructor.
  Effect.flatMap(
    service.resolve<Doer<I, A, E, B, EB> | service.Run<I, A, E>>(doer, "doer", ["do"], "finish"),
    (work) => {
      const doer = service.isPlainFunction(work) ? undefined : (work as Doer<I, A, E, B, EB>)
      const run = doer === undefined ? (work as service.Run<I, A, E>) : (input: I) => doer.do(input)
      const engine = Engine.make<I, A, E, B, EB>(() => ({
        ...service.configure("Serializer", options),
        ...service.once("Serializer", run, doer === undefined, options),
        result: doer && Effect.suspend(() => doer.finish),
        onFailure: doer === undefined ? "log" : "log, quiet futures",
        concurrency: 1,
        // Calls line up in the backlog, which the permit's holder drains: a Semaphore wakes all its waiters, in no fixed order.
        slots: "exclusive"
      }))
      return Effect.map(engine, fromEngine)
    }
  )

/** `make`, as a service under your own Tag. */
export const layer = <Id, I, A, E, B, EB, R = never, RB = never, EM = never, RM = never>(
  tag: Tag<Id, Serializer<I, A, E, B, EB>>,
  doer:
    | Given<NoInfer<I>, NoInfer<A>, NoInfer<E>, NoInfer<B>, NoInfer<EB>, R, RB, EM, RM>
    | Run<NoInfer<I>, NoInfer<A>, NoInfer<E>, R, B>,
  options?: Options
): Layer.Layer<Id, Types.NoInfer<EM>, Exclude<Types.NoInfer<R | RB | RM>, Scope.Scope>> =>
  scopedLayer(tag, make(doer, options))

/** `layer`, with options read from `Config`: one Config of them all, or one for each. */
export const layerConfig = <Id, I, A, E, B, EB, R = never, RB = never, EM = never, RM = never>(
  tag: Tag<Id, Serializer<I, A, E, B, EB>>,
  doer:
    | Given<NoInfer<I>, NoInfer<A>, NoInfer<E>, NoInfer<B>, NoInfer<EB>, R, RB, EM, RM>
    | Run<NoInfer<I>, NoInfer<A>, NoInfer<E>, R, B>,
  options: Wrap<Options>
): Layer.Layer<Id, Types.NoInfer<EM> | ConfigError, Exclude<Types.NoInfer<R | RB | RM>, Scope.Scope>> =>
  scopedLayer(
    tag,
    Effect.flatMap(Config.unwrap(options), (options) => make(doer, options))
  )
