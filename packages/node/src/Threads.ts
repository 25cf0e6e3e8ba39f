/**
 * A pool of worker threads that runs the functions of one module. Each thread runs one task at a time.
 */
import { scopedLayer, type Tag } from "#effect/names"
import { InvalidOptionError } from "@parallelizer/core/Errors"
import * as Effect from "effect/Effect"
import type * as Layer from "effect/Layer"
import type * as ManagedRuntime from "effect/ManagedRuntime"
import type * as Scope from "effect/Scope"
import * as Stream from "effect/Stream"
import type { Transferable } from "node:worker_threads"
import type { Order } from "./internal/threads/Call.js"
import { stream, submit } from "./internal/threads/calls.js"
import type { Dispatcher } from "./internal/threads/Dispatcher.js"
import { toSettings } from "./internal/threads/options.js"
import { start } from "./internal/threads/pool.js"
import { TaskTime } from "./internal/threads/TaskTime.js"
import type { Options, Stats } from "./internal/threads/types.js"

export { ThreadError } from "./Errors.js"
export type { Options, Stats } from "./internal/threads/types.js"

/** A task's second argument. A module may as well spell out the members it uses, and import nothing. */
export interface TaskContext<Shared = unknown> {
  /** Aborted when the caller is interrupted. `aborted` and `throwIfAborted()` also work inside a busy loop. */
  readonly signal: AbortSignal
  /** The second argument of `forAll`. Under `run` and `map` it is `undefined`. */
  readonly shared: Shared
  /** The pool's `workerData` option. */
  readonly workerData: unknown
  /** Marks buffers in the task's value, or the next that it yields, to be moved to the caller rather than copied. */
  readonly transfer: (...objects: ReadonlyArray<Transferable>) => void
}

/** How one input is sent. */
export interface RunOptions {
  /** Buffers in the input to move rather than copy. The caller's are empty once the input has been sent. */
  readonly transfer?: ReadonlyArray<Transferable> | undefined
  /** Calls whose keys are `Equal` go to the same thread while it lives, and start there in order. */
  readonly key?: unknown
}

/**
 * One function of the module, on the pool's threads. A throw, a crash and a value that cannot be cloned are defects.
 *
 * Interrupting any of these withdraws what has not started, aborts the `signal` of what has, and returns when that has
 * ended or, after `killAfter`, has lost its thread.
 */
export interface Task<I, A, E = never, Shared = unknown, Item = ItemOf<A>> {
  /** Runs the task on one input, at most once. */
  readonly run: {
    (input: I, options: RunOptions | undefined): Effect.Effect<A, E>
    (input: I): Effect.Effect<A, E>
  }
  /**
   * Runs a pure task on every input, in batches, and gives the values in order. At the first failure the rest are
   * stopped as by an interruption. After a crash, inputs may be run again.
   */
  readonly map: (inputs: Iterable<I>) => Effect.Effect<Array<A>, E>
  /** `map` over the indexes below `count`. `shared` is copied once to each thread, for the task's second argument. */
  readonly forAll: (
    count: number & IndexInput<I>,
    ...shared: undefined extends Shared ? [shared?: Shared] : [shared: Shared]
  ) => Effect.Effect<Array<A>, E>
  /**
   * Runs a task that is a generator, sync or async, and gives what it yields. The generator pauses while the Stream is
   * behind, and keeps its thread meanwhile. Ending the Stream early interrupts the task, and runs its `finally`.
   */
  readonly stream: {
    (input: I, options: RunOptions | undefined): Stream.Stream<Item, E>
    (input: I): Stream.Stream<Item, E>
  }
}

/** A pool for the module `M`. Its own `run`, `map`, `forAll` and `stream` are those of the default export. */
export interface Threads<M = UnknownModule> extends Task<
  InputOf<DefaultOf<M>, M>,
  ValueOf<DefaultOf<M>>,
  ErrorOf<DefaultOf<M>>,
  SharedOf<DefaultOf<M>>
> {
  /** The most threads that it has at once. */
  readonly size: number
  /** A snapshot of its threads and inputs, which `Progress` can show. */
  readonly stats: Effect.Effect<Stats>
  /** A named export, on the same threads. */
  readonly task: <Name extends TaskName<M>>(
    name: Name
  ) => Task<InputOf<M[Name], M>, ValueOf<M[Name]>, ErrorOf<M[Name]>, SharedOf<M[Name]>>
}

/** What `make` can fail with: an error from loading the module, or the typed failure of its `setup`. */
export type LoadError<M> = Error | (M extends { readonly setup: infer F } ? ErrorOf<F> : never)

type Fn = (...args: never) => unknown
type UnknownModule = Readonly<Record<string, (input: unknown) => unknown>> & { default: (input: unknown) => unknown }
type DefaultOf<M> = M extends Fn ? M : M extends { readonly default: infer F } ? DefaultOf<F> : never
type TaskName<M> = Exclude<{ [K in keyof M]: M[K] extends Fn ? K : never }[keyof M], "setup" | "teardown"> &
  keyof M &
  string
type IndexInput<I> = number extends I ? unknown : [I] extends [void] ? unknown : "forAll needs a task of an index"

type Returned<F> = F extends (...args: never) => infer R ? Awaited<R> : never
type ValueIn<R> = R extends Effect.Effect<infer A, infer _E, infer _R> ? A : R
type ItemOf<A> = 0 extends 1 & A
  ? A
  : A extends object & (AsyncIterable<infer Item> | Iterable<infer Item>)
    ? Item
    : unknown
type ValueOf<F> = ValueIn<Returned<F>>
// `0 extends 1 & T` holds only for `any`, which would otherwise count as an Effect that needs unknown services.
type EffectOf<F> = 0 extends 1 & Returned<F> ? never : Extract<Returned<F>, Effect.Effect<unknown, unknown, unknown>>
type ErrorIn<R> = R extends Effect.Effect<infer _A, infer E, infer _R> ? E : never
type ErrorOf<F> = ErrorIn<EffectOf<F>>
type NeedsIn<R> = R extends Effect.Effect<infer _A, infer _E, infer Needs> ? Needs : never
type ServicesOf<M> = M extends { readonly runtime: ManagedRuntime.ManagedRuntime<infer R, infer _E> } ? R : never
type FirstOf<Args extends ReadonlyArray<unknown>> = Args extends readonly [] ? void : Args[0]
type InputOf<F, M> = [NeedsIn<EffectOf<F>>] extends [ServicesOf<M>]
  ? F extends (...args: infer Args) => unknown
    ? FirstOf<Args>
    : never
  : { readonly "the task needs services that the module's runtime does not give": never }
type SharedOf<F> = F extends (input: never, context: infer C) => unknown
  ? C extends { readonly shared?: unknown }
    ? "shared" extends keyof C
      ? C["shared"]
      : unknown
    : unknown
  : unknown

const maxCount = 2 ** 32 - 1

const refusal = (option: string, allowed: string, given: unknown) =>
  Effect.die(new InvalidOptionError({ option, allowed, given }))

/** A buffer that is not in a list would be copied without a word. */
const refusalOf = (options: RunOptions | undefined) =>
  Array.isArray(options?.transfer ?? [])
    ? undefined
    : refusal("transfer", "an array of buffers, such as [bytes.buffer]", options?.transfer)

const makeTask = (dispatcher: Dispatcher, task: string): Task<unknown, unknown, unknown> => {
  const runTime = new TaskTime()
  const one = (kind: "each" | "stream", input: unknown, options: RunOptions | undefined, time: TaskTime): Order => {
    // As a callback of `Effect.forEach`, `run` gets an index for its options, which has none of them either.
    const transfer = options?.transfer?.length ? options.transfer : undefined
    return { kind, task, count: 1, inputs: [input], shared: undefined, transfer, key: options?.key, time }
  }
  const many = (kind: "batch" | "range", count: number, inputs: ReadonlyArray<unknown>, shared: unknown) => {
    // Each `map` measures its own inputs, which may be nothing like those of the last.
    const order: Order = {
      kind,
      task,
      count,
      inputs,
      shared,
      transfer: undefined,
      key: undefined,
      time: new TaskTime()
    }
    return submit(dispatcher, order) as Effect.Effect<Array<unknown>, unknown>
  }
  return {
    run: (input: unknown, options?: RunOptions) =>
      refusalOf(options) ?? submit(dispatcher, one("each", input, options, runTime)),
    stream: (input: unknown, options?: RunOptions) => {
      const refused = refusalOf(options)
      return refused ? Stream.fromEffect(refused) : stream(dispatcher, one("stream", input, options, new TaskTime()))
    },
    map: (inputs) =>
      Effect.suspend(() => {
        if (typeof inputs?.[Symbol.iterator] !== "function") return refusal("inputs", "an Iterable", inputs)
        const all = [...inputs]
        return many("batch", all.length, all, undefined)
      }),
    forAll: (count, shared) =>
      Effect.suspend(() =>
        Number.isInteger(count) && count >= 0 && count <= maxCount
          ? many("range", count, [], shared)
          : refusal("count", "an array's length", count)
      )
  }
}

/**
 * Starts a pool for a task module, given by URL or absolute path, and waits until its first threads have loaded it and run
 * its `setup`. Fails with the module's own error if that goes wrong. If it fails or is interrupted, no thread is left.
 *
 * Closing the scope interrupts every call, runs the module's `teardown`, and waits for the threads to exit. A call
 * after that dies with `ClosedError`.
 *
 * @example
 * ```ts
 * // task.ts
 * export default (n: number) => n * n
 * ```
 * ```ts
 * import { Threads } from "@parallelizer/node"
 * import { Effect } from "effect"
 *
 * const program = Effect.gen(function* () {
 *   const pool = yield* Threads.make<typeof import("./task.js")>(new URL("./task.js", import.meta.url))
 *   return yield* pool.map([1, 2, 3])
 * })
 * console.log(await Effect.runPromise(Effect.scoped(program))) // Output: [ 1, 4, 9 ]
 * ```
 */
export const make = <M = UnknownModule>(
  module: URL | string,
  options: Options = {}
): Effect.Effect<Threads<M>, LoadError<M>, Scope.Scope> =>
  Effect.gen(function* () {
    const settings = toSettings(module, options)
    const supervisor = yield* start(settings)
    const tasks = new Map<string, Task<unknown, unknown, unknown>>()
    const task = (name: string) => {
      if (!tasks.has(name)) tasks.set(name, makeTask(supervisor.dispatcher, name))
      return tasks.get(name)!
    }
    return { ...task("default"), size: settings.size, stats: Effect.sync(() => supervisor.stats), task }
    // What the module's functions take and give is known only from `M`.
  }) as unknown as Effect.Effect<Threads<M>, LoadError<M>, Scope.Scope>

/** `make`, as a service under the caller's own tag. */
export const layer = <Id, M>(
  tag: Tag<Id, Threads<M>>,
  module: URL | string,
  options?: Options
): Layer.Layer<Id, LoadError<M>> => scopedLayer(tag, make<M>(module, options))
