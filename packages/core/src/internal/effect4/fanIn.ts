/** FanIn's sources and targets, and the copy between them, on Effect 4. */
import * as Deferred from "effect/Deferred"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import { constVoid } from "effect/Function"
import * as Latch from "effect/Latch"
import * as Queue from "effect/Queue"
import * as Stream from "effect/Stream"
import type { Pacer } from "../engine/index.js"
import { giveBack, takeOne } from "./streams.js"

export type Target<A> = Queue.Enqueue<A, never>

// oxlint-disable-next-line typescript/no-explicit-any -- A Deferred is invariant, and its value is of no interest.
export type Done<E, R> = Effect.Effect<unknown, E, R> | Latch.Latch | Deferred.Deferred<any, E>

export const awaitDone = (done: unknown): Effect.Effect<unknown, unknown> | undefined => {
  if (Deferred.isDeferred(done)) return Deferred.await(done)
  if (Latch.isLatch(done)) return done.await
  return Effect.isEffect(done) ? (done as Effect.Effect<unknown, unknown>) : undefined
}

export const isTarget: (value: unknown) => boolean = Queue.isEnqueue

export const awaitClosed = (target: unknown): Effect.Effect<unknown> =>
  Effect.exit(Queue.await(target as Queue.Queue<unknown>))

/** Every source starts at once, so all that a Queue of them holds is taken together, before a shutdown can drop it. */
export const inChunks = (sources: unknown): unknown => {
  if (!Queue.isDequeue(sources)) return sources
  const more = (first: ReadonlyArray<unknown>) => {
    const all = [...first]
    for (let next = Queue.takeUnsafe(sources); next?._tag === "Success"; next = Queue.takeUnsafe(sources))
      all.push(next.value)
    return [all, undefined] as const
  }
  return Stream.flattenIterable(
    Stream.unfold(undefined, () => Effect.map(takeOne(sources), (first) => first && more(first)))
  )
}

/** Copies until the source ends. If the target closes first, it runs `onClosed`, which must fail. */
export const copy = (
  source: unknown,
  target: unknown,
  pacer: Pacer,
  onClosed: Effect.Effect<never, unknown>
): Effect.Effect<void, unknown> => {
  const to = target as Queue.Enqueue<unknown>
  const isClosed = () => to.state._tag !== "Open"
  const pace = Effect.suspend((): Effect.Effect<unknown, unknown> =>
    isClosed() ? onClosed : (pacer.overdue() ?? Effect.void)
  )
  if (!Queue.isDequeue(source)) {
    return Stream.runForEach(source as Stream.Stream<unknown>, (element) =>
      Effect.andThen(pace, Queue.offer(to, element))
    )
  }

  const offer = (element: unknown) =>
    Effect.flatMap(Queue.offer(to, element), (isTaken) =>
      isTaken || !isClosed() || giveBack(source, element)
        ? Effect.void
        : Effect.logWarning("FanIn: the target closed, and the source cannot take this back", element)
    )
  let hasEnded = false
  // An interrupted `take` leaves its element in the Queue. One that waits for room does so on a fiber that nothing stops.
  const move = Effect.uninterruptibleMask((restore) =>
    Effect.flatMap(restore(takeOne(source)), (elements): Effect.Effect<unknown> => {
      hasEnded = elements === undefined
      if (elements === undefined || Queue.offerUnsafe(to, elements[0])) return Effect.void
      return Effect.flatMap(Effect.forkDetach(offer(elements[0]), { startImmediately: true }), (fiber) =>
        restore(Fiber.await(fiber))
      )
    })
  )
  const step = Effect.andThen(pace, move)
  return Effect.whileLoop({ while: () => !hasEnded, body: () => step, step: constVoid })
}
