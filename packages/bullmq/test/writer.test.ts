import { expect, it } from "@effect/vitest"
import { Effect, Function } from "effect"
import type { Database } from "../dist/internal/drivers.js"
import { Ledger } from "../dist/internal/ledger.js"
import type { Link } from "../dist/internal/link.js"
import * as Writer from "../dist/internal/writer.js"
import { range } from "./harness.js"

/** The sizes of the batches in which requests that are made together get added. */
const batchesOf = (requests: ReadonlyArray<string>) =>
  Effect.gen(function* () {
    const sizes: Array<number> = []
    const database = { jobs: { addJobs: async (jobs: Array<unknown>) => sizes.push(jobs.length) } }
    const link: Omit<Link, "send"> = {
      request: (send) => Effect.promise(() => send(database as unknown as Database)),
      isBroken: () => false,
      broken: Effect.never
    }
    const ledger = new Ledger()
    yield* Effect.fork(Writer.run(ledger, link as Link, "job"))
    for (const request of requests) {
      ledger.add(request, Function.constVoid)
      yield* Effect.yieldNow()
    }
    yield* ledger.written.await
    return sizes
  })

it.effect("adds calls that are made together in bulk", () =>
  Effect.gen(function* () {
    expect(yield* batchesOf(range(620).map(String))).toEqual([500, 120])
  })
)

it.effect("keeps a batch of large requests small", () =>
  Effect.gen(function* () {
    expect(yield* batchesOf(range(6).map(() => "x".repeat(1_000_000)))).toEqual([4, 2])
  })
)
