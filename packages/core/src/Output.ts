/**
 * Tasks that run at once, while their output reads as if they had run in turn. Inside a task the `Stdio` service,
 * Effect's `Console` and the loggers that print through it all write to that task's own streams. The global `console`
 * and `process.stdout` are not captured.
 */
import type * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import { dual } from "effect/Function"
import * as Scope from "effect/Scope"
import type { Concurrency } from "effect/Types"
import { withFallback } from "#effect/names"
import type { ClosedError, OutputError } from "./Errors.js"
import { checkEffect } from "./internal/checks/options.js"
import { Engine, servicesOf, withFiber } from "./internal/engine/index.js"
import { Run } from "./internal/output/Run.js"
import * as settings from "./internal/output/settings.js"
import { feeding } from "./internal/sources/feed.js"
import { itemsOf } from "./internal/sources/items.js"
import type { Key, Source, Value } from "./Parallel.js"
import type * as Result from "./Result.js"
import type { Live, Parts } from "./Source.js"
import type { Stdio } from "./Stdio.js"

/** Text for each stream. A stream that is left out gets none. */
export interface PerStream {
  readonly stdout?: string | undefined
  readonly stderr?: string | undefined
}

/** What is put before each line of a task. A string is for both streams. */
export type Tag = string | PerStream

/** Options for items `A` with keys `K`. A bad one, or two that cannot work together, is an `InvalidOptionError` defect. */
export interface Options<in A = unknown, in K = number> {
  /** How many tasks run at once. Default: `"unbounded"`. 0 and below: the number of CPU cores. */
  readonly concurrency?: Concurrency | undefined
  /**
   * `"input"` (default): the front task, which is the first that has not ended, writes through, and the others are
   * buffered. `"completed"`: whole blocks as tasks end. `"live"`: whole lines as they come.
   */
  readonly order?: "input" | "completed" | "live" | undefined
  /** `"interleaved"` (default): as it was written. `"last"`: after the task's stdout. Not with `order: "live"`. */
  readonly stderr?: "interleaved" | "last" | undefined
  /** Put before each line, blank ones too, however writes split it. */
  readonly tag?: Tag | ((item: A, index: K) => Tag | undefined) | undefined
  /** Printed between tasks, silent ones too. A string is for stdout. Not with `order: "live"`. */
  readonly separator?: string | PerStream | undefined
  /**
   * How many bytes may be buffered in total, those of finished tasks and nested groups included. A write past it waits.
   * The front task's writes and a logger's lines count, and pass. Only with `order: "input"`. Default: no limit.
   */
  readonly memoryLimit?: number | undefined
}

/** Options of one `add`. */
export interface AddOptions {
  /** Takes the place of the group's `tag`. */
  readonly tag?: Tag | undefined
}

/** Tasks that give `A` or fail with `E`, added one by one. */
export interface Group<in out A = unknown, in out E = unknown> {
  /**
   * Starts a task, or queues it, and never waits. The task has the services of the place where the group was made, and
   * from this call those that are missing there. Once a stream has failed, this fails with its `OutputError`.
   */
  readonly add: <R>(
    task: Effect.Effect<A, E | OutputError, R>,
    options?: AddOptions
  ) => Effect.Effect<void, ClosedError | OutputError, Exclude<R, Stdio>>
  /**
   * Closes the group to all but its own tasks, waits until they have ended and everything is printed, and gives their
   * Results in the order of `add`. May be repeated. Interrupting a waiter leaves the tasks alone.
   */
  readonly wait: Effect.Effect<Array<Result.Result<A, E | OutputError>>, OutputError>
}

type Results<B, E, R, ES = never> = Effect.Effect<Array<Result.Result<B, E>>, OutputError | ES, R | Stdio>
type AnyTask = Effect.Effect<unknown, unknown, unknown>

/**
 * Runs `f` for every item, whatever fails, and gives the Results in input order once everything is printed. If a stream
 * fails, the tasks are interrupted and awaited, and this fails with the `OutputError`. Interruption interrupts and awaits
 * the tasks too, then prints what they wrote, unless the reader is behind.
 *
 * @example
 * ```ts
 * import { Output, Stdio } from "@parallelizer/core"
 * import { NodeStdio } from "@parallelizer/node"
 * import { Effect } from "effect"
 *
 * const nap = (millis: number) => Effect.delay(Stdio.out(`${millis} `), millis)
 * const program = Effect.andThen(Output.forEach([30, 10], nap), Stdio.out("ms\n"))
 * await Effect.runPromise(Effect.provide(program, NodeStdio.layer)) // Output: 30 10 ms
 * ```
 */
export const forEach: {
  <S extends Source, B, E, R>(
    f: (item: Value<S>, index: Key<S>) => Effect.Effect<B, E, R>,
    options?: Options<Value<S>, Key<S>>
  ): (items: S) => Results<B, E, R | Parts<S>[2], Parts<S>[1]>
  <A, B, E, R>(
    f: (item: A, index: number) => Effect.Effect<B, E, R>,
    options?: Options<A>
  ): (items: Iterable<A>) => Results<B, E, R>
  <S extends Live, B, E, R>(
    items: S,
    f: (item: Parts<S>[0], index: number) => Effect.Effect<B, E, R>,
    options?: Options<Parts<S>[0]>
  ): Results<B, E, R | Parts<S>[2], Parts<S>[1]>
  <S extends Source, B, E, R>(
    items: S,
    f: (item: Value<S>, index: Key<S>) => Effect.Effect<B, E, R>,
    options?: Options<Value<S>, Key<S>>
  ): Results<B, E, R>
} = dual(
  (args) => typeof args[1] === "function",
  <B, E>(items: unknown, f: (item: never, index: never) => Effect.Effect<B, E>, options: Options<never, never> = {}) =>
    Effect.flatMap(Run.make<unknown, B, E>("Output.forEach", options), (run) => {
      const { apply, reader } = itemsOf(items)
      const tagOf = apply((item, index) => settings.tagFor(options.tag, item, index))
      return Engine.use(run.configure({ capacity: 0, tagOf, taskOf: apply(f) }), (engine) =>
        feeding(engine, reader, Effect.andThen(engine.outcome(), run.results), (exit) => run.close(engine, exit))
      )
    })
)

/**
 * Makes a Group. The item that the `tag` option is given is the task. The end of the scope interrupts and awaits the
 * tasks, then prints what they wrote; a scope that was interrupted does not wait for a reader that is behind.
 *
 * @example
 * ```ts
 * import { Output, Stdio } from "@parallelizer/core"
 * import { NodeStdio } from "@parallelizer/node"
 * import { Effect } from "effect"
 *
 * const program = Effect.gen(function* () {
 *   const group = yield* Output.makeGroup()
 *   yield* group.add(Stdio.out("clean\n"), { tag: "lint: " }) // Output: lint: clean
 *   yield* group.wait
 * })
 * await Effect.runPromise(Effect.provide(Effect.scoped(program), NodeStdio.layer))
 * ```
 */
export const makeGroup = <A = unknown, E = unknown>(
  options: Options<AnyTask> = {}
): Effect.Effect<Group<A, E>, never, Stdio | Scope.Scope> =>
  Effect.gen(function* () {
    type Task = Effect.Effect<A, E | OutputError>
    type Entry = { readonly task: AnyTask; readonly services: Context.Context<never>; readonly tag: Tag | undefined }
    const run = yield* Run.make<Entry, A, E | OutputError>("Output.Group", options)
    const engine = yield* Engine.make(
      run.configure({
        capacity: Infinity,
        tagOf: ({ tag, task }, index) => settings.tagFor(tag ?? options.tag, task, index),
        taskOf: ({ services, task }) => withFallback(task as Task, services)
      })
    )
    yield* Scope.addFinalizerExit(yield* Effect.scope, (exit) => run.close(engine, exit))

    return {
      add: (task: AnyTask, given?: AddOptions) =>
        withFiber<void, ClosedError | OutputError>((fiber) => {
          checkEffect("task", task)
          const entry = { task, services: servicesOf(fiber), tag: settings.text("tag", given?.tag) }
          return run.failure() ?? engine.call(entry)
        }),
      wait: Effect.andThen(engine.wait(), run.results)
    }
  }).pipe(Effect.uninterruptible)
