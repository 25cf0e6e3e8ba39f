import * as Cause from "effect/Cause"
import * as Channel from "effect/Channel"
import * as Chunk from "effect/Chunk"
import * as Effect from "effect/Effect"
import { constVoid } from "effect/Function"
import * as Option from "effect/Option"
import * as Stream from "effect/Stream"
import type { Concurrency } from "effect/Types"
import type { Engine } from "./engine/Engine.js"
import * as lifecycle from "./engine/lifecycle.js"
import { Failures } from "./Failures.js"
import { endSource, forkSource, submitChunk } from "./feed.js"
import * as options from "./options.js"
import { Condition } from "./Signal.js"

export interface Options {
  readonly concurrency?: Concurrency | undefined
  readonly order?: "input" | "completed" | undefined
  readonly buffer?: number | undefined
}

const SUBJECT = "Parallel.stream"

/** The values between the tasks and the consumer. `room` is how many more inputs may be read. */
class Window<B> {
  readonly changed = new Condition()
  readonly widened = new Condition()
  private due: Array<B> = []
  /** Values that wait for an earlier one, by index. */
  private readonly early = new Map<number, B>()
  private nextIndex = 0
  private handedOut = 0

  constructor(
    public room: number,
    private readonly ordered: boolean
  ) {}

  put(index: number, value: B): void {
    if (this.ordered && index !== this.nextIndex) return void this.early.set(index, value)
    this.due.push(value)
    for (this.nextIndex++; this.early.size > 0 && this.early.has(this.nextIndex); this.nextIndex++) {
      this.due.push(this.early.get(this.nextIndex)!)
      this.early.delete(this.nextIndex)
    }
    this.changed.notify()
  }

  /** The values whose turn has come. The first counts as consumed now, and the rest when the consumer is back. */
  take(): Array<B> {
    const values = this.due
    const first = Math.min(values.length, 1)
    if (first > 0) this.due = []
    if (this.handedOut + first > 0) this.widened.notify()
    this.room += this.handedOut + first
    this.handedOut = values.length - first
    return values
  }
}

/** Submits the stream's elements, and pulls it only while the window has room. */
const source = <A, B, E, R>(
  self: Stream.Stream<A, E, R>,
  engine: Engine<A, B, E, void, E>,
  window: Window<B>
): Effect.Effect<void, E, R> =>
  Stream.runForEachChunk(self, (chunk) => {
    const inputs = Chunk.toReadonlyArray(chunk)
    let next = 0
    return Effect.whileLoop({
      while: () => next < inputs.length || window.room === 0,
      body: () => {
        if (window.room === 0) return window.widened.next().await()
        const some = inputs.slice(next, next + window.room)
        next += some.length
        window.room -= some.length
        return submitChunk(engine, some)
      },
      step: constVoid
    })
  })

export const stream = <A, E, R, B, E2, R2>(
  self: Stream.Stream<A, E, R>,
  f: (value: A, index: number) => Effect.Effect<B, E2, R2>,
  given: Options = {}
): Stream.Stream<B, E | E2, R | R2> =>
  Effect.gen(function* () {
    const { order = "input" } = given
    options.check(order === "input" || order === "completed", "order", '"input" or "completed"', order)
    const concurrency = yield* Effect.withFiberRuntime<number>((fiber) =>
      Effect.succeed(options.concurrency(given.concurrency, fiber))
    )
    const buffer = options.bound("buffer", 1, given.buffer ?? Math.max(2 * concurrency, 16))
    const window = new Window<B>(buffer, order === "input")
    const failures = new Failures<E | E2>()
    yield* Effect.addFinalizer(() => failures.logRest(SUBJECT))

    const engine = yield* lifecycle.make<A, B, E | E2, void, E | E2>(
      (_, engine) => ({
        subject: SUBJECT,
        concurrency,
        // The window bounds the backlog. If there is none, inputs are read only as they can start.
        capacity: buffer === Infinity ? 0 : Infinity,
        run: f as (value: A, index: number) => Effect.Effect<B, E2>,
        onResult: (result, { index }) => {
          if (result._tag === "Success") window.put(index, result.value)
          else if (result._tag === "Panic" || engine().state._tag !== "Aborting") {
            failures.add(result)
            engine().stop()
          }
        },
        onOutcome: () => window.changed.notify()
      }),
      false
    )
    yield* Effect.acquireRelease(forkSource(engine, source<A, B, E | E2, R>(self, engine, window)), endSource(engine))

    const pull: Effect.Effect<Chunk.Chunk<B>, Option.Option<never>> = Effect.suspend(() => {
      const values = window.take()
      if (values.length > 0) return Effect.succeed(Chunk.unsafeFromArray(values))
      if (engine.outcome.value !== undefined) return Effect.fail(Option.none())
      return Effect.flatMap(window.changed.next().await(), () => pull)
    })
    const end = Effect.flatMap(lifecycle.outcome(engine), () => {
      const cause = failures.take()
      return cause === undefined ? Effect.void : Effect.failCause(cause)
    })
    // Of a cause with both a typed error and a defect, running a Stream keeps the error alone. And Stream's own
    // constructors would turn that error into an Option, so this is a Channel.
    const logMixed = (cause: Cause.Cause<E | E2>) =>
      Cause.isFailure(cause) && Cause.isDie(cause)
        ? Effect.logError(`${SUBJECT}: a panic beside the error that it fails with`, cause)
        : Effect.void
    const last: Stream.Stream<never, E | E2> = Stream.fromChannel(
      Channel.fromEffect(Effect.tapErrorCause(end, logMixed))
    )
    return Stream.concat(Stream.repeatEffectChunkOption(pull), last)
  }).pipe(Stream.unwrapScoped)
