/** Lets any number of fibers share something that must be used one call at a time. */
import type * as Cause from "effect/Cause"
import * as Config from "effect/Config"
import type { ConfigError } from "effect/ConfigError"
import type * as Context from "effect/Context"
import type * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import type * as Scope from "effect/Scope"
import type { CallResult } from "./CallResult.js"
import type { Doer } from "./Doer.js"
import type { ClosedError } from "./Errors.js"
import * as calls from "./internal/engine/calls.js"
import type { Engine } from "./internal/engine/Engine.js"
import * as futures from "./internal/engine/futures.js"
import type { Origin } from "./internal/engine/Job.js"
import * as lifecycle from "./internal/engine/lifecycle.js"
import { Ticket } from "./internal/engine/Task.js"
import * as service from "./internal/service.js"
import { Unread } from "./internal/Unread.js"
import type * as Result from "./Result.js"

/**
 * `I` is the input, `A` and `E` are the value and error of one call, and `B` and `EB` those of `wait`.
 *
 * All three forms of call share one strict order. With a `capacity` they wait for room in turn, and a caller that is
 * interrupted there is not accepted. From inside `do`, `callAsync` and `callOnly` never wait and are accepted while the
 * serializer drains, and `call` and `wait` die with `WouldDeadlockError`.
 */
export interface Serializer<in I, out A, out E, out B, out EB = never> {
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
}

/** Options of a Serializer. A bad one is an `InvalidOptionError` defect at construction. */
export interface Options {
  /** How many calls may wait, beside the one that runs, before callers do. Default: no limit. */
  readonly capacity?: number | undefined
  /** At the end of the scope, do what `wait` does for up to this long before interrupting. Default: none. */
  readonly gracePeriod?: Duration.DurationInput | undefined
  /** Turns on metrics, tagged with this. */
  readonly name?: string | undefined
  /** Gives each call a span, called `name`, under its caller's. */
  readonly spans?: boolean | undefined
}

/** A Doer, or an Effect of one. */
export type Given<I, A, E, B, EB, R, RB, EM, RM> =
  Doer<I, A, E, B, EB, R, RB> | Effect.Effect<Doer<I, A, E, B, EB, R, RB>, EM, RM>

const isBad = <A, E>(result: Result.Result<A, E> | undefined): result is Result.Failure<E> | Result.Panic<E> =>
  result?._tag === "Failure" || result?._tag === "Panic"

const UNSEEN = "a call failed, and nobody waits for its Result"

const logUnread =
  <I, A, E, B, EB>(engine: Engine<I, A, E, B, EB>, cause: Cause.Cause<E>, origin: Origin) =>
  () =>
    engine.report("a call panicked, and nobody read its future", cause, origin)

const fromEngine = <I, A, E, B, EB>(engine: Engine<I, A, E, B, EB>): Serializer<I, A, E, B, EB> => {
  const abandon = (ticket: Ticket<I, A, E>) =>
    Effect.suspend(() => {
      ticket.abandoned = true
      return isBad(ticket.value) ? Effect.logError(`${engine.label}: ${UNSEEN}`, ticket.value.cause) : Effect.void
    })
  return {
    call: (input) =>
      Effect.withFiberRuntime((fiber) => {
        const ticket = new Ticket<I, A, E>()
        const result = Effect.suspend(() =>
          Effect.zipRight(calls.submit(engine, fiber, calls.makeTask(engine, fiber, input, 0, ticket)), ticket.await())
        )
        const guarded = lifecycle.awaitJobs(engine, fiber, "call", () => ticket.value !== undefined, result)
        return Effect.onInterrupt(guarded, () => abandon(ticket))
      }),
    callAsync: (input) => futures.callAsync(engine, input),
    callOnly: (input) => calls.call(engine, input),
    wait: lifecycle.wait(engine)
  }
}

/** Makes a Serializer. The end of the scope interrupts the running call, and waits for its finalizers. */
export const make = <I, A, E, B, EB = never, R = never, RB = never, EM = never, RM = never>(
  doer: Given<I, A, E, B, EB, R, RB, EM, RM>,
  options: Options = {}
): Effect.Effect<Serializer<I, A, E, B, EB>, EM, R | RB | RM | Scope.Scope> => {
  // Lanes inherit the services of the fiber that makes them, so the Doer's needs move to the constructor.
  const resolved = service.resolve(doer, "doer", ["do"], "finish") as Effect.Effect<
    Doer<I, A, E, B, EB>,
    EM,
    R | RB | RM
  >
  return Effect.gen(function* () {
    const doer = yield* resolved
    const unread = new Unread()
    yield* Effect.addFinalizer(() => unread.logRest)
    const engine = yield* lifecycle.make<I, A, E, B, EB>((_, self) => ({
      ...service.configure("Serializer", (input: I) => doer.do(input), options),
      result: Effect.suspend(() => doer.finish),
      onResult: (result, { origin, ticket }) => {
        if (!isBad(result)) return
        if (ticket === undefined || ticket.abandoned) self().report(UNSEEN, result.cause, origin)
        else if (result._tag === "Panic" && ticket instanceof futures.Future)
          unread.add(ticket, logUnread(self(), result.cause, origin))
      },
      onPanicRead: (future) => unread.remove(future),
      concurrency: 1,
      // Calls line up in the backlog, which the holder drains: a Semaphore wakes all its waiters, in no fixed order.
      permit: Effect.unsafeMakeSemaphore(1)
    }))
    return fromEngine(engine)
  })
}

/** `make`, as a service under your own Tag. */
export const layer = <Id, I, A, E, B, EB, R = never, RB = never, EM = never, RM = never>(
  tag: Context.Tag<Id, Serializer<I, A, E, B, EB>>,
  doer: Given<NoInfer<I>, NoInfer<A>, NoInfer<E>, NoInfer<B>, NoInfer<EB>, R, RB, EM, RM>,
  options?: Options
): Layer.Layer<Id, EM, Exclude<R | RB | RM, Scope.Scope>> => Layer.scoped(tag, make(doer, options))

/** `layer`, with options read from `Config`: one Config of them all, or one for each. */
export const layerConfig = <Id, I, A, E, B, EB, R = never, RB = never, EM = never, RM = never>(
  tag: Context.Tag<Id, Serializer<I, A, E, B, EB>>,
  doer: Given<NoInfer<I>, NoInfer<A>, NoInfer<E>, NoInfer<B>, NoInfer<EB>, R, RB, EM, RM>,
  options: Config.Config.Wrap<Options>
): Layer.Layer<Id, EM | ConfigError, Exclude<R | RB | RM, Scope.Scope>> =>
  Layer.scoped(
    tag,
    Effect.flatMap(Config.unwrap(options), (options) => make(doer, options))
  )
