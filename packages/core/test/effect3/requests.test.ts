// For Effect 3 alone, which batches only the requests of one `forEach`. Effect 4 gathers them by time.
import { expect, it } from "@effect/vitest"
import { Worker } from "@parallelizer/core"
import { Effect, Request, RequestResolver } from "effect"

interface Lookup extends Request.Request<number> {
  readonly id: number
}

it.effect("Effect.request does not batch the lookups of several tasks", () =>
  Effect.gen(function* () {
    const sizes: Array<number> = []
    const resolver = RequestResolver.makeBatched((batch: ReadonlyArray<Lookup>) => {
      sizes.push(batch.length)
      return Effect.forEach(batch, (request) => Request.succeed(request, request.id), { discard: true })
    })
    const lookup = (id: number) => Effect.request(Request.of<Lookup>()({ id }), resolver)
    yield* Effect.withRequestBatching(Worker.run(lookup, [0, 1, 2, 3], { concurrency: 4 }), true)
    expect(sizes).toEqual([1, 1, 1, 1])
  })
)
