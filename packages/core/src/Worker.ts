/** Runs many tasks at once, integrates their Results one at a time, and gives one result. */
import * as Config from "effect/Config"
import type { ConfigError } from "effect/ConfigError"
import type * as Context from "effect/Context"
import type * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import type * as Scope from "effect/Scope"
import type * as Stream from "effect/Stream"
import type { Concurrency } from "effect/Types"
import type { CallResult } from "./CallResult.js"
import * as calls from "./internal/engine/calls.js"
import type { Engine } from "./internal/engine/Engine.js"
import * as futures from "./internal/engine/futures.js"
import * as lifecycle from "./internal/engine/lifecycle.js"
import { feed } from "./internal/feed.js"
import * as options from "./internal/options.js"
import * as service from "./internal/service.js"
import { configure } from "./internal/worker.js"
import type { Call, CallOptions, Runner } from "./Runner.js"

export type { Call, CallOptions, Inner } from "./Runner.js"

/**
 * `I` is the input, `A` and `E` are the value and error of one task, and `B` and `EW` those of `wait`.
 *
 * Used from the worker's own `run` or `integrate`, calls never wait for room and are accepted while it drains, and
 * `wait` and `idle` die with `WouldDeadlockError`.
 */
export interface Worker<in I, out A, out E, out B, out EW = never> {
  /** Returns once the input is accepted. Callers wait for room in turn; one interrupted there is not accepted. */
  readonly call: Call<I, void>
  /** `call` for each input, pulled one at a time. After an interruption the rest are not accepted. */
  readonly callAll: Call<Iterable<I>, void>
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
  /** Closes, and cancels what is queued or running, which is integrated as `Interrupted`. Use `wait` to await that. */
  readonly stop: Effect.Effect<void>
  /** No task starts from when this returns until `resume`. Running tasks go on. It holds even if interrupted. */
  readonly pause: Effect.Effect<void>
  /** Lets tasks start again. */
  readonly resume: Effect.Effect<void>
  /** Sets `concurrency` for the starts after this returns. Running tasks go on. It holds even if interrupted. */
  readonly resize: (concurrency: Concurrency) => Effect.Effect<void>
  /** A snapshot. */
  readonly stats: Effect.Effect<Stats>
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

/** Options of a Worker. A bad one is an `InvalidOptionError` defect at construction. */
export interface Options<in I = never> {
  /** How many tasks run at once. A task keeps its slot until it is integrated. Left out, or 0 and below: the cores. */
  readonly concurrency?: Concurrency | undefined
  /** How many inputs may wait before `call` does. Default: no limit. */
  readonly capacity?: number | undefined
  /** At the end of the scope, do what `wait` does for up to this long before interrupting. Default: none. */
  readonly gracePeriod?: Duration.DurationInput | undefined
  /** Inputs with `Equal` keys run one at a time and in order. One that waits for its key holds no slot. */
  readonly key?: ((input: I) => unknown) | undefined
  /** At most `limit` starts in any window of `interval`. */
  readonly rateLimit?: { readonly limit: number; readonly interval: Duration.DurationInput } | undefined
  /** Turns on metrics, tagged with this. */
  readonly name?: string | undefined
  /** Gives each task a span, called `name`, under its caller's. */
  readonly spans?: boolean | undefined
}

/** A Runner, or an Effect of one. */
export type Given<I, A, E, B, EW, R, EB, RI, RB, EM, RM> =
  Runner<I, A, E, B, EW, R, EB, RI, RB> | Effect.Effect<Runner<I, A, E, B, EW, R, EB, RI, RB>, EM, RM>

/** How far `run` reads ahead, past inputs that wait for their key, to find some that can start. */
const KEYED_READ_AHEAD = 1024

// Lanes inherit the services of the fiber that makes them, so the Runner's needs move to the constructor.
const resolve = <I, A, E, B, EW, R, EB, RI, RB, EM, RM>(runner: Given<I, A, E, B, EW, R, EB, RI, RB, EM, RM>) =>
  service.resolve(runner, "runner", ["run", "integrate"], "result") as Effect.Effect<
    Runner<I, A, E, B, EW | EB>,
    EM,
    R | RI | RB | RM
  >

const statsOf = <I, A, E, B, EW>(engine: Engine<I, A, E, B, EW>): Stats => {
  const { backlog, paused, slots } = engine.dispatch
  const { Failure, Interrupted, Panic, Success } = engine.counts
  return {
    state: engine.state._tag === "Open" ? "open" : engine.state._tag === "Closed" ? "closed" : "draining",
    paused,
    concurrency: slots.limit,
    queued: backlog.size,
    running: engine.acceptedCount - backlog.size - slots.lenders - Success - Failure - Panic - Interrupted,
    lending: slots.lenders,
    succeeded: Success,
    failed: Failure,
    panicked: Panic,
    interrupted: Interrupted
  }
}

const fromEngine = <I, A, E, B, EW>(engine: Engine<I, A, E, B, EW>): Worker<I, A, E, B, EW> => {
  const setPaused = (paused: boolean) =>
    Effect.sync(() => {
      engine.dispatch.paused = paused
      engine.advance()
    })
  return {
    call: (input, given?: CallOptions) => calls.call(engine, input, given?.priority),
    callAll: (inputs, given?: CallOptions) => calls.callAll(engine, inputs, { priority: given?.priority }),
    tryCall: (input, given?: CallOptions) => calls.tryCall(engine, input, given?.priority),
    callAsync: (input, given?: CallOptions) => futures.callAsync(engine, input, given?.priority),
    wait: lifecycle.wait(engine),
    idle: lifecycle.idle(engine),
    stop: Effect.sync(() => engine.stop()),
    pause: Effect.zipRight(setPaused(true), lifecycle.started(engine)),
    resume: setPaused(false),
    resize: (concurrency) =>
      Effect.withFiberRuntime((fiber) => {
        const { slots } = engine.dispatch
        const limit = options.concurrency(concurrency, fiber)
        if (!engine.config.takeTurns) slots.limit = limit
        engine.advance()
        // Even when it grows: tasks may have their slots from a still higher limit before the last resize.
        return lifecycle.started(engine)
      }),
    stats: Effect.sync(() => statsOf(engine))
  }
}

/** Makes a Worker. The end of the scope interrupts what still runs, and waits for its finalizers. */
export const make = <I, A, E, B, EW = never, R = never, EB = never, RI = never, RB = never, EM = never, RM = never>(
  runner: Given<I, A, E, B, EW, R, EB, RI, RB, EM, RM>,
  options: Options<NoInfer<I>> = {}
): Effect.Effect<Worker<I, A, E, B, EW | EB>, EM, R | RI | RB | RM | Scope.Scope> =>
  Effect.flatMap(resolve(runner), (runner) => Effect.map(lifecycle.make(configure(runner, options)), fromEngine))

/**
 * Makes a Worker without parallelism: a call returns once its input and all descendants have been run, breadth first,
 * and integrated. Callers take turns. If one is interrupted during its turn, the work goes on. `resize` does nothing.
 */
export const makeSynchronous = <
  I,
  A,
  E,
  B,
  EW = never,
  R = never,
  EB = never,
  RI = never,
  RB = never,
  EM = never,
  RM = never
>(
  runner: Given<I, A, E, B, EW, R, EB, RI, RB, EM, RM>
): Effect.Effect<Worker<I, A, E, B, EW | EB>, EM, R | RI | RB | RM | Scope.Scope> =>
  Effect.flatMap(resolve(runner), (runner) =>
    Effect.map(lifecycle.make(configure(runner, { concurrency: 1 }, true)), fromEngine)
  )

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
  tag: Context.Tag<Id, Worker<I, AT, FT, B, ET>>,
  runner: Given<NoInfer<I>, A, E, NoInfer<B>, EW, R, EB, RI, RB, EM, RM>,
  options?: Options<NoInfer<I>>
): Layer.Layer<Id, EM, Exclude<R | RI | RB | RM, Scope.Scope>> => Layer.scoped(tag, make(runner, options))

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
  tag: Context.Tag<Id, Worker<I, AT, FT, B, ET>>,
  runner: Given<NoInfer<I>, A, E, NoInfer<B>, EW, R, EB, RI, RB, EM, RM>
): Layer.Layer<Id, EM, Exclude<R | RI | RB | RM, Scope.Scope>> => Layer.scoped(tag, makeSynchronous(runner))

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
  tag: Context.Tag<Id, Worker<I, AT, FT, B, ET>>,
  runner: Given<NoInfer<I>, A, E, NoInfer<B>, EW, R, EB, RI, RB, EM, RM>,
  options: Config.Config.Wrap<Options<NoInfer<I>>>
): Layer.Layer<Id, EM | ConfigError, Exclude<R | RI | RB | RM, Scope.Scope>> =>
  Layer.scoped(
    tag,
    Effect.flatMap(Config.unwrap(options), (options) => make(runner, options))
  )

/**
 * Makes a Worker, feeds it the inputs as it has room for them, and waits. `capacity` defaults to 0, or to 1,024 with a
 * `key`. If the source fails, or on interruption, running tasks are interrupted and awaited and the source is closed.
 */
export const run = <
  I,
  A,
  E,
  B,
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
  runner: Given<I, A, E, B, EW, R, EB, RI, RB, EM, RM>,
  inputs: Iterable<NoInfer<I>> | AsyncIterable<NoInfer<I>> | Stream.Stream<NoInfer<I>, ES, RS>,
  options: Options<NoInfer<I>> = {}
): Effect.Effect<B, EW | EB | EM | ES, Exclude<R | RI | RB | RM | RS, Scope.Scope>> => {
  const capacity = options.capacity ?? (options.key === undefined ? 0 : KEYED_READ_AHEAD)
  return resolve(runner).pipe(
    Effect.flatMap((runner) =>
      lifecycle.use(configure<I, A, E, B, EW | EB | ES>(runner, { ...options, capacity }), (engine) =>
        feed(engine, inputs)
      )
    ),
    Effect.scoped
  )
}
