/**
 * The options by which a Worker decides what starts when. One rule joins them: of the tasks that their own delay and key
 * allow, the first (by priority, then its key's turn, then acceptance) starts as soon as the worker's limits allow, and
 * none passes it. If one of these callbacks throws, that is a Panic of its input alone.
 */
import type * as Effect from "effect/Effect"
import type * as Schedule from "effect/Schedule"
import type { DurationInput } from "#effect/names"

/** At most `limit` in any window of `interval`. */
export interface RateLimit<in I = unknown> {
  readonly limit: number
  readonly interval: DurationInput
  /** What a start uses up: from 0 to `limit`. Any other is a Panic with an `InvalidOptionError`. Default: 1. */
  readonly cost?: ((input: I) => number) | undefined
}

/** The limits of each key. A key that has reached one holds up no other key. */
export interface PerKey<in I = unknown> {
  /** Default: 1. */
  readonly concurrency?: number | "unbounded" | undefined
  readonly rateLimit?: RateLimit<I> | undefined
  /** How many of its inputs may wait before their callers do. Default: no limit. */
  readonly capacity?: number | undefined
}

/**
 * Tries a task again after a typed failure `E`. Give `times`, `schedule` or both. Each try is a start. Between tries the
 * task gives up its slot and keeps its key, and only the last gives a Result.
 */
export interface Retry<in E = unknown> {
  /** The most tries after the first. */
  readonly times?: number | undefined
  /** How long to wait before each. Retries end when it does. */
  readonly schedule?: Schedule.Schedule<unknown, E> | undefined
  /** Which errors are worth another try. */
  readonly while?: ((error: E) => boolean | Effect.Effect<boolean>) | undefined
  /** For Retry-After: nothing starts for this long, even after a last try. The furthest deadline wins. */
  readonly after?: ((error: E) => DurationInput | undefined) | undefined
  /** What `after` holds up. Default: `"worker"`. */
  readonly holds?: "worker" | "key" | undefined
}

/**
 * A call whose id is `Equal` to that of a queued or running task joins it: it needs no room, gets that task's Result, and
 * is neither integrated nor counted. The task is cancelled only when every caller has cancelled.
 */
export interface Dedupe<in I = unknown> {
  readonly id: (input: I) => unknown
  /** Keeps every Result but `Interrupted` for the worker's life, so that each id runs once. */
  readonly remember?: boolean | undefined
}
