// The Runner. It is given its `run`, and does not know where that executes.
import type { RemoteError } from "@parallelizer/bullmq/Errors"
import type { Journal } from "@parallelizer/core/Journal"
import * as Result from "@parallelizer/core/Result"
import * as Runner from "@parallelizer/core/Runner"
import * as Worker from "@parallelizer/core/Worker"
import * as Effect from "effect/Effect"
import type { Range, TooWide } from "./task.js"

export type Run = (range: Range) => Effect.Effect<number, TooWide | RemoteError>

export interface Tally {
  readonly primes: number
  readonly ranges: number
}

const primes = (run: Run) =>
  Runner.fold({
    run,
    initial: { primes: 0, ranges: 0 },
    integrate: (tally, result, { from, to }, worker) =>
      Result.toEffect(result).pipe(
        Effect.map((count) => ({ primes: tally.primes + count, ranges: tally.ranges + 1 })),
        // Any other failure fails `integrate`, and with it the worker.
        Effect.catchTag("TooWide", ({ splitAt }) =>
          worker
            .callAll([
              { from, to: splitAt },
              { from: splitAt, to }
            ])
            .pipe(Effect.orDie, Effect.as(tally))
        )
      )
  })

/** The concurrency is how many calls are in flight, so it has to cover the slots of all servers together. */
export const countPrimes = (
  run: Run,
  below: number,
  journal: Journal<Range, number> | undefined
): Effect.Effect<Tally, RemoteError> => Worker.run(primes(run), [{ from: 0, to: below }], { concurrency: 64, journal })
