/** The calling side: a ledger, with a writer and a watcher that keep it in step with the database. */
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as FiberRef from "effect/FiberRef"
import * as HashMap from "effect/HashMap"
import * as Option from "effect/Option"
import type * as Scope from "effect/Scope"
import * as Tracer from "effect/Tracer"
import { RemoteError } from "../Errors.js"
import type { Address } from "./address.js"
import * as Connection from "./connection.js"
import * as Envelope from "./envelope.js"
import { Ledger } from "./ledger.js"
import { pause, within } from "./time.js"
import * as Watcher from "./watcher.js"
import * as Writer from "./writer.js"

/** Checked options. Times are in milliseconds. */
export interface Settings {
  readonly address: Address
  readonly outageTimeout: number
  readonly cancelTimeout: number
}

const repeatCancelEvery = 250
// How long a closing client may spend on removing its jobs from a database that answers.
const maxTidying = 30_000

/** Connects, and gives the client's `run`. */
export const make = <I, A, E>(
  job: Envelope.Contract<I, A, E>,
  { address, cancelTimeout, outageTimeout }: Settings
): Effect.Effect<(input: I) => Effect.Effect<A, E | RemoteError>, RemoteError, Scope.Scope> =>
  Effect.gen(function* () {
    const { name } = job
    const codec = Envelope.make(job)
    const ledger = new Ledger()
    let closed: RemoteError | undefined

    const connection = yield* Connection.make({
      name,
      address,
      outageTimeout,
      onLink: () => ledger.resendAll(),
      onOverdue: (error) => ledger.failAll(error)
    })
    const repeatCancels = Effect.forever(Effect.map(pause(repeatCancelEvery), () => ledger.retryWithdrawn()))
    yield* connection.onEachLink((link) => Writer.run(ledger, link, name))
    yield* connection.onEachLink((link) => Watcher.follow(ledger, link, name))
    yield* connection.onEachLink((link) => Watcher.audit(ledger, link, name))
    yield* connection.onEachLink(() => repeatCancels)

    /** Waits for something that only the database can bring about, and so not while it is away. */
    const whileLinked = (wait: Effect.Effect<void>, millis: number) =>
      Effect.suspend(() => {
        const link = connection.current()
        return link === undefined ? Effect.void : within(Effect.raceFirst(wait, link.broken), millis)
      })

    yield* Effect.addFinalizer(() =>
      Effect.gen(function* () {
        closed = new RemoteError({ job: name, reason: "Closed", detail: "the client is closed" })
        ledger.failAll(closed)
        const allStopped = Effect.forEach([...ledger.withdrawn.values()], (gone) => gone.await, { discard: true })
        yield* whileLinked(ledger.written.await, maxTidying)
        yield* whileLinked(Effect.zipRight(allStopped, ledger.written.await), cancelTimeout)
        for (const id of ledger.withdrawn.keys()) ledger.forget(id)
      })
    )

    const exchange = (request: string) =>
      Effect.async<unknown, RemoteError>((resume) => {
        if (closed !== undefined) return resume(Effect.fail(closed))
        const call = ledger.add(request, resume)
        connection.hurry()
        return Effect.suspend(() => {
          const gone = ledger.withdraw(call)
          return gone === undefined ? Effect.void : whileLinked(gone.await, cancelTimeout)
        })
      })

    return (input) =>
      Effect.withFiberRuntime((fiber) => {
        const annotations = fiber.getFiberRef(FiberRef.currentLogAnnotations)
        const request = codec.writeRequest({
          input,
          parent: Option.getOrUndefined(Context.getOption(fiber.currentContext, Tracer.ParentSpan)),
          annotations: HashMap.isEmpty(annotations) ? undefined : Object.fromEntries(annotations)
        })
        return Effect.flatMap(Effect.flatMap(request, exchange), codec.readReply)
      })
  })
