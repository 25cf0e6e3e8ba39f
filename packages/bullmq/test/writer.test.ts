import { expect, it } from "@effect/vitest"
import { Effect, Function } from "effect"
import { Ledger } from "../dist/internal/client/ledger.js"
import * as Writer from "../dist/internal/client/writer.js"
import type { Link } from "../dist/internal/database/link.js"
import { range } from "./harness.js"

/** The sizes of the batches in which requests that are made together get added. */
const batchesOf = (requests: ReadonlyArray<string>) =>
  Effect.gen(function* () {
    const sizes: Array<number> = []
    const outlet = { queue: { addBulk: async (jobs: Array<unknown>) => sizes.push(jobs.length) } }
    const link: Partial<Link<Writer.Outlet>> = {
      request: (send) => Effect.promise(() => send(outlet as unknown as Writer.Outlet)),
      isBroken: () => false
    }
    const ledger = new Ledger()
    yield* Effect.fork(Writer.run(ledger, link as Link<Writer.Outlet>))
    for (const request of requests) {
      ledger.add(request, Function.constVoid)
      // Callers are fibers of their own, so microtasks run between their calls.
      yield* Effect.promise(() => Promise.resolve())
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
