/** FanIn's sources and targets, and the copy between them, on Effect 3. */
import * as Effect from "effect/Effect"
import * as Mailbox from "effect/Mailbox"
import * as Queue from "effect/Queue"
import * as Stream from "effect/Stream"
import type { Pacer } from "../engine/index.js"
import * as ends from "./ends.js"
import { pump } from "./pump.js"
import { isBuffer } from "./streams.js"

export type Target<A> =
  | Queue.Enqueue<A>
  | (Mailbox.ReadonlyMailbox<unknown, unknown> & { readonly offer: (element: A) => Effect.Effect<boolean> })

/** Deferreds and Latches are Effects. */
export type Done<E, R> = Effect.Effect<unknown, E, R>

export const awaitDone = (done: unknown): Effect.Effect<unknown, unknown> | undefined =>
  Effect.isEffect(done) ? (done as Effect.Effect<unknown, unknown>) : undefined

export const isTarget = (value: unknown): boolean => Queue.isEnqueue(value) || Mailbox.isMailbox(value)

export const awaitClosed = (target: unknown): Effect.Effect<unknown> => ends.toTarget(target).awaitClosed

/** Every source starts at once, so all that a buffer of them holds is taken together, before a shutdown can drop it. */
export const inChunks = (sources: unknown): unknown =>
  Queue.isDequeue(sources)
    ? Stream.fromQueue(sources)
    : Mailbox.isReadonlyMailbox(sources)
      ? Mailbox.toStream(sources)
      : sources

/** Copies until the source ends. If the target closes first, it runs `onClosed`, which must fail. */
export const copy = (
  source: unknown,
  target: unknown,
  pacer: Pacer,
  onClosed: Effect.Effect<never, unknown>
): Effect.Effect<void, unknown> => {
  const to = ends.toTarget(target)
  const move = (from: ends.From) =>
    Effect.flatMap(pump(from, to, pacer), (end) => (end === "target closed" ? onClosed : Effect.void))
  if (isBuffer(source)) return move(ends.fromBuffer(source))
  return Stream.runForEachChunk(source as Stream.Stream<unknown>, (chunk) => move(ends.fromChunk(chunk)))
}
