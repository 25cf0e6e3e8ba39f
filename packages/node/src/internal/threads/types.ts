/** The public types that the pool's own parts use too. */
import type { DurationInput } from "#effect/names"
import type { ResourceLimits, SHARE_ENV } from "node:worker_threads"

/** How a pool is made. */
export interface Options {
  /** The most threads, and so the most tasks at once. Default: the number of CPU cores, or `minSize` if that is more. */
  readonly size?: number | undefined
  /** How many threads are always there. The others start when inputs are waiting. Default: `size`. */
  readonly minSize?: number | undefined
  /** How long a thread beyond `minSize` may be idle before it is closed. Default: 10 seconds. */
  readonly idleTimeout?: DurationInput | undefined
  /** Closes and replaces a thread between tasks, once it has run that many or its heap holds that much. */
  readonly recycle?: { readonly tasks?: number | undefined; readonly heapMb?: number | undefined } | undefined
  /** How long an interrupted task, or a teardown, may go on before its thread is terminated. Default: 1 second. */
  readonly killAfter?: DurationInput | undefined
  /** Node's limits on the heap and stack of each thread. */
  readonly resourceLimits?: ResourceLimits | undefined
  /** Copied to each thread, for the module's `setup`, its tasks, and `workerData` of `node:worker_threads`. */
  readonly workerData?: unknown
  /** Node's command-line options for each thread. Default: those of this process. */
  readonly execArgv?: ReadonlyArray<string> | undefined
  /** Each thread's `process.env`, or `SHARE_ENV` of `node:worker_threads`. Default: a copy of this thread's. */
  readonly env?: Readonly<Record<string, string | undefined>> | typeof SHARE_ENV | undefined
  /** Each thread's `process.argv`, from index 2 on, as strings. */
  readonly argv?: ReadonlyArray<unknown> | undefined
}

/** What a pool is doing. All but `threads` count inputs. */
export interface Stats {
  /** The threads that exist, those that are starting or closing too. */
  readonly threads: number
  /** Accepted and not running. The inputs of a batch count as queued until its values have arrived. */
  readonly queued: number
  readonly running: number
  readonly succeeded: number
  /** Typed failures and defects. An input that was interrupted or withdrawn has neither succeeded nor failed. */
  readonly failed: number
}
