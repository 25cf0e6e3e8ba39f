/** Runs child pipelines on the engine. */
import * as Effect from "effect/Effect"
import { isBuffer } from "#effect/streams"
import { makeLocal } from "#effect/names"
import * as options from "../checks/options.js"
import { loop } from "../parallel/loop.js"
import { indexed, type Items } from "../sources/items.js"
import { KINDS, readerOf } from "../sources/readers.js"
import { type Action, named, type Place, top, type Work } from "./plan.js"

/** Children are plain effects, so this is how the `Pipeline.run` in one learns which step it belongs to. */
const currentPlace = makeLocal("@parallelizer/core/Pipeline/place", top)

/** Runs `f` with the place that it inherits. Pipelines that its own steps run inherit nothing. */
export const inPlace = (f: (place: Place) => Work): Work =>
  Effect.flatMap(currentPlace.get, (place) => (place === top ? f(top) : currentPlace.set(f(place), top)))

const supplyOf = (supplied: unknown): Work<Items> => {
  if (Effect.isEffect(supplied) && !isBuffer(supplied)) return Effect.flatMap(supplied as Work, supplyOf)
  const reader = typeof supplied === "string" ? undefined : readerOf<unknown, never>(supplied, "loose")
  const allowed = `a function that gives ${KINDS}`
  options.check(reader !== undefined, "supplier", allowed, supplied)
  return Effect.succeed(indexed(reader!))
}

export type Handler = (context: unknown, results: unknown) => Work

/** The Action of `fanOut` and `workerPool`. Without a handler nothing is kept of a child that has ended. */
export const runChildren = (
  concurrency: number | "unbounded",
  supplier: (context: unknown) => unknown,
  handler: Handler | undefined
): Action =>
  named((context, place) => {
    const subject = `Pipeline step "${place.path.at(-1)}"`
    const run = (child: Work, index: number) => {
      options.check(Effect.isEffect(child), "child", "an Effect, such as Pipeline.run(child, context)", child)
      const placed = currentPlace.set(child, place)
      if (handler !== undefined) return placed
      return Effect.matchCauseEffect(placed, {
        onSuccess: () => Effect.void,
        onFailure: (cause) => Effect.logError(`${subject}: child ${index} failed`, cause)
      })
    }
    return supplyOf(supplier(context)).pipe(
      Effect.flatMap((supply) =>
        loop(subject, () => supply, run, concurrency, handler === undefined ? "nothing" : "results")
      ),
      Effect.flatMap((results) => (handler === undefined ? Effect.void : handler(context, results)))
    )
  })
