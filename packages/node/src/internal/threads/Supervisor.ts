import * as Cause from "effect/Cause"
import { clearTimeout, setTimeout } from "node:timers"
import { Dispatcher } from "./Dispatcher.js"
import type { Environment } from "./Environment.js"
import { loadError, threadError } from "./errors.js"
import type { Settings } from "./options.js"
import { Place } from "./Place.js"
import { type Death, Thread } from "./Thread.js"
import type { Stats } from "./types.js"

/** Calls stop waiting for a place once this many threads in a row have died there with no task to show for it. */
const maxFutileStarts = 5

/** The pause before the next try. It is real time, as is whatever keeps the threads from starting. */
const pauseMillis = (futileStarts: number): number => Math.min(250 * 2 ** (futileStarts - 1), 5000)

type State =
  | { readonly _tag: "Starting"; readonly awaited: Set<Place> }
  | { readonly _tag: "Open" }
  /** No thread is started any more. */
  | { readonly _tag: "Closed"; readonly onGone: (() => void) | undefined }

/** Decides which places have a thread: it starts them, replaces them, and closes those that are not needed. */
export class Supervisor {
  readonly dispatcher: Dispatcher
  private readonly places: ReadonlyArray<Place>
  private state: State
  /** Threads that have not exited. One that is stuck in a native call has left its place before that. */
  private alive = 0
  private isIdleTimerSet = false

  /** Starts the first threads. `onStarted` is called once they are ready, or with the error of one that is not. */
  constructor(
    private readonly settings: Settings,
    private readonly environment: Environment,
    private readonly onStarted: (failure?: { readonly error: unknown }) => void
  ) {
    this.places = Array.from({ length: settings.size }, () => new Place())
    this.dispatcher = new Dispatcher(this.places, environment, () => this.resize())
    // A pool that may be empty starts a thread all the same, to see whether the module loads.
    const first = this.places.slice(0, Math.max(1, settings.minSize))
    this.state = { _tag: "Starting", awaited: new Set(first) }
    for (const place of first) this.start(place)
  }

  get stats(): Stats {
    const { failed, succeeded, unsettled } = this.dispatcher
    const threads = this.count(({ thread }) => thread !== undefined)
    const running = this.count(({ thread }) => thread?.channel.isRunning === true)
    return { threads, queued: unsettled - running, running, succeeded, failed }
  }

  /** Ends every call with `cause` and refuses new ones. `onGone` is called when all threads have exited. */
  close(cause: Cause.Cause<never>, refusal: () => unknown, onGone: () => void): void {
    this.state = { _tag: "Closed", onGone }
    for (const { retryTimer } of this.places) clearTimeout(retryTimer)
    this.dispatcher.shutDown(cause, refusal)
    if (this.alive === 0) onGone()
  }

  private count(test: (place: Place) => boolean): number {
    return this.places.reduce((count, place) => (test(place) ? count + 1 : count), 0)
  }

  private start(place: Place): void {
    const { dispatcher } = this
    const thread: Thread = new Thread(this.settings, this.environment, {
      onReady: () => this.onReady(place, thread),
      onAnswer: (piece, answer) => {
        dispatcher.onAnswer(piece, answer)
        if (thread.channel.pieces.length === 0) this.watchIdle()
      },
      onValues: (piece, values, onTaken) => dispatcher.onValues(piece, values, onTaken),
      onUnreadable: (piece, error) => dispatcher.onUnreadable(piece, error),
      onQuiet: () => dispatcher.wake(),
      onRetire: () => dispatcher.onRetire(thread),
      onDeath: (death) => this.onDeath(place, thread, death),
      onExit: () => {
        if (--this.alive === 0 && this.state._tag === "Closed") this.state.onGone?.()
      }
    })
    this.alive += 1
    place.thread = thread
    place.retryTimer = place.idleSince = undefined
  }

  private onReady(place: Place, thread: Thread): void {
    if (this.state._tag === "Closed") return
    place.backlog.refusal = this.dispatcher.backlog.refusal = undefined
    this.dispatcher.wake()
    if (this.state._tag !== "Starting") return
    if (this.settings.minSize === 0) return thread.dismiss()
    this.state.awaited.delete(place)
    if (this.state.awaited.size === 0) this.open()
  }

  private open(): void {
    this.state = { _tag: "Open" }
    this.onStarted()
  }

  private onDeath(place: Place, thread: Thread, death: Death): void {
    const { url } = this.settings.start
    place.thread = undefined
    const blamed = this.dispatcher.onDeath(thread, death)
    const cause = death._tag === "Dismissed" ? undefined : death.cause
    if (this.state._tag === "Starting" && cause !== undefined && !thread.isReady) {
      this.state = { _tag: "Closed", onGone: undefined }
      return this.onStarted({ error: loadError(url, cause) })
    }
    // Once `make` has failed, its other threads only die of the same error.
    const isExpected = this.state._tag === "Closed" && !thread.isReady
    if (cause !== undefined && !blamed && !isExpected) this.environment.logError(`A thread of ${url} died`, cause)
    if (this.state._tag === "Closed") return
    if (this.state._tag === "Starting" && this.settings.minSize === 0) this.open()

    place.futileStarts = blamed || thread.hasProvedItself ? 0 : place.futileStarts + 1
    if (place.futileStarts > 0) place.retryTimer = setTimeout(() => this.start(place), pauseMillis(place.futileStarts))
    if (place.futileStarts >= maxFutileStarts) this.giveUp(place, cause)
    this.grow()
    this.refuseIfHopeless()
  }

  /** The tries go on, but the calls of this place's keys no longer wait for them. */
  private giveUp(place: Place, last: Cause.Cause<unknown> | undefined): void {
    const what = `${place.futileStarts} threads of ${this.settings.start.url} in a row died without a task`
    const error = threadError("Respawn", what, last === undefined ? "it failed while idle" : Cause.squash(last))
    if (place.futileStarts === maxFutileStarts) {
      this.environment.logError("The pool has a thread less, until one starts again", Cause.die(error))
    }
    this.dispatcher.refuse(place.backlog, error)
  }

  private refuseIfHopeless(): void {
    const occupied = this.places.filter((place) => !place.isVacant)
    if (occupied.length === 0 || occupied.some(({ backlog }) => backlog.refusal === undefined)) return
    this.dispatcher.refuse(this.dispatcher.backlog, occupied[0]!.backlog.refusal!())
  }

  private resize(): void {
    if (this.settings.minSize === this.settings.size || this.state._tag === "Closed") return
    this.grow()
    this.watchIdle()
  }

  /** Starts threads for waiting keys, up to `minSize`, and for each waiting input that no starting thread will take. */
  private grow(): void {
    const { places } = this
    if (!places.some((place) => place.isVacant)) return
    for (const place of places) if (place.isVacant && place.backlog.first !== undefined) this.start(place)

    let wanted = this.dispatcher.backlog.count(places.length)
    for (const { backlog, isVacant, thread } of places) {
      if (thread?.isReady === true && thread.channel.pieces.length > 0)
        wanted += thread.channel.countSpare(places.length)
      else if (!isVacant && backlog.first === undefined && thread?.isServing !== false) wanted -= 1
    }
    wanted = Math.max(wanted, this.settings.minSize - this.count((place) => !place.isVacant))
    for (const place of places) if (place.isVacant && wanted-- > 0) this.start(place)
  }

  /** Notes which threads are idle, and sets a timer for the one that has been so longest. */
  private watchIdle(): void {
    const { idleMillis, minSize, size } = this.settings
    if (minSize === size || this.state._tag !== "Open") return
    const now = this.environment.now()
    let oldest = Infinity
    for (const place of this.places) {
      const isIdle = place.thread?.takesWork === true && place.thread.channel.pieces.length === 0
      place.idleSince = isIdle ? (place.idleSince ?? now) : undefined
      oldest = Math.min(oldest, place.idleSince ?? Infinity)
    }
    if (this.isIdleTimerSet || oldest === Infinity || this.surplus <= 0) return
    this.isIdleTimerSet = true
    this.environment.after(Math.max(0, oldest + idleMillis - now), () => {
      this.isIdleTimerSet = false
      this.shrink()
    })
  }

  private get surplus(): number {
    return (
      this.count(({ thread }) => thread !== undefined && thread.isReady && thread.isServing) - this.settings.minSize
    )
  }

  private shrink(): void {
    const dueSince = this.environment.now() - this.settings.idleMillis
    let { surplus } = this
    for (const place of this.places.toReversed()) {
      const { backlog, idleSince, thread } = place
      if (backlog.first !== undefined || this.dispatcher.backlog.first !== undefined) continue
      if ((idleSince ?? Infinity) <= dueSince && thread?.takesWork === true && surplus-- > 0) thread.dismiss()
    }
    this.dispatcher.wake() // That sets the next timer, once what is waiting has been handed out.
  }
}
