/**
 * Parallel loops. Items are pulled as slots come free, so a source may be endless, and an iterator that is left early
 * is closed. When a call ends, by interruption too, its tasks have been interrupted and awaited.
 */
import * as Effect from "effect/Effect"
import { dual } from "effect/Function"
import type * as Stream from "effect/Stream"
import type { Concurrency } from "effect/Types"
import { isStream } from "#effect/streams"
import type { ErrorOf, ServicesOf, SuccessOf } from "#effect/names"
import { isRecord } from "./internal/checks/options.js"
import { type Keep, loop } from "./internal/parallel/loop.js"
import * as internal from "./internal/parallel/stream.js"
import { itemsOf } from "./internal/sources/items.js"
import type * as Result from "./Result.js"
import type { Buffer, Live, Parts } from "./Source.js"

/** A count, an array or other Iterable, a Map, a plain record, an AsyncIterable, a Stream, a Queue or a Mailbox. */
export type Source = number | Iterable<unknown> | object

/** The values of a source. Those of a count are its indexes. */
export type Value<S> = S extends number
  ? number
  : S extends ReadonlyMap<unknown, infer V>
    ? V
    : S extends Buffer<unknown, unknown>
      ? Parts<S>[0]
      : S extends Iterable<infer V>
        ? V
        : S extends Live
          ? Parts<S>[0]
          : S[keyof S]

/** The keys of a Map or record, or else the indexes. */
export type Key<S> =
  S extends ReadonlyMap<infer K, unknown>
    ? K
    : S extends number | Iterable<unknown> | Live
      ? number
      : `${Exclude<keyof S, symbol>}`

/** Options of a loop. */
export interface Options {
  /** How many tasks run at once. Left out, or 0 and below: the number of CPU cores. */
  readonly concurrency?: Concurrency | undefined
}

/** Options of `stream`. */
export interface StreamOptions extends Options {
  /** The order of the values. Default: `"input"`. */
  readonly order?: "input" | "completed" | undefined
  /**
   * How many elements may have been taken from the source and not yet consumed, running ones included, so it bounds
   * concurrency too. Default: twice `concurrency`, and at least 16.
   */
  readonly buffer?: number | undefined
}

/** What a loop succeeds and fails with, for tasks that give `B` or fail with `E`. */
export interface Outcomes<B, E> {
  readonly nothing: [void, E]
  readonly values: [Array<B>, E]
  readonly results: [Array<Result.Result<B, E>>, never]
}

/** A loop that keeps `K` of its tasks and takes the options `O`, data-first or data-last. */
export interface Loop<
  K extends keyof Outcomes<unknown, unknown>,
  O extends ReadonlyArray<unknown> = [options?: Options]
> {
  <S extends Source, B, E, R>(
    f: (value: Value<S>, key: Key<S>) => Effect.Effect<B, E, R>,
    ...options: O
  ): (source: S) => Effect.Effect<Outcomes<B, E>[K][0], Outcomes<B, E>[K][1] | Parts<S>[1], R | Parts<S>[2]>
  <A, B, E, R>(
    f: (value: A, index: number) => Effect.Effect<B, E, R>,
    ...options: O
  ): (source: Iterable<A>) => Effect.Effect<Outcomes<B, E>[K][0], Outcomes<B, E>[K][1], R>
  <S extends Live, B, E, R>(
    source: S,
    f: (value: Parts<S>[0], index: number) => Effect.Effect<B, E, R>,
    ...options: O
  ): Effect.Effect<Outcomes<B, E>[K][0], Outcomes<B, E>[K][1] | Parts<S>[1], R | Parts<S>[2]>
  <S extends Source, B, E, R>(
    source: S,
    f: (value: Value<S>, key: Key<S>) => Effect.Effect<B, E, R>,
    ...options: O
  ): Effect.Effect<Outcomes<B, E>[K][0], Outcomes<B, E>[K][1], R>
}

type AnyEffect = Effect.Effect<unknown, unknown, unknown>

/** A tuple, array or other source of effects. */
export type Effects =
  | readonly []
  | ReadonlyArray<AnyEffect>
  | Iterable<AnyEffect>
  | ReadonlyMap<unknown, AnyEffect>
  | Readonly<Record<string, AnyEffect>>
  | Live<AnyEffect>

/** The effect of running them all. A tuple or record keeps its shape, and anything else gives an array. */
export type Begun<S> = Effect.Effect<
  S extends ReadonlyArray<unknown> | Readonly<Record<string, unknown>>
    ? { -readonly [K in keyof S]: S[K] extends Effect.Effect<infer A, unknown, unknown> ? A : never }
    : Array<SuccessOf<Extract<Value<S>, AnyEffect>>>,
  ErrorOf<Extract<Value<S>, AnyEffect>> | Parts<S>[1],
  ServicesOf<Extract<Value<S>, AnyEffect>> | Parts<S>[2]
>

type Body = (value: never, key: never) => Effect.Effect<unknown, unknown>

const makeLoop = <L>(name: string, keep: Keep, fixed?: Concurrency): L =>
  dual(
    (args) => typeof args[1] === "function",
    (source: unknown, f: Body, options?: Options) =>
      loop(`Parallel.${name}`, () => itemsOf(source), f, fixed ?? options?.concurrency, keep)
  ) as L

/** Runs `f` for each item. At the first failure nothing more starts, and the rest are interrupted and awaited. */
export const forAll: Loop<"nothing"> = makeLoop("forAll", "nothing")

/** `forAll` with every item running at once. */
export const parForAll: Loop<"nothing", []> = makeLoop("parForAll", "nothing", "unbounded")

/**
 * Like `forAll`, and gives the values in input order.
 *
 * @example
 * ```ts
 * import { Parallel } from "@parallelizer/core"
 * import { Effect } from "effect"
 *
 * const squares = Parallel.map([1, 2, 3], (n) => Effect.succeed(n * n), { concurrency: 8 })
 * console.log(await Effect.runPromise(squares)) // Output: [ 1, 4, 9 ]
 * ```
 */
export const map: Loop<"values"> = makeLoop("map", "values")

/** Runs `f` for every item, whatever fails, and gives the Results in input order. */
export const settle: Loop<"results"> = makeLoop("settle", "results")

const makeBegin = <L>(name: string, fixed?: Concurrency): L =>
  dual(
    // Options are told from a record of effects by their one field.
    ([first]) =>
      first !== undefined && !(isRecord(first) && "concurrency" in first && !Effect.isEffect(first["concurrency"])),
    (effects: unknown, options?: Options) => {
      const values = loop(
        `Parallel.${name}`,
        () => itemsOf(effects),
        (effect) => effect,
        fixed ?? options?.concurrency,
        "values"
      )
      if (!isRecord(effects)) return values
      return Effect.map(values, (all) =>
        Object.fromEntries(Object.keys(effects).map((key, index) => [key, all![index]]))
      )
    }
  ) as L

/** Runs the effects and gives their values. At the first failure the rest are interrupted and awaited. */
export const begin: {
  <S extends Effects>(effects: S, options?: Options): Begun<S>
  (options?: Options): <S extends Effects>(effects: S) => Begun<S>
} = makeBegin("begin")

/** `begin` with every effect running at once. */
export const parBegin: {
  <S extends Effects>(effects: S): Begun<S>
  (): <S extends Effects>(effects: S) => Begun<S>
} = makeBegin("parBegin", "unbounded")

/**
 * Maps a Stream concurrently, across its chunks. Values that are ready within a turn of the event loop are emitted as
 * one chunk. When a task fails, the others are interrupted and awaited, the values whose turn had come are emitted, and
 * the stream fails. When the source fails, all that it gave is mapped and emitted first. Ending or interrupting the
 * stream waits for the tasks' finalizers too.
 *
 * @example
 * ```ts
 * import { Parallel } from "@parallelizer/core"
 * import { Effect, Stream } from "effect"
 *
 * const squares = Parallel.stream(Stream.make(1, 2, 3), (n) => Effect.succeed(n * n), { concurrency: 8 })
 * console.log(...(await Effect.runPromise(Stream.runCollect(squares)))) // Output: 1 4 9
 * ```
 */
export const stream: {
  <A, B, E2, R2>(
    f: (value: A, index: number) => Effect.Effect<B, E2, R2>,
    options?: StreamOptions
  ): <E, R>(self: Stream.Stream<A, E, R>) => Stream.Stream<B, E | E2, R | R2>
  <A, E, R, B, E2, R2>(
    self: Stream.Stream<A, E, R>,
    f: (value: A, index: number) => Effect.Effect<B, E2, R2>,
    options?: StreamOptions
  ): Stream.Stream<B, E | E2, R | R2>
} = dual((args) => isStream(args[0]), internal.stream)
