import * as Effect from "effect/Effect"
import type { ClosedError } from "../../Errors.js"
import { type Linked, List } from "../List.js"

/** What the entrance leads to. */
export interface Host<T> {
  /** The error for callers, once no more are let in. */
  refusal(inner: boolean): ClosedError | undefined
  /** Whether the task fits. With no task: whether it is worth producing one. */
  hasRoom(task: T | undefined): boolean
  /** Whether lanes are so far behind that no source should be read, whatever room there is. */
  isCrowded(): boolean
  accept(task: T): void
  /** What a caller runs once its last task was accepted. */
  accepted(): Effect.Effect<void>
  advance(): void
}

/** What a caller has to hand in. */
export interface Offer<T> {
  /** A task that was produced and not yet accepted. */
  task: T | undefined
  /** Produces the next task, or nothing at the end. It runs the user's iterator, so it may throw. */
  readonly more: (() => T | undefined) | undefined
  /** Whether `more` is asked before there is room, so that the caller returns as soon as its last task is accepted. */
  readonly lookAhead: boolean
}

interface Blocked<T> extends Linked<Blocked<T>> {
  readonly offer: Offer<T>
  resume: ((effect: Effect.Effect<void, ClosedError>) => void) | undefined
}

/**
 * Callers that wait for room, first come first served. The engine takes their tasks as room appears, so a caller with
 * many is woken once, not once for each.
 */
export class Entrance<T> {
  private readonly blocked = new List<Blocked<T>>()

  constructor(private readonly host: Host<T>) {}

  get isEmpty(): boolean {
    return this.blocked.size === 0
  }

  /** Joins the line until all of the offer is accepted. After an interruption no more of it is. */
  wait(offer: Offer<T>): Effect.Effect<void, ClosedError> {
    const caller: Blocked<T> = { offer, resume: undefined, previous: undefined, next: undefined }
    const join = Effect.async<void, ClosedError>((resume) => {
      const refusal = this.host.refusal(false)
      if (refusal !== undefined) return resume(Effect.fail(refusal))
      caller.resume = resume
      this.blocked.push(caller)
      this.host.advance()
    })
    // Not the canceller of `async`, which an interruption straight after the registration would skip.
    return Effect.onInterrupt(join, () =>
      Effect.sync(() => {
        this.release(caller, Effect.void)
        this.host.advance()
      })
    )
  }

  /** Accepts as much as there is room for. */
  admit(): void {
    const { host } = this
    for (let caller = this.blocked.head; caller !== undefined; caller = this.blocked.head) {
      const { offer } = caller
      if (offer.task === undefined) {
        if (!offer.lookAhead && (host.isCrowded() || !host.hasRoom(undefined))) return
        this.produce(caller)
      } else if (host.hasRoom(offer.task) && !(offer.lookAhead && host.isCrowded())) {
        host.accept(offer.task)
        offer.task = undefined
        if (offer.more === undefined) this.release(caller, host.accepted())
      } else return
    }
  }

  /** Turns everyone in line away. */
  close(): void {
    while (this.blocked.head !== undefined) this.release(this.blocked.head, Effect.fail(this.host.refusal(false)!))
  }

  private produce(caller: Blocked<T>): void {
    try {
      caller.offer.task = caller.offer.more!()
      if (caller.offer.task === undefined) this.release(caller, Effect.void)
    } catch (defect) {
      this.release(caller, Effect.die(defect))
    }
  }

  private release(caller: Blocked<T>, effect: Effect.Effect<void, ClosedError>): void {
    const { resume } = caller
    if (resume === undefined) return
    caller.resume = undefined
    this.blocked.remove(caller)
    resume(effect)
  }
}
