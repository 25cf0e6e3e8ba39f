/** Runs a function for many inputs at once, within limits. With a Runner it also combines their Results into one. */
import * as Config from "effect/Config"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import type * as Scope from "effect/Scope"
import type * as Types from "effect/Types"
import { type ConfigError, type DurationInput, scopedLayer, type Tag, type Wrap } from "#effect/names"
import type { CallResult } from "./CallResult.js"
import type { FullError } from "./Errors.js"
import * as checked from "./internal/checks/options.js"
import { Engine, withFiber } from "./internal/engine/index.js"
import * as service from "./internal/service/service.js"
import { callAll, feed } from "./internal/sources/feed.js"
import { checkedReader } from "./internal/sources/readers.js"
import { configure, type Resolved } from "./internal/worker/configure.js"
import { ratesOf } from "./internal/worker/limits.js"
import type { Journal } from "./Journal.js"
import type { Dedupe, PerKey, RateLimit, Retry } from "./Limits.js"
import type { Call, CallAll, CallOptions, Runner } from "./Runner.js"
import type { Source } from "./Source.js"

export type { Dedupe, PerKey, RateLimit, Retry } from "./Limits.js"
export type { Call, CallAll, CallOptions, Inner } from "./Runner.js"

/**
 * `I` is the input, `A` and `E` are the value and error of one task, and `B` and `EW` those of `wait`.
 *
 * Used from the worker's own `run` or `integrate`, calls never wait for room and are accepted while it drains, and
 * `wait` and `idle` die with `WouldDeadlockError`.
 */
export interface Worker<in I, out A, out E, out B = void, out EW = never> {
  /**
   * Waits for room, then for the task, and ends as it does. Interrupting the caller cancels the task and awaits its
   * finalizers. A task that is cancelled in any other way gives a `ClosedError` whose `reason` is `"cancelled"`. From the
   * worker's own `run` it lends the slot.
   */
  readonly submit: Call<I, A, E>
  /** `submit`, but fails at once where that would wait for room. */
  readonly trySubmit: Call<I, A, E | FullError>
  /** Returns once the input is accepted. Callers wait for room in turn; one interrupted there is not accepted. */
  readonly call: Call<I, void>
  /** `call` for each input, pulled one at a time. After an interruption the rest are not accepted. */
  readonly callAll: CallAll<I>
  /** Like `call`, but answers `false` instead of waiting for room. */
  readonly tryCall: Call<I, boolean>
  /** Like `call`, and gives a future that settles when `run` ends. The input is integrated as well. */
  readonly callAsync: Call<I, CallResult<A, E>>
  /**
   * Closes to outside calls, drains, and runs `result` once. Every waiter, now or later, gets the same outcome, which
   * is an interruption if the scope closed first. Interrupting a waiter disturbs nothing else.
   */
  readonly wait: Effect.Effect<B, EW>
  /** Waits until everything is integrated, and leaves the worker open. Interrupting it disturbs nothing else. */
  readonly idle: Effect.Effect<void>
  /** Waits until no task has a slot, as after `pause`. Interrupting it disturbs nothing else. */
  readonly awaitRunning: Effect.Effect<void>
  /** Cancels what is queued, and leaves the worker open. It holds even if interrupted. */
  readonly clear: Effect.Effect<void>
  /** Closes, and cancels what is queued or running, which is integrated as `Interrupted`. Use `wait` to await that. */
  readonly stop: Effect.Effect<void>
  /** No task starts from when this returns until `resume`. Running tasks go on. It holds even if interrupted. */
  readonly pause: Effect.Effect<void>
  /** Lets tasks start again. */
  readonly resume: Effect.Effect<void>
  /** Sets `concurrency` for the starts after this returns. Running tasks go on. It holds even if interrupted. */
  readonly resize: (concurrency: Types.Concurrency) => Effect.Effect<void>
  /**
   * Puts these in the place of all the worker's rate limits, and `[]` removes them. Starts that the old windows still held
   * count against the new, at the cost that they had. It holds even if interrupted.
   */
  setRateLimit(limits: RateLimit<I> | ReadonlyArray<RateLimit<I>>): Effect.Effect<void>
  /** A snapshot. */
  readonly stats: Effect.Effect<Stats>
  /** A snapshot of the tasks that run or lend their slot, from the oldest on. */
  readonly running: Effect.Effect<Array<Running>>
}

/** A task that has started, and when it did, in milliseconds on the Clock. */
export interface Running {
  readonly input: unknown
  readonly since: number
}

/** Each accepted input is counted in exactly one of the fields from `queued` on. */
export interface Stats {
  /** `"draining"` from `wait` or `stop` until the outcome is known. */
  readonly state: "open" | "draining" | "closed"
  readonly paused: boolean
  /** `Infinity` if unbounded. */
  readonly concurrency: number
  readonly queued: number
  readonly running: number
  /** Tasks that have lent their slot while they wait for another. */
  readonly lending: number
  readonly succeeded: number
  readonly failed: number
  readonly panicked: number
  readonly interrupted: number
}

/** Options of a Worker whose tasks give `A` or fail with `E`. A bad one is an `InvalidOptionError` defect at construction. */
// oxlint-disable-next-line typescript/no-explicit-any -- A journal both takes and gives `A`, and `Options<I>` must fit all.
export interface Options<in I = never, in out A = any, in E = unknown> {
  /** How many tasks run at once. A task keeps its slot until it is integrated. Left out, or 0 and below: the cores. */
  readonly concurrency?: Types.Concurrency | undefined
  /** How many inputs may wait before `call` does. Default: no limit. */
  readonly capacity?: number | undefined
  /** At the end of the scope, do what `wait` does for up to this long before interrupting. Default: none. */
  readonly gracePeriod?: DurationInput | undefined
  /** What `gracePeriod` lets finish. `"running"` cancels the backlog first. Default: `"all"`. */
  readonly drain?: "all" | "running" | undefined
  /** Inputs with `Equal` keys start in order, and by default run one at a time. One that waits for its key holds no slot. */
  readonly key?: ((input: I) => unknown) | undefined
  /** Limits for each key. Needs `key`. */
  readonly perKey?: PerKey<I> | undefined
  /** Among equal priorities, keys take turns at starting. Needs `key`. */
  readonly fair?: boolean | undefined
  /** At most `limit` starts, or that much `cost`, in any window of `interval`. */
  readonly rateLimit?: RateLimit<I> | undefined
  /** Further ones, such as for requests and for tokens. */
  readonly rateLimits?: ReadonlyArray<RateLimit<I>> | undefined
  /** Tries a task again after a typed failure, within all the limits. */
  readonly retry?: Retry<E> | undefined
  /** Lets calls with the same id share one task. */
  readonly dedupe?: Dedupe<I> | undefined
  /** Stores each success, and does not run an input that it had stored when it was opened. */
  readonly journal?: Journal<I, A> | undefined
  /** Turns on metrics, tagged with this. */
  readonly name?: string | undefined
  /** Gives each task a span, called `name`, under its caller's. */
  readonly spans?: boolean | undefined
}

/** A Runner, or an Effect of one. */
export type Given<I, A, E, B, EW, R, EB, RI, RB, EM, RM> =
  Runner<I, A, E, B, EW, R, EB, RI, RB> | Effect.Effect<Runner<I, A, E, B, EW, R, EB, RI, RB>, EM, RM>

/**
 * A plain function, where `wait` is to give nothing. Each of its tasks has a Scope of its own, and a failure or panic that
 * no caller receives is logged.
 */
export type Run<I, A, E, R, B = void> = ((input: I) => Effect.Effect<A, E, R>) &
  NoInfer<[void] extends [B] ? unknown : "A function gives no result for wait. Give a Runner">

/** How far `run` reads ahead, past inputs that wait for their key, to find some that can start. */
const KEYED_READ_AHEAD = 1024

// Tasks inherit the services of the fiber that makes the worker, so their needs move to the constructor.
const resolve = <I, A, E, B, EW>(runner: unknown) =>
  service.resolve<Resolved<I, A, E, B, EW>>(runner, "runner", ["run", "integrate"], "result")

const fromEngine = <I, A, E, B, EW>(engine: Engine<I, A, E, B, EW>): Worker<I, A, E, B, EW> => ({
  submit: engine.submitter("cancel"),
  trySubmit: engine.trySubmitter(),
  call: (input, given?: CallOptions) => engine.call(input, given),
  callAll: (inputs: unknown, given?: CallOptions) => callAll<I, A, E, B, EW, never>(engine, inputs, given),
  tryCall: (input, given?: CallOptions) => engine.tryCall(input, given),
  callAsync: (input, given?: CallOptions) => engine.callAsync(input, given),
  wait: engine.wait(),
  idle: engine.idle(),
  awaitRunning: engine.awaitRunning(),
  clear: engine.clear(),
  stop: Effect.suspend(() => engine.stop()),
  pause: engine.pause(),
  resume: Effect.sync(() => engine.resume()),
  resize: (concurrency) => withFiber((fiber) => engine.resize(checked.concurrency(concurrency, fiber))),
  setRateLimit: (limits) => Effect.suspend(() => engine.setRates(ratesOf("rateLimit", limits))),
  stats: Effect.sync(() => engine.stats()),
  running: Effect.sync(() => engine.running())
})

const open = <I, A, E, B, EW>(runner: unknown, options: Options<I, A, E>, kind: "service" | "synchronous") =>
  Effect.flatMap(resolve<I, A, E, B, EW>(runner), (work) =>
    Effect.map(Engine.make(configure(work, options, kind)), fromEngine)
  )

/**
 * Makes a Worker. The end of the scope interrupts what still runs, and waits for its finalizers.
 *
 * @example
 * ```ts
 * import { Worker } from "@parallelizer/core"
 * import { Effect } from "effect"
 *
 * const program = Effect.gen(function* () {
 *   const worker = yield* Worker.make((n: number) => Effect.succeed(n * n), { concurrency: 8 })
 *   return yield* worker.submit(7)
 * })
 * console.log(await Effect.runPromise(Effect.scoped(program))) // Output: 49
 * ```
 */
export const make = <
  I,
  A,
  E,
  B = void,
  EW = never,
  R = never,
  EB = never,
  RI = never,
  RB = never,
  EM = never,
  RM = never
>(
  runner: Given<I, A, E, B, EW, R, EB, RI, RB, EM, RM> | Run<I, A, E, R, B>,
  options: Options<NoInfer<I>, NoInfer<A>, NoInfer<E>> = {}
): Effect.Effect<Worker<I, A, E, B, EW | EB>, Types.NoInfer<EM>, Types.NoInfer<R | RI | RB | RM> | Scope.Scope> =>
  open(runner, options, "service")

/**
 * Makes a Worker without parallelism: a call returns once its input and all descendants have been run, breadth first,
 * and integrated. Callers take turns. If one is interrupted during its turn, the work goes on. `resize` does nothing.
 */
export const makeSynchronous = <
  I,
  A,
  E,
  B = void,
  EW = never,
  R = never,
  EB = never,
  RI = never,
  RB = never,
  EM = never,
  RM = never
>(
  runner: Given<I, A, E, B, EW, R, EB, RI, RB, EM, RM> | Run<I, A, E, R, B>
): Effect.Effect<Worker<I, A, E, B, EW | EB>, Types.NoInfer<EM>, Types.NoInfer<R | RI | RB | RM> | Scope.Scope> =>
  open(runner, { concurrency: 1 }, "synchronous")

/** `make`, as a service under your own Tag. */
export const layer = <
  Id,
  I,
  AT,
  FT,
  B,
  ET,
  A extends AT = AT,
  E extends FT = FT,
  EW extends ET = never,
  R = never,
  EB extends ET = never,
  RI = never,
  RB = never,
  EM = never,
  RM = never
>(
  tag: Tag<Id, Worker<I, AT, FT, B, ET>>,
  runner: Given<NoInfer<I>, A, E, NoInfer<B>, EW, R, EB, RI, RB, EM, RM> | Run<NoInfer<I>, A, E, R, B>,
  options?: Options<NoInfer<I>, NoInfer<A>, NoInfer<E>>
): Layer.Layer<Id, Types.NoInfer<EM>, Exclude<Types.NoInfer<R | RI | RB | RM>, Scope.Scope>> =>
  scopedLayer(tag, make(runner, options))

/** `makeSynchronous`, as a service under your own Tag. */
export const layerSynchronous = <
  Id,
  I,
  AT,
  FT,
  B,
  ET,
  A extends AT = AT,
  E extends FT = FT,
  EW extends ET = never,
  R = never,
  EB extends ET = never,
  RI = never,
  RB = never,
  EM = never,
  RM = never
>(
  tag: Tag<Id, Worker<I, AT, FT, B, ET>>,
  runner: Given<NoInfer<I>, A, E, NoInfer<B>, EW, R, EB, RI, RB, EM, RM> | Run<NoInfer<I>, A, E, R, B>
): Layer.Layer<Id, Types.NoInfer<EM>, Exclude<Types.NoInfer<R | RI | RB | RM>, Scope.Scope>> =>
  scopedLayer(tag, makeSynchronous(runner))

/** `layer`, with options read from `Config`: one Config of them all, or one for each. */
export const layerConfig = <
  Id,
  I,
  AT,
  FT,
  B,
  ET,
  A extends AT = AT,
  E extends FT = FT,
  EW extends ET = never,
  R = never,
  EB extends ET = never,
  RI = never,
  RB = never,
  EM = never,
  RM = never
>(
  tag: Tag<Id, Worker<I, AT, FT, B, ET>>,
  runner: Given<NoInfer<I>, A, E, NoInfer<B>, EW, R, EB, RI, RB, EM, RM> | Run<NoInfer<I>, A, E, R, B>,
  options: Wrap<Options<NoInfer<I>, NoInfer<A>, NoInfer<E>>>
): Layer.Layer<Id, Types.NoInfer<EM> | ConfigError, Exclude<Types.NoInfer<R | RI | RB | RM>, Scope.Scope>> =>
  scopedLayer(
    tag,
    Effect.flatMap(Config.unwrap(options), (options) => make(runner, options))
  )

/**
 * Makes a Worker, feeds it the inputs as it has room for them, and waits. `capacity` defaults to 0, or to 1,024 with a
 * `key`. If the source fails, or on interruption, running tasks are interrupted and awaited and the source is closed.
 *
 * @example
 * ```ts
 * import { Worker } from "@parallelizer/core"
 * import { Console, Effect } from "effect"
 *
 * await Effect.runPromise(Worker.run((n: number) => Console.log(n * n), [7], { concurrency: 8 })) // Output: 49
 * ```
 */
export const run = <
  I,
  A,
  E,
  B = void,
  EW = never,
  R = never,
  EB = never,
  RI = never,
  RB = never,
  EM = never,
  RM = never,
  ES = never,
  RS = never
>(
  runner: Given<I, A, E, B, EW, R, EB, RI, RB, EM, RM> | Run<I, A, E, R, B>,
  inputs: Source<NoInfer<I>, ES, RS>,
  options: Options<NoInfer<I>, NoInfer<A>, NoInfer<E>> = {}
): Effect.Effect<B, EW | EB | EM | ES, Exclude<R | RI | RB | RM | RS, Scope.Scope>> => {
  const capacity = options.capacity ?? (options.key === undefined ? 0 : KEYED_READ_AHEAD)
  const all = (work: Resolved<I, A, E, B, EW | EB | ES>) => {
    const reader = checkedReader<I, ES>(inputs, "loose")
    // The inner Scope is the source's, and the outer one holds what the Runner and its tasks acquire.
    return Engine.use(configure(work, { ...options, capacity }, "batch"), (engine) =>
      Effect.scoped(feed(engine, reader))
    )
  }
  return Effect.scoped(Effect.flatMap(resolve<I, A, E, B, EW | EB | ES>(runner), all))
}
