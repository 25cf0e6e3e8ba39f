/** A pool's calls, as Effects and Streams. */
import { callback, catchCause, errorsOf, hasDies, hasInterruptsOnly } from "#effect/names"
import { fromPull, isEnd, unwrapScoped } from "#effect/streams"
import * as Effect from "effect/Effect"
import type * as Exit from "effect/Exit"
import * as Stream from "effect/Stream"
import type { Call, Order } from "./Call.js"
import type { Dispatcher } from "./Dispatcher.js"

/** Waits until nothing of the call runs. A defect is logged, since the caller is no longer there to receive it. */
const cancel = (dispatcher: Dispatcher, call: Call): Effect.Effect<void> =>
  callback((resume) =>
    dispatcher.cancel(call, () =>
      resume(
        call.cause !== undefined && hasDies(call.cause)
          ? Effect.logError("A task died in its thread after its caller was interrupted", call.cause)
          : Effect.void
      )
    )
  )

/**
 * Interruption withdraws what has not started, aborts what has, and waits for that to end. This is `callback` with
 * a cleanup, spelled out because that takes more steps when all goes well, and those are most of the cost of `run`.
 */
export const submit = (dispatcher: Dispatcher, order: Order): Effect.Effect<unknown, unknown> =>
  Effect.uninterruptibleMask((restore) => {
    let call: Call | undefined
    const ended = callback<unknown, unknown>((resume) => {
      call = dispatcher.submit(order, resume)
    })
    return catchCause(restore(ended), (cause) =>
      call !== undefined && hasInterruptsOnly(cause)
        ? Effect.andThen(cancel(dispatcher, call), Effect.failCause(cause))
        : Effect.failCause(cause)
    )
  })

/** Holds what a generator has yielded until it is pulled. The thread hears of each pull, and stays only so far ahead. */
class Reader {
  private readonly call: Call
  private values: Array<unknown> = []
  private exit: Exit.Exit<unknown, unknown> | undefined = undefined
  private isExitDelivered = false
  private onTaken: ((count: number) => void) | undefined = undefined
  private wake: (() => void) | undefined = undefined

  constructor(
    private readonly dispatcher: Dispatcher,
    order: Order
  ) {
    this.call = dispatcher.submit(order, (exit) => {
      this.exit = exit
      this.wake?.()
    })
    this.call.onValues = (values, onTaken) => {
      this.values.push(...values)
      this.onTaken = onTaken
      this.wake?.()
    }
  }

  /** All the values, and then the task's failure if it had one. */
  get stream(): Stream.Stream<unknown, unknown> {
    const outcome = Stream.suspend(() => {
      this.isExitDelivered = true
      if (this.exit?._tag !== "Failure") return Stream.empty
      if (!errorsOf(this.exit.cause).some(isEnd)) return Stream.failCause(this.exit.cause)
      // The Stream would succeed with the values so far.
      return Stream.die(new Error("Threads: a task failed with Cause.Done, which a Stream cannot fail with"))
    })
    return Stream.concat(fromPull(Effect.suspend(() => this.pull())), outcome)
  }

  close(): Effect.Effect<void> {
    return this.isExitDelivered ? Effect.void : cancel(this.dispatcher, this.call)
  }

  /** Values are taken only after the wait, so an interrupted pull loses none. */
  private pull(): Effect.Effect<ReadonlyArray<unknown>> {
    const { values } = this
    if (values.length > 0) {
      this.values = []
      this.onTaken?.(values.length)
      return Effect.succeed(values)
    }
    if (this.exit !== undefined) return Effect.succeed([])
    return callback((resume) => {
      this.wake = () => {
        this.wake = undefined
        resume(Effect.suspend(() => this.pull()))
      }
      if (this.values.length > 0 || this.exit !== undefined) this.wake()
    })
  }
}

/** Each run of the Stream is one call. Ending it early is an interruption of that call. */
export const stream = (dispatcher: Dispatcher, order: Order): Stream.Stream<unknown, unknown> =>
  Effect.acquireRelease(
    Effect.sync(() => new Reader(dispatcher, order)),
    (reader) => reader.close()
  ).pipe(
    Effect.map((reader) => reader.stream),
    unwrapScoped
  )
