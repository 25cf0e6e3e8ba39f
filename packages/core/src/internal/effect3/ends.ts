/** Queues and Mailboxes behind one face, as the two ends of a copy. */
import * as Chunk from "effect/Chunk"
import * as Effect from "effect/Effect"
import type * as Mailbox from "effect/Mailbox"
import * as Option from "effect/Option"
import * as Queue from "effect/Queue"
import * as streams from "./streams.js"

export interface From {
  /** Waits for the next element, or gives none at the end. */
  readonly take: Effect.Effect<Option.Option<unknown>, unknown>
  /** Takes an element back if it can. Left out where the elements need not be kept. */
  readonly giveBack?: ((element: unknown) => boolean) | undefined
}

export interface To {
  /** Waits for room. Answers false if the target has closed, and true if it took the element or chose to drop it. */
  readonly offer: (element: unknown) => Effect.Effect<boolean>
  readonly isClosed: () => boolean
  readonly awaitClosed: Effect.Effect<unknown>
}

// A Queue that is shut down interrupts whoever uses it.
const orIfShutDown = <A>(queue: Queue.BaseQueue, effect: Effect.Effect<A>, value: A): Effect.Effect<A> =>
  Effect.catchAllCause(effect, (cause) => (queue.isActive() ? Effect.failCause(cause) : Effect.succeed(value)))

export const fromBuffer = (source: unknown): From => {
  const giveBack = (element: unknown) => streams.giveBack(source, element)
  if (Queue.isDequeue(source))
    return { take: orIfShutDown(source, Effect.asSome(source.take), Option.none()), giveBack }
  // Not `take`, which fails at the end with an error that the Mailbox could also have failed with.
  const one = (source as Mailbox.ReadonlyMailbox<unknown, unknown>).takeN(1)
  return { take: Effect.map(one, ([elements]) => Chunk.head(elements)), giveBack }
}

export const fromChunk = (chunk: Chunk.Chunk<unknown>): From => {
  const elements = Chunk.toReadonlyArray(chunk)
  let index = 0
  return { take: Effect.sync(() => (index < elements.length ? Option.some(elements[index++]) : Option.none())) }
}

export const toTarget = (target: unknown): To => {
  if (Queue.isEnqueue(target)) {
    return {
      offer: (element) => orIfShutDown(target, Effect.as(target.offer(element), true), false),
      isClosed: () => !target.isActive(),
      awaitClosed: target.awaitShutdown
    }
  }
  const mailbox = target as Mailbox.Mailbox<unknown, unknown>
  // `offer` answers false both when the Mailbox has ended and when a dropping one is full. `offerAll` tells them
  // apart: only one that has ended hands the very same Chunk back.
  const isDropped = (chunk: Chunk.Chunk<unknown>) => Effect.map(mailbox.offerAll(chunk), (rest) => rest !== chunk)
  return {
    offer: (element) =>
      Effect.flatMap(mailbox.offer(element), (taken) => (taken ? Effect.succeed(true) : isDropped(Chunk.of(element)))),
    isClosed: () => Option.isNone(mailbox.unsafeSize()),
    awaitClosed: Effect.exit(mailbox.await)
  }
}
