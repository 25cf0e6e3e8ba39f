/** Reading Streams, Queues and Mailboxes, and making a Stream, on Effect 3. */
import * as Cause from "effect/Cause"
import * as Channel from "effect/Channel"
import * as Chunk from "effect/Chunk"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Mailbox from "effect/Mailbox"
import * as Predicate from "effect/Predicate"
import * as Queue from "effect/Queue"
import type * as Scope from "effect/Scope"
import * as Stream from "effect/Stream"

export type Buffer<A, E = never> = Queue.Dequeue<A> | Mailbox.ReadonlyMailbox<A, E>

/** Queues and Mailboxes come first, since they are Streams too. */
export type Parts<S> =
  S extends Mailbox.ReadonlyMailbox<infer A, infer E>
    ? [A, E, never]
    : S extends Queue.Dequeue<infer A>
      ? [A, never, never]
      : S extends Stream.Stream<infer A, infer E, infer R>
        ? [A, E, R]
        : S extends AsyncIterable<infer A>
          ? [A, never, never]
          : [never, never, never]

/** Waits for some elements, or gives nothing at the end. */
export type Pull<A, E> = Effect.Effect<ReadonlyArray<A> | undefined, E>

/** How errors name what `isBuffer` accepts, and that with Streams. */
export const BUFFERS = "a Queue or a Mailbox"
export const STREAMS = "a Stream, a Queue or a Mailbox"

export const isBuffer = (value: unknown): boolean => Queue.isDequeue(value) || Mailbox.isReadonlyMailbox(value)

/** Every Effect is a Stream of its one value too. */
export const isStream = (value: unknown): boolean => Predicate.hasProperty(value, Stream.StreamTypeId)

/** Not `Stream.toPull`, which drops a defect that stands beside a typed error. The last finalizers wait for the scope. */
export const pullFrom = <A, E>(stream: Stream.Stream<A, E>, scope: Scope.Scope): Effect.Effect<Pull<A, E>> =>
  Effect.map(
    Channel.toPullIn(Stream.toChannel(stream), scope),
    Effect.map((step) => (step._tag === "Left" ? undefined : Chunk.toReadonlyArray(step.right)))
  )

export const takeOne = <A, E>(buffer: Buffer<A, E>): Pull<A, E> =>
  Queue.isDequeue(buffer)
    ? Effect.matchCauseEffect((buffer as Queue.Dequeue<A>).take, {
        onSuccess: (element) => Effect.succeed([element]),
        // A Queue that is shut down interrupts whoever uses it.
        onFailure: (cause) => (buffer.isActive() ? Exit.failCause(cause) : Exit.succeed(undefined))
      })
    : Effect.map((buffer as Mailbox.ReadonlyMailbox<A, E>).takeN(1), ([elements, isDone]) =>
        isDone && elements.length === 0 ? undefined : Chunk.toReadonlyArray(elements)
      )

/** Answers whether the buffer took the element. */
export const giveBack = (buffer: unknown, element: unknown): boolean =>
  (Queue.isEnqueue(buffer) || Mailbox.isMailbox(buffer)) && (buffer as Queue.Enqueue<unknown>).unsafeOffer(element)

/** A Stream of the chunks that are pulled. `open` has the services of whoever runs it, and `scope` ends with it. */
export const fromPull = <A, E>(
  subject: string,
  open: (scope: Scope.Scope) => Effect.Effect<Pull<A, E>>
): Stream.Stream<A, E> => {
  // Of a cause with both a typed error and a defect, running a Stream keeps the error alone.
  const logMixed = (cause: Cause.Cause<E>) =>
    Cause.isFailure(cause) && Cause.isDie(cause)
      ? Effect.logError(`${subject}: a panic beside the error that it fails with`, cause)
      : Effect.void
  const toStream = (pull: Pull<A, E>) => {
    const loop: Channel.Channel<Chunk.Chunk<A>, unknown, E> = Channel.flatMap(
      Channel.fromEffect(Effect.tapErrorCause(pull, logMixed)),
      (values) => (values ? Channel.flatMap(Channel.write(Chunk.unsafeFromArray(values)), () => loop) : Channel.void)
    )
    return Stream.fromChannel(loop)
  }
  return Stream.unwrapScopedWith((scope) => Effect.map(open(scope), toStream))
}
