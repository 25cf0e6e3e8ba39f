/** Reading Streams and Queues, and making a Stream, on Effect 4. */
import type { NonEmptyReadonlyArray } from "effect/Array"
import * as Cause from "effect/Cause"
import * as Channel from "effect/Channel"
import * as Effect from "effect/Effect"
import * as Pulls from "effect/Pull"
import * as Queue from "effect/Queue"
import type * as Scope from "effect/Scope"
import * as Stream from "effect/Stream"

export type Buffer<A, E = never> = Queue.Dequeue<A, E | Cause.Done>

export type Parts<S> =
  S extends Queue.Dequeue<infer A, infer E>
    ? [A, Exclude<E, Cause.Done>, never]
    : S extends Stream.Stream<infer A, infer E, infer R>
      ? [A, E, R]
      : S extends AsyncIterable<infer A>
        ? [A, never, never]
        : [never, never, never]

/** Waits for some elements, or gives nothing at the end. */
export type Pull<A, E> = Effect.Effect<ReadonlyArray<A> | undefined, E>

/** How errors name what `isBuffer` accepts, and that with Streams. */
export const BUFFERS = "a Queue"
export const STREAMS = "a Stream or a Queue"

export const isBuffer: (value: unknown) => boolean = Queue.isDequeue

export const isStream: (value: unknown) => boolean = Stream.isStream

const untilDone = <A, E>(pull: Effect.Effect<ReadonlyArray<A>, E | Cause.Done>) =>
  Pulls.catchDone(pull, () => Effect.succeed(undefined)) as Pull<A, E>

export const pullFrom = <A, E>(stream: Stream.Stream<A, E>, scope: Scope.Scope): Effect.Effect<Pull<A, E>> =>
  Effect.map(Channel.toPullScoped(Stream.toChannel(stream), scope), untilDone<A, E>)

export const takeOne = <A, E>(buffer: Buffer<A, E>): Pull<A, E> =>
  // A Queue that is shut down or interrupted interrupts whoever uses it.
  Effect.catchCause(untilDone<A, E>(Queue.takeBetween(buffer, 1, 1)), (cause) =>
    Cause.hasInterruptsOnly(cause) && buffer.state._tag === "Done" ? Effect.succeed(undefined) : Effect.failCause(cause)
  )

/** Answers whether the buffer took the element. */
export const giveBack = (buffer: unknown, element: unknown): boolean =>
  Queue.isEnqueue(buffer) && Queue.offerUnsafe(buffer, element)

/** A Stream of the chunks that are pulled. `open` has the services of whoever runs it, and `scope` ends with it. */
export const fromPull = <A, E>(
  subject: string,
  open: (scope: Scope.Scope) => Effect.Effect<Pull<A, E>>
): Stream.Stream<A, E> => {
  // A Stream takes `Done` for its end, and would succeed with the values so far.
  const notDone = (reason: Cause.Reason<E>) =>
    Pulls.isDoneFailure(reason)
      ? Cause.makeDieReason(new Error(`${subject}: a task failed with Cause.Done, which a Stream cannot fail with`))
      : reason
  // Running a Stream makes a defect of a typed error that stands beside one.
  const fail = ({ reasons }: Cause.Cause<E>) => {
    const cause = Cause.fromReasons<E>(reasons.map(notDone))
    if (!Cause.hasFails(cause) || !Cause.hasDies(cause)) return Effect.failCause(cause)
    const log = Effect.logError(`${subject}: a panic beside the error that it fails with`, cause)
    return Effect.andThen(log, Effect.failCause(Cause.fromReasons(cause.reasons.filter(Cause.isFailReason))))
  }
  const toPull = (pull: Pull<A, E>) =>
    Effect.matchCauseEffect(pull, {
      onSuccess: (values) => (values ? Effect.succeed(values as NonEmptyReadonlyArray<A>) : Cause.done()),
      onFailure: fail
    })
  const channel = Channel.fromTransformBracket((_, __, scope) => Effect.map(open(scope), toPull))
  return Stream.fromChannel(channel) as Stream.Stream<A, E>
}
