/** A live line on a terminal that shows how far a Worker, or anything else with `stats`, has come. */
import { hasDies } from "#effect/names"
import * as Clock from "effect/Clock"
import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import type * as Scope from "effect/Scope"
import { check, checkInteger } from "./internal/options.js"
import { format } from "./internal/progress/format.js"
import { Rate } from "./internal/progress/Rate.js"
import * as screen from "./internal/progress/screen.js"

/** What is read of `stats`. */
export interface Counts {
  readonly queued: number
  readonly running: number
  readonly succeeded: number
  readonly failed: number
  readonly lending?: number | undefined
  readonly panicked?: number | undefined
  readonly interrupted?: number | undefined
  readonly paused?: boolean | undefined
}

/** A Worker, Serializer, Batcher or pool of threads, its `stats`, or any other Effect of counts. */
export type Source<R = never> = { readonly stats: Effect.Effect<Counts, never, R> } | Effect.Effect<Counts, never, R>

/** Options of `show`. A bad one is an `InvalidOptionError` defect, on a terminal or not. */
export interface Options {
  /** Stands at the start of the line. */
  readonly label?: string | undefined
  /** How many inputs to expect, if they are not all accepted at once. The total shown grows past it when more are. */
  readonly total?: number | undefined
  /** Leaves the last state on the screen. Default: the line is erased. */
  readonly keep?: boolean | undefined
  /** Where to draw. Default: `process.stderr`. */
  readonly stream?: NodeJS.WritableStream | undefined
}

const FRAME = "100 millis"

/**
 * Shows the line until the scope ends, and returns at once. Whatever the process writes to the terminal meanwhile
 * appears above it. If the stream is no terminal, nothing is written and nothing runs.
 *
 * @example
 * ```ts
 * import { Worker } from "@parallelizer/core"
 * import { Progress } from "@parallelizer/node"
 * import { Effect } from "effect"
 *
 * const program = Effect.gen(function* () {
 *   const worker = yield* Worker.make((millis: number) => Effect.sleep(millis), { concurrency: 2 })
 *   yield* Progress.show(worker, { label: "naps" })
 *   yield* worker.callAll([10, 20, 30])
 *   yield* worker.wait
 * })
 * await Effect.runPromise(Effect.scoped(program))
 * ```
 */
export const show = <R = never>(
  source: Source<R>,
  options: Options = {}
): Effect.Effect<void, never, R | Scope.Scope> =>
  Effect.gen(function* () {
    const { keep = false, label = "", stream = process.stderr, total = 0 } = options
    const stats = (Predicate.hasProperty(source, "stats") ? source.stats : source) as Effect.Effect<Counts, never, R>
    check(Effect.isEffect(stats), "source", "a Worker, something else with stats, or an Effect of stats", source)
    check(typeof label === "string", "label", "a string", label)
    checkInteger("total", 0, total)
    check(typeof keep === "boolean", "keep", "a boolean", keep)
    check(Predicate.hasProperty(stream, "write"), "stream", "a writable stream", stream)
    if (!screen.isTerminal(stream)) return

    const line = yield* screen.line(stream, keep)
    const rate = new Rate()
    const draw = Effect.zipWith(stats, Clock.currentTimeMillis, (counts, now) => {
      const { interrupted = 0, lending = 0, panicked = 0, paused = false } = counts
      const failed = counts.failed + panicked
      const done = counts.succeeded + failed + interrupted
      const outstanding = counts.queued + counts.running + lending
      const perSecond = rate.update(now, done, outstanding === 0)
      const state = { label, done, total: Math.max(total, done + outstanding), failed, interrupted, paused, perSecond }
      line.set(format(state, line.width()))
    })
    yield* draw
    if (keep) yield* Effect.addFinalizer(() => draw)
    yield* Effect.forever(Effect.delay(draw, FRAME)).pipe(
      Effect.onError((cause) =>
        hasDies(cause) ? Effect.logError("Progress: reading the stats panicked", cause) : Effect.void
      ),
      Effect.interruptible,
      Effect.forkScoped
    )
  })
