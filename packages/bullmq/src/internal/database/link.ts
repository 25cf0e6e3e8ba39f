/** One life of a client's or a server's BullMQ objects: from connecting to the first error, after which all fails. */
import { Queue, type QueueOptions } from "bullmq"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import { constVoid } from "effect/Function"
import type * as Scope from "effect/Scope"
import { callback, makeLatch } from "#effect/fibers"
import type { Address, Place } from "../address.js"
import type { Layout } from "./inside.js"
import { lookEvery, Silence } from "./silence.js"
import { type Dedicated, type Driver, type Materials, share } from "./transport.js"

/** Why a link ended. `error` may be a driver's, so it is never shown as it is. */
export interface Broken {
  readonly error: unknown
  /** How long the database had been silent, in milliseconds. */
  readonly silence: number
}

/** What clients and servers both have. */
export interface Database {
  readonly queue: Queue
  readonly layout: Layout
}

interface Part {
  readonly closing?: Promise<void> | undefined
  on(event: "error", listener: (error: Error) => void): unknown
  waitUntilReady(): Promise<unknown>
  close(force?: boolean): Promise<void>
}

/** What a role makes its own objects with. */
export interface Workshop extends Database {
  readonly options: QueueOptions
  readonly backend: Materials["backend"]
  /** The queue in whose events clients ask servers to interrupt jobs. It is apart, so that servers read no others. */
  readonly cancellations: string
  /** Has the link wait for an object, break at its errors, and close it. */
  readonly adopt: <P extends Part>(part: P) => P
}

/** What a process does with a queue. */
export interface Role<D extends Database> {
  readonly address: Address
  readonly place: Place
  readonly build: (workshop: Workshop) => D
  /** What must have succeeded before a link is used. */
  readonly prepare?: (database: D) => Promise<unknown>
}

/** Requests that never hang. */
export interface Link<D> {
  readonly database: D
  /** A rejection breaks the link. Interruption abandons the answer: the request may still take effect. */
  readonly request: <A>(step: (database: D) => Promise<A>) => Effect.Effect<A, Broken>
  /** `request` outside a fiber. It never rejects. A step that `blocks` may be silent for as long as it likes. */
  readonly send: <A>(step: (database: D) => Promise<A>, blocks?: boolean) => Promise<Exit.Exit<A, Broken>>
  readonly isBroken: () => boolean
  /** Waits until the link breaks. */
  readonly broken: Effect.Effect<Broken>
}

interface Pending {
  /** Cleared once it is answered: a Set keeps what it held alive for a while, and this leads to a whole job. */
  refuse: ((outcome: Exit.Exit<never, Broken>) => void) | undefined
}

class Overdue extends Error {
  constructor(readonly millis: number) {
    super(`no answer in ${Math.round(millis)} ms`)
  }
}

// How long the answers to other requests are still awaited when the database has refused one.
const lastAnswersMillis = 1000

// This deletes a key that is never there. It is a write, so a read-only replica refuses it, and a full Redis does not.
const probe = ({ queue }: Database) => queue.removeDeduplicationKey("parallelizer-probe")

/** Connects. `patience` milliseconds of silence break the link, and closing the scope cuts it. */
export const open = <D extends Database>(
  role: Role<D>,
  driver: Driver,
  patience: number
): Effect.Effect<Link<D>, Broken, Scope.Scope> =>
  Effect.gen(function* () {
    const unanswered = new Set<Pending>()
    const parts: Array<Part> = []
    const ended = makeLatch()
    let [awaited, onAnswered] = [0, constVoid]
    let broken: Broken | undefined
    let dedicated: Dedicated | undefined
    let database: D

    /** Takes no more requests. Those on their way may still be answered, which can save a finished job's reply. */
    const fail = (error: unknown) => {
      if (broken !== undefined) return
      broken = { error, silence: error instanceof Overdue ? error.millis : 0 }
      for (const part of parts) part.close(true).catch(constVoid)
      ended.open()
    }
    const abandon = (error: unknown) => {
      fail(error)
      for (const { refuse } of unanswered) refuse?.(Exit.fail(broken!))
      unanswered.clear()
      onAnswered()
    }
    const lastAnswers = () =>
      new Promise<void>((resolve) => {
        if (broken === undefined || unanswered.size === 0) return resolve()
        const timer = setTimeout(resolve, lastAnswersMillis)
        onAnswered = () => (clearTimeout(timer), resolve())
      })

    const send = <A>(step: (database: D) => Promise<A>, blocks = false) =>
      new Promise<Exit.Exit<A, Broken>>((resolve) => {
        if (broken !== undefined) return resolve(Exit.fail(broken))
        const pending: Pending = { refuse: resolve }
        unanswered.add(pending)
        if (!blocks) awaited++
        const end = (outcome: Exit.Exit<A, Broken>) => {
          if (!blocks) awaited--
          unanswered.delete(pending)
          pending.refuse = undefined
          if (unanswered.size === 0) onAnswered()
          resolve(outcome)
        }
        const rejected = (error: unknown) => (fail(error), end(Exit.fail(broken!)))
        try {
          step(database).then((answer) => end(Exit.succeed(answer)), rejected)
        } catch (error) {
          rejected(error)
        }
      })
    const request: Link<D>["request"] = (step) => Effect.flatten(Effect.promise(() => send(step)))

    const shared = yield* Effect.acquireRelease(
      Effect.try({
        try: () => share(role.address, driver, abandon),
        catch: (error): Broken => ({ error, silence: 0 })
      }),
      (shared) =>
        Effect.promise(async () => {
          await lastAnswers()
          abandon("the connection was closed")
          await Promise.all([dedicated?.close(), shared.release()])
        })
    )

    const silence = new Silence()
    let [looks, connecting, mayProbe] = [0, 0, false]
    const look = () => {
      connecting = dedicated?.isConnecting() ? connecting + lookEvery : 0
      if (silence.look(shared.transport.wires(), awaited > 0) >= patience) shared.fail(new Overdue(patience))
      else if (connecting > patience) abandon(new Overdue(patience))
      else if (mayProbe && ++looks % 2 === 0) {
        mayProbe = false
        void send(probe).then(() => (mayProbe = true))
      }
    }
    yield* Effect.acquireRelease(
      Effect.sync(() => setInterval(look, lookEvery)),
      (timer) => Effect.sync(() => clearInterval(timer))
    )

    const adopt = <P extends Part>(part: P): P => {
      part.on("error", (error) => part.closing === undefined && fail(error))
      parts.push(part)
      return part
    }
    const build = ({ backend, layout, options: given }: Materials) => {
      const { name, prefix } = role.place
      const options = { ...given, prefix }
      try {
        const queue = adopt(new Queue(name, options, backend))
        const cancellations = `${name}.cancellations`
        database = role.build({ queue, layout: layout(queue), options, backend, cancellations, adopt })
      } catch (error) {
        abandon(error)
      }
    }
    const connect = async () => {
      await shared.transport.ready
      if (broken === undefined) dedicated = shared.transport.lend(build, fail)
      if (broken !== undefined) return
      await Promise.all(parts.map((part) => part.waitUntilReady()))
      await probe(database)
      await role.prepare?.(database)
    }
    const whenBroken = Effect.map(ended.await, () => broken!)
    yield* callback<void, Broken>((resume) => {
      void send(connect).then(() => resume(broken === undefined ? Effect.void : Effect.fail(broken)))
    })
    mayProbe = true
    return { database: database!, request, send, isBroken: () => broken !== undefined, broken: whenBroken }
  })
