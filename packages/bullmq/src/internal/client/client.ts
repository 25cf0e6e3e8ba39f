/** The calling side: a ledger, with a writer and a watcher that keep it in step with the database. */
import { InvalidOptionError } from "@parallelizer/core/Errors"
import { QueueEvents, QueueEventsProducer } from "bullmq"
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import { callback } from "#effect/fibers"
import { type DurationInput, withCaller } from "#effect/names"
import { RemoteError } from "../../Errors.js"
import type { Address, Place } from "../address.js"
import * as Connection from "../database/connection.js"
import type { Workshop } from "../database/link.js"
import * as Envelope from "../envelope.js"
import * as Options from "../options.js"
import { pause, timers, within } from "../time.js"
import { jobId, plain, type Terms } from "./job.js"
import { Ledger } from "./ledger.js"
import { Stopping } from "./stopping.js"
import * as Watcher from "./watcher.js"
import * as Writer from "./writer.js"

/** Checked options. Times are in milliseconds. */
export interface Settings<I> {
  readonly address: Address
  readonly place: Place
  readonly outageTimeout: number
  readonly cancelTimeout: number
  readonly pack: { readonly size: number; readonly within: number } | undefined
  readonly id: ((input: I) => string) | undefined
}

interface CallOptions {
  readonly priority?: number | undefined
  readonly delay?: DurationInput | undefined
}

const repeatCancelEvery = 250
// How long a closing client may spend on removing its jobs from a database that answers.
const maxTidying = 30_000
// BullMQ keeps a job's time of starting in 41 bits.
const maxDelay = 3650 * 24 * 60 * 60 * 1000

const termsOf = <I>(idOf: Settings<I>["id"], input: I, options: CallOptions | undefined): Terms => {
  // `Effect.forEach(inputs, client.run)` passes an index here, which has neither field.
  const priority = options?.priority === undefined ? 0 : Options.priority(options.priority)
  const delay = options?.delay === undefined ? 0 : Options.millis("delay", options.delay, 0, maxDelay)
  if (idOf === undefined) return priority === 0 && delay === 0 ? plain : { priority, delay }
  const id: unknown = idOf(input)
  if (typeof id === "string") return { id: jobId(id), priority, delay }
  throw new InvalidOptionError({ option: "id", allowed: "a function that gives a string", given: id })
}

/** Connects, and gives the client's `run`. */
export const make = <I, A, E>(
  job: Envelope.Contract<I, A, E>,
  { address, cancelTimeout, id, outageTimeout, pack, place }: Settings<I>
): Effect.Effect<(input: I, options?: CallOptions) => Effect.Effect<A, E | RemoteError>, RemoteError, Scope.Scope> =>
  Effect.gen(function* () {
    const { name } = job
    const codec = Envelope.make(job)
    const setTimer = yield* timers
    const ledger = new Ledger(pack && { ...pack, setTimer })
    const stopping = new Stopping(setTimer, cancelTimeout)
    let closed: RemoteError | undefined

    const build = ({ adopt, backend, cancellations, layout, options, queue }: Workshop): Writer.Outlet => {
      Watcher.listen(ledger, adopt(new QueueEvents(queue.name, { ...options, blockingTimeout: 1000 }, backend)))
      return { queue, layout, cancellations: adopt(new QueueEventsProducer(cancellations, options, backend)) }
    }
    const connection = yield* Connection.make({
      name,
      address,
      place,
      build,
      outageTimeout,
      onLink: () => ledger.resendAll(),
      onOverdue: (error) => ledger.failAll(error)
    })
    const repeatCancellations = Effect.ensuring(
      Effect.forever(Effect.map(pause(repeatCancelEvery), () => ledger.repeatCancellations())),
      Effect.sync(() => stopping.releaseAll())
    )
    yield* connection.onEachLink((link) => Writer.run(ledger, link))
    yield* connection.onEachLink((link) => Watcher.run(ledger, link, name))
    yield* connection.onEachLink(() => repeatCancellations)

    /** Waits for something that only the database can bring about, and so not while it is away. */
    const whileLinked = (wait: Effect.Effect<unknown>, millis: number) =>
      Effect.suspend(() => {
        const link = connection.current()
        return link === undefined ? Effect.void : within(Effect.raceFirst(wait, link.broken), millis)
      })
    const allStopped = Effect.gen(function* () {
      while (ledger.withdrawn.size > 0) yield* pause(5)
      yield* ledger.written.await
    })

    yield* Effect.addFinalizer(() =>
      Effect.gen(function* () {
        closed = new RemoteError({ job: name, reason: "Closed", detail: "the client is closed" })
        ledger.failAll(closed)
        yield* whileLinked(ledger.written.await, maxTidying)
        // A database that refused new jobs, which ends a link, may well let the old ones be removed.
        if (connection.current() === undefined && ledger.withdrawn.size + ledger.settled.size > 0) {
          yield* connection.tryAgain
          yield* whileLinked(ledger.written.await, maxTidying)
        }
        if (ledger.withdrawn.size > 0) yield* whileLinked(allStopped, cancelTimeout)
        stopping.releaseAll()
      })
    )

    const exchange = (request: string, terms: Terms) =>
      callback<unknown, RemoteError>((resume) => {
        if (closed !== undefined) return resume(Effect.fail(closed))
        const call = ledger.add(request, resume, terms)
        connection.hurry()
        return Effect.suspend(() =>
          ledger.withdraw(call) && connection.current() !== undefined ? stopping.await(call) : Effect.void
        )
      })

    return (input, options) =>
      withCaller((parent, annotations) => {
        const terms = termsOf(id, input, options)
        const request = codec.writeRequest({ input, parent, annotations })
        return Effect.flatMap(
          Effect.flatMap(request, (text) => exchange(text, terms)),
          codec.readReply
        )
      })
  })
